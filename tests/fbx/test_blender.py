"""Blender sees what Keyrail exports, and Keyrail sees what Blender exports."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

from case import FbxCase, distance_apart, frames
from scenes import CAMERAS

POSE = ("position", "forward", "up")
LENS = ("focal_length", "horizontal_fov", "shift")


class Blender(FbxCase):
    def assert_same(self, path, seen, fields):
        for field in fields:
            found = self.at(path, frames(2), field, space="blender")
            self.assertLess(distance_apart(found, seen[field]), 1e-4,
                            (path, field, found[-1], seen[field][-1]))

    def test_both_ways(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        paths = {name: self.put("cameras", camera) for name, camera in CAMERAS.items()}
        for name, path in paths.items():
            (folder / f"{name}.fbx").write_bytes(self.ok("GET", path + "/export", format="fbx").body)
        aspects = {name: camera.get("aspect", 16 / 9) for name, camera in CAMERAS.items()}
        (folder / "aspects.json").write_text(json.dumps(aspects))
        # Debian's Blender takes the first Python on the path for its own.
        command = [
            "env", f"PATH={os.defpath}", f"HOME={folder}", "blender", "-b", "--factory-startup", "-noaudio",
            "--python-exit-code", "1", "--python",
            Path(__file__).with_name("in_blender.py"), "--", folder]
        run = subprocess.run(command, capture_output=True, text=True, timeout=600)
        self.assertEqual(run.returncode, 0, run.stdout[-2000:] + run.stderr[-2000:])
        report = json.loads((folder / "report.json").read_text())

        for name, path in paths.items():
            self.assert_same(path, report[name], POSE + LENS)
        for name in ("default", "upright"):
            self.load((folder / f"{name}.fbx").read_bytes())
            self.assert_same(self.camera(), report[name], (*POSE, *LENS, "focus_distance"))
        self.load((folder / "orthographic.fbx").read_bytes())
        self.assert_same(self.camera(), report["orthographic"], (*POSE, "ortho_height", "shift"))
