"""The manual's C++ examples compile against the library, and run."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from manual import examples
from server import BINARY, ROOT

# What the examples take for granted.
GIVEN = """
const std::string json_text = R"({"keys": [{"position": [0, 0, 0]}, {"position": [1, 2, 3]}]})";
const std::string recorded_json = json_text;
"""


class Library(unittest.TestCase):
    def test_the_examples_run(self):
        blocks = [
            block.split("\n\n", 1) for page in ("library.md", "edits.md") for block in examples(page, "cpp")
        ]
        self.assertGreater(len(blocks), 2)
        source = "\n".join(includes for includes, _ in blocks) + GIVEN
        source += (
            "int main() {\nconst double time = 0.5;\n" + "".join(f"{{{body}}}\n" for _, body in blocks) + "}"
        )
        built = Path(BINARY).parent / "server"
        libraries = [
            built / name / f"libkeyrail_{name}.a" for name in ("edit", "document", "camera", "curve")
        ]
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "examples")
            command = [
                "g++",
                "-std=c++20",
                "-I",
                ROOT / "server",
                "-x",
                "c++",
                "-",
                "-x",
                "none",
                "-o",
                program,
            ]
            subprocess.run([*command, *libraries, "-lhwy"], input=source, text=True, check=True)
            self.assertEqual(subprocess.run([program], timeout=60).returncode, 0)
