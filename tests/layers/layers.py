"""Checks a source tree against its layers.txt."""

import collections
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

INCLUDE = re.compile(r'^\s*#\s*include\s*"([^"]+)"', re.MULTILINE)
MOST_SOURCES = 20


def rank_of(folder: PurePosixPath, layers: list[str]) -> int | None:
    """A folder that is listed by name keeps that place, even if a pattern matches it too."""
    for name in (str(folder), str(folder.parent / "*")):
        if name in layers:
            return layers.index(name)
    return None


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
    for folder, count in collections.Counter(file.parent for file in files if file.suffix == ".cpp").items():
        if count > MOST_SOURCES:
            yield f"{folder}: has {count} sources; split it into folders of at most {MOST_SOURCES}"
