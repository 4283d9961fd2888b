#!/usr/bin/env python3
"""Runs clang-tidy in parallel, skipping each file that has already passed as it now stands.

A pass leaves a stamp named by a hash of the file, the project headers that it reaches, its flags, the
configuration and the tool. No absolute path enters the hash, so clones share their stamps.

Most of the time goes on the library headers, so files are checked several to a translation unit.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
STAMPS = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "keyrail" / "tidy"
TOOL = "clang-tidy-19"
# GCC 12's own std::stable_sort uses a deprecated function. The compiler still reports the project's uses.
OPTIONS = ["--quiet", "--extra-arg=-Wno-unknown-warning-option", "--extra-arg=-Wno-deprecated-declarations"]
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)
FINDING = re.compile(r"^(/[^:]+):\d+:\d+: error: ", re.MULTILINE)
DEFINITION = re.compile(r"^(?:(?:struct|class|enum class) (\w+)|\w[^(={\n]*[ &*>](\w+) ?[(={])", re.MULTILINE)
BATCH = 16


@dataclass(frozen=True)
class Unit:
    """A file to check, and how it is compiled."""

    source: Path
    command: str

    @functools.cached_property
    def inputs(self) -> set[Path]:
        """The source and every project header that it reaches, whatever the preprocessor's conditions."""
        folders = [Path(word[2:]) for word in shlex.split(self.command) if word.startswith("-I")]
        found = {self.source}
        pending = [self.source]
        while pending:
            file = pending.pop()
            for name in included_names(file):
                candidates = (folder / name for folder in [file.parent, *folders])
                header = next((each.resolve() for each in candidates if each.is_file()), None)
                if header and header.is_relative_to(ROOT) and header not in found:
                    found.add(header)
                    pending.append(header)
        return found

    @functools.cached_property
    def flags(self) -> str:
        return self.command.partition(" -o ")[0]

    @functools.cached_property
    def names(self) -> set[str]:
        """Roughly what it defines outside any function or class."""
        text = re.sub(r"^namespace .*", "", self.source.read_text(), flags=re.MULTILINE)
        return {kind or other for kind, other in DEFINITION.findall(text)}

    def can_join(self, other: "Unit") -> bool:
        # Highway includes its callers again, once for each instruction set.
        stands_alone = any("hwy/foreach_target.h" in included_names(unit.source) for unit in (self, other))
        is_alike = self.flags == other.flags and " -o " in self.command
        return is_alike and not stands_alone and not self.names & other.names

    def stamp(self) -> Path:
        configurations = {folder / ".clang-tidy" for folder in self.source.parents}
        files = self.inputs | {each for each in configurations if each.is_relative_to(ROOT) and each.exists()}
        digest = hashlib.sha256(repr((tool_version(), OPTIONS, self.command.replace(str(ROOT), ""))).encode())
        for file in sorted(files):
            digest.update(bytes(file.relative_to(ROOT)) + hashlib.sha256(file.read_bytes()).digest())
        return STAMPS / digest.hexdigest()


@functools.cache
def included_names(file: Path) -> list[str]:
    return INCLUDE.findall(file.read_text(errors="replace"))


@functools.cache
def tool_version() -> str:
    return subprocess.check_output([TOOL, "--version"], text=True).splitlines()[0]


def units_covering(files: list[Path], build: Path) -> list[Unit]:
    """A header is checked through a source that includes it."""
    entries = json.loads((build / "compile_commands.json").read_text())
    compiled = {Path(each["file"]): Unit(Path(each["file"]), each["command"]) for each in entries}
    units = [compiled[file] for file in files if file in compiled]
    for file in files:
        if any(file in unit.inputs for unit in units):
            continue
        users = [unit for unit in compiled.values() if file in unit.inputs]
        # For a file outside the build, clang-tidy borrows the flags of a neighbour.
        outsider = Unit(file, shlex.join(f"-I{ROOT / folder}" for folder in ("server", "tests")))
        units.append(min(users, key=lambda unit: len(unit.inputs), default=outsider))
    return units


def batches_of(units: list[Unit]) -> list[list[Unit]]:
    """Groups files that are compiled alike and define no name twice."""
    batches: list[list[Unit]] = []
    for unit in units:

        def has_room(batch: list[Unit]) -> bool:
            return len(batch) < BATCH and all(unit.can_join(other) for other in batch)

        batch = next(filter(has_room, batches), None)
        if batch is None:
            batches.append([unit])
        else:
            batch.append(unit)
    return sorted(batches, key=len, reverse=True)


def check(batch: list[Unit], build: Path) -> bool:
    stamps = [unit.stamp() for unit in batch]
    includes = [f"--extra-arg=-include{unit.source}" for unit in batch[1:]]
    result = subprocess.run(
        [TOOL, "-p", str(build), *OPTIONS, *includes, str(batch[0].source)],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    if len(batch) > 1 and "[clang-diagnostic-error]" in result.stdout:  # They clash after all.
        return all([check(batch[::2], build), check(batch[1::2], build)])
    if result.returncode != 0:
        print(result.stdout, end="", flush=True)
    blamed = {Path(name).resolve() for name in FINDING.findall(result.stdout)}
    is_explained = bool(blamed) and all(any(file in unit.inputs for unit in batch) for file in blamed)
    for unit, stamp in zip(batch, stamps):
        passed = result.returncode == 0 or (is_explained and not blamed & unit.inputs)
        if passed and unit.stamp() == stamp:  # Otherwise it was edited meanwhile.
            stamp.touch()
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the folder with compile_commands.json")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("files", type=Path, nargs="+")
    arguments = parser.parse_args()

    STAMPS.mkdir(parents=True, exist_ok=True)
    units = units_covering([file.resolve() for file in arguments.files], arguments.build)
    changed = [unit for unit in units if not unit.stamp().exists()]
    print(f"clang-tidy: {len(changed)} to check, {len(units) - len(changed)} unchanged", flush=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = list(pool.map(functools.partial(check, build=arguments.build), batches_of(changed)))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
