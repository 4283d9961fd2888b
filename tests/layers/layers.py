"""Checks a source tree against its layers.txt, and for two types of one name."""

import collections
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

INCLUDE = re.compile(r'^\s*#\s*include\s*"([^"]+)"', re.MULTILINE)
NAMESPACE = re.compile(r"namespace ?([\w:]*) ?\{")
TYPE = re.compile(r"(?:struct|class|enum class) (\w+)(?: final)?(?: :[^:].*)? \{")
MOST_SOURCES = 20


def rank_of(folder: PurePosixPath, layers: list[str]) -> int | None:
    """A folder that is listed by name keeps that place, even if a pattern matches it too."""
    for name in (str(folder), str(folder.parent / "*")):
        if name in layers:
            return layers.index(name)
    return None


def types_in(text: str) -> Iterator[str]:
    """The full names of the types that a file defines, but for those in an unnamed namespace."""
    namespaces: list[str] = []
    for line in text.splitlines():
        if opened := NAMESPACE.match(line):
            namespaces.append(opened[1])
        elif line.startswith("}  // namespace"):
            namespaces.pop()
        elif (defined := TYPE.match(line)) and "" not in namespaces:
            yield "::".join([*namespaces, defined[1]])


def twin_types(root: Path, files: list[PurePosixPath]) -> Iterator[str]:
    """The linker silently gives two types of one name the same inline functions, such as their destructor."""
    homes: dict[str, PurePosixPath] = {}
    for file in files:
        for name in types_in((root / file).read_text()):
            if homes.setdefault(name, file) != file:
                yield f"{file}: defines {name}, as {homes[name]} does; rename one"


def faults(root: Path) -> Iterator[str]:
    lines = (root / "layers.txt").read_text().splitlines()
    layers = [line for line in lines if line and not line.startswith("#")]
    files = [PurePosixPath(file.relative_to(root)) for file in sorted(root.rglob("*.[ch]pp"))]
    for file in files:
        rank = rank_of(file.parent, layers)
        if rank is None:
            yield f"{file}: its folder is not in layers.txt"
            continue
        for name in INCLUDE.findall((root / file).read_text()):
            folder = PurePosixPath(name).parent
            other = rank_of(folder, layers)
            if folder != file.parent and (other is None or other >= rank):
                yield f"{file}: includes {name}, which is not in a lower layer"
    yield from twin_types(root, files)
    for folder, count in collections.Counter(file.parent for file in files if file.suffix == ".cpp").items():
        if count > MOST_SOURCES:
            yield f"{folder}: has {count} sources; split it into folders of at most {MOST_SOURCES}"
