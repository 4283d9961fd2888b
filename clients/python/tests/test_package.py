"""The built archives, installed away from the checkout, run the manual's examples."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from fixture import ServerTest
from manual import examples

PACKAGE = Path(__file__).resolve().parents[1]


class Installed(ServerTest):
    def run_outside(self, *command: object) -> str:
        environment = {"PATH": os.environ["PATH"], "KEYRAIL_URL": self.server.url}
        done = subprocess.run(
            [str(word) for word in command],
            cwd=self.folder,
            env=environment,
            capture_output=True,
            text=True,
            timeout=120,
        )
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_the_wheel_made_from_the_source_archive_runs_the_examples(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        source = shutil.copytree(PACKAGE, self.folder / "source", ignore=shutil.ignore_patterns(".*", "dist"))
        self.run_outside(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", source)
        shutil.rmtree(source)
        (wheel,) = self.folder.glob("dist/*.whl")
        self.run_outside(sys.executable, "-m", "venv", "--without-pip", "bare")
        python = self.folder / "bare/bin/python"
        self.run_outside(sys.executable, "-m", "pip", "--python", python, "install", "--no-index", wheel)
        (typed,) = self.folder.glob("bare/lib/*/site-packages/keyrail/py.typed")

        first, errors, watch, arrays = examples("clients/python.md", "python")
        printed = self.run_outside(python, "-c", first + errors + watch)
        self.assertEqual(printed, "".join(examples("clients/python.md", "text")))
        with_numpy = f"import sys; sys.path.append({str(typed.parents[1])!r})\n" + first + arrays
        self.assertIn("(121, 3)", self.run_outside(sys.executable, "-c", with_numpy))
