"""Git on Windows defaults to core.autocrlf=true, which must not change a byte of the project."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from server import ROOT

SAMPLES = ["dev", "server/packages.txt", "clients/editor/build", "docker/Dockerfile",
           "docker/team/nginx.conf", "proto/openapi.yaml", "docs/images/editor.png", "tests/faults/check",
           "tests/fuzz/inputs/csv/european.csv", "tests/fuzz/inputs/gltf/rig.glb"]


class Checkout(unittest.TestCase):
    def changed_by_a_windows_clone(self, names):
        """Commits these files to a new repository, and lists those that differ in its clone."""
        home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name in names:
            (home / "origin" / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, home / "origin" / name)
        git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.com",
               "-c", "commit.gpgsign=false"]
        for arguments in (["init"], ["add", "."], ["commit", "-m", "Start"],
                          ["clone", "-c", "core.autocrlf=true", ".", "../clone"]):
            subprocess.run([*git, *arguments], cwd=home / "origin", check=True, capture_output=True)
        return [name for name in names if (home / "clone" / name).read_bytes() != (ROOT / name).read_bytes()]

    def test_scripts_lists_and_fixtures_are_unharmed(self):
        self.assertEqual(self.changed_by_a_windows_clone([".gitattributes", *SAMPLES]), [])

    def test_they_would_be_harmed_without_the_attributes(self):
        self.assertIn("server/packages.txt", self.changed_by_a_windows_clone(SAMPLES))
