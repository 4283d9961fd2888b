"""`keyrail convert` and `keyrail sample`, with no server."""

import json
import math
import os
import pty
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any

from gallery import CAMERAS
from gltf_files import slide
from support import BINARY, gap


class CommandLine(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text)

    def keyrail(self, line: str, status: int = 0) -> str:
        """Returns the output, or for a failure the message."""
        run = subprocess.run(
            [BINARY, *line.split()], cwd=self.folder, capture_output=True, text=True, timeout=60
        )
        self.assertEqual(run.returncode, status, run.stderr)
        return run.stderr if status else run.stdout

    def sample(self, line: str) -> Any:
        return json.loads(self.keyrail("sample " + line))

    def test_a_camera_survives_a_chain_of_formats(self) -> None:
        self.write("a.json", json.dumps(CAMERAS["orbit"]))
        names = ["a.json", "b.glb", "c.gltf", "d.chan", "camera_path.json", "e.json", "f.csv --space gltf"]
        for source, target in zip(names, names[1:]):
            self.keyrail(f"convert {source} {target}")
        first, last = (self.sample(f"{name} --at 0,1,2.5,4") for name in ("a.json", "f.csv"))
        self.assertLess(gap({}, first, last), 2e-4)

    def test_a_colmap_model_is_a_folder(self) -> None:
        self.write("a.json", json.dumps(CAMERAS["orbit"]))
        self.keyrail("convert a.json scan/sparse/0/ --format colmap")
        self.keyrail("convert scan transforms.json")
        self.assertIn("frames", json.loads((self.folder / "transforms.json").read_text()))
        first, last = (
            self.sample(f"{name} --at 0,1,4 --space gltf") for name in ("a.json", "transforms.json")
        )
        self.assertLess(gap({}, first, last), 1e-6)
        self.write("scan/sparse/0/points3D.txt", "1 0 0 0 9 9 9 0.5")
        self.assertIn("already", self.keyrail("convert a.json scan/sparse/0 --format colmap", 1))
        self.assertIn("no COLMAP", self.keyrail("sample .", 1))

    def test_a_gltf_reads_its_buffer_beside_it_and_nowhere_else(self) -> None:
        file = slide()
        (self.folder / "my scene.bin").write_bytes(file.bytes)
        self.write("a.gltf", file.text("my%20scene.bin"))
        self.assertEqual(self.sample("a.gltf --at 1")["value"], [[1, 2, 3]])
        (self.folder / "inner").mkdir()
        self.write("inner/a.gltf", file.text("../my%20scene.bin"))
        self.assertIn("own folder", self.keyrail("sample inner/a.gltf", 1))
        self.write("a.gltf", file.text("lost.bin"))
        self.assertIn("'lost.bin' is missing", self.keyrail("sample a.gltf", 1))

    def test_a_file_of_several_tracks_lists_them(self) -> None:
        self.write("a.gltf", slide({"name": "Door"}).animate(0, "scale", [0], [[3, 3, 3]]).text())
        self.assertIn("a.Take-1.Door.scale", self.keyrail("sample a.gltf", 1))
        self.assertEqual(self.sample("a.gltf --select scale --at 0")["value"], [[3, 3, 3]])
        self.keyrail("convert a.gltf out/")
        self.assertEqual(self.sample("out/a.Take-1.Door.translation.json --at 1")["value"], [[1, 2, 3]])

    def test_flags_go_to_the_side_that_uses_them(self) -> None:
        self.write("a.csv", "frame,x\n" + "".join(f"{i},{i * i}\n" for i in range(51)))
        self.assertIn("--in-fps", self.keyrail("sample a.csv --fps 10", 1))
        keys = json.loads(self.keyrail("convert a.csv - --fps 25 --tolerance 0.5"))["keys"]
        self.assertEqual([key["time"] for key in keys], [0, 2])
        self.assertEqual(
            self.keyrail("convert a.csv - --format csv --in-fps 25 --fps 1"),
            "time,value\n0,0\n1,625\n2,2500\n",
        )

    def test_surfaces_convert_too(self) -> None:
        self.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
        self.keyrail("convert a.obj b.json")
        self.assertEqual(self.keyrail("convert b.json - --format obj").count("\nf "), 1)
        self.assertIn("surface", self.keyrail("sample a.obj", 1))

    def test_a_refusal_leaves_the_output_alone(self) -> None:
        self.write("a.csv", "time,x\n0,1\n1,2\n")
        self.write("b.chan", "precious")
        self.assertIn("track cannot be written as chan", self.keyrail("convert a.csv b.chan", 1))
        self.assertIn("--format", self.keyrail("convert a.csv b.abc", 1))
        self.assertEqual((self.folder / "b.chan").read_text(), "precious")

    def test_long_work_shows_progress_on_a_terminal(self) -> None:
        reader, terminal = pty.openpty()
        self.addCleanup(os.close, reader)
        command = [BINARY, "convert", "-", "b.json", "--tolerance", "0.01"]
        with subprocess.Popen(command, cwd=self.folder, stdin=subprocess.PIPE, stderr=terminal) as process:
            os.close(terminal)
            # More than a pipe holds, so the program has started its clock once this is written.
            process.stdin.write("".join(f"{i},{math.sin(i / 90)}\n" for i in range(9000)).encode())
            time.sleep(0.4)
        self.assertIn(b"Fitting keys: ", os.read(reader, 1000))
