"""The first release's players still play a camera that has every later channel."""

import json
import math
import subprocess
import unittest
from pathlib import Path

from conversation import Program
from godot import godot
from playback import TOLERANCE, call, degrees_between
from released import released, released_javascript
from server import Server

HERE = Path(__file__).parent
RELEASED_MEMBERS = "id revision before after max_error space aspect near far position rotation fov warnings"
TIMES = [-1, 0, 0.3, 1.1, 2, 3]
LENSES = (("horizontal_fov", 70, 30), ("focal_length", 20, 60), ("ortho_height", 4, 9))


class ReleasedPlayers(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        server = cls.enterClassContext(Server())
        cls.job, cls.samples = {"times": TIMES, "segments": []}, []
        for lens, first, last in LENSES:
            keys = [
                {"time": 0, "position": [8, 2, 0], lens: first, "shift": [0.1, 0], "f_stop": 2},
                {"time": 2, "position": [0, 3, 8], lens: last, "shift": [0, 0.2], "f_stop": 8},
            ]
            path = "/v1/cameras/shot"
            call(server, "", path, {"target": [0, 1, 0], "sensor_fit": "auto", "keys": keys})
            cls.job["segments"].append(call(server, "", f"{path}/segments"))
            cls.samples.append(call(server, "", f"{path}/samples?at={','.join(map(str, TIMES))}"))

    def assert_plays(self, game: Program) -> None:
        """A pose is reported as its position, its rotation and its field of view, in one list."""
        for samples in self.samples:
            expected = zip(samples["position"], samples["rotation"], samples["fov"])
            for pose, (position, rotation, fov) in zip(game.expect("poses"), expected, strict=True):
                self.assertLessEqual(math.dist(pose[:3], position), TOLERANCE)
                # Godot's node has 32 bits, and its JSON six decimals.
                self.assertLessEqual(degrees_between(pose[3:7], rotation), 5 * TOLERANCE)
                self.assertAlmostEqual(pose[7], fov, delta=2 * TOLERANCE)

    def test_a_reply_has_every_released_member(self) -> None:
        for segments in self.job["segments"]:
            self.assertLessEqual(set(RELEASED_MEMBERS.split()), set(segments))

    def test_javascript(self) -> None:
        folder = released_javascript(self) / "clients/js"
        command = ["node", HERE / "released.mjs", folder / "dist/player.js", json.dumps(self.job)]
        with Program(command) as game:
            self.assert_plays(game)

    def test_godot(self) -> None:
        with godot(HERE / "released.gd", self.job, {}, released(self, "clients/godot")) as game:
            self.assert_plays(game)

    def test_csharp(self) -> None:
        root = released(self, "clients/csharp")
        subprocess.run([root / "clients/csharp/compile", root, HERE / "Released.cs"], check=True)
        with Program(["mono", root / "Program.exe", json.dumps(self.job)]) as game:
            self.assert_plays(game)
