"""The clients of the first release, from git's history."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from server import ROOT

RELEASE = "06ad962"


def released(test: unittest.TestCase, folder: str) -> Path:
    """A root that holds the folder as it was released."""
    command = ["git", "-C", ROOT, "archive", RELEASE, folder]
    if not shutil.which("git") or (archive := subprocess.run(command, capture_output=True)).returncode:
        test.skipTest("The released sources come from git's history, which is not here.")
    root = Path(test.enterContext(tempfile.TemporaryDirectory()))
    subprocess.run(["tar", "-x", "-C", root], input=archive.stdout, check=True)
    return root


def released_javascript(test: unittest.TestCase) -> Path:
    """The same for clients/js, compiled."""
    root = released(test, "clients/js")
    folder = root / "clients/js"
    (folder / "node_modules").symlink_to(ROOT / "clients/js/node_modules")
    flags = ["--noCheck", "--module", "nodenext", "--target", "es2022", "--outDir", "dist"]
    subprocess.run(["node_modules/.bin/tsc", *flags, "src/index.ts", "src/three.ts"], cwd=folder, check=True)
    return root
