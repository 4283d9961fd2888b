"""A rig in Blender (weighted handles, a zoom, Track To, a parent, 29.97 fps) is seen alike everywhere."""

import json
import math
import tempfile
import unittest
from pathlib import Path
from typing import Any

from blender import blender_command
from conversation import Program
from godot import godot
from playback import call
from server import Server

Poses = list[dict[str, Any]]

HERE = Path(__file__).parent
TIMES = [frame * 1001 / 30000 for frame in range(1, 61)]
REDUCTION_TOLERANCE = 1e-4
SEGMENTS_TOLERANCE = 1e-4


def y_up(poses: Poses) -> Poses:
    """Blender's poses in the axes of Godot and three.js."""
    turned = []
    for pose in poses:
        columns = zip(*[iter(pose["matrix"])] * 4)
        turned.append({**pose, "matrix": [n for x, y, z, w in columns for n in (x, z, -y, w)]})
    return turned


def worst_error(expected: Poses, seen: Poses) -> float:
    """In any element of the world matrix, or in radians of field of view."""
    errors = []
    for a, b in zip(expected, seen, strict=True):
        errors += [abs(x - y) for x, y in zip(a["matrix"], b["matrix"], strict=True)]
        errors.append(math.radians(abs(a["fov"] - b["fov"])))
    return max(errors)


class Pipeline(unittest.TestCase):
    def test_running_games_show_blenders_camera_and_then_an_edit_to_it(self) -> None:
        self.server = self.enterContext(Server("--token", "writer", "--read-token", "reader"))
        cue = Path(self.enterContext(tempfile.TemporaryDirectory()), "cue")
        command = self.enterContext(blender_command(HERE / "artist.py", self.server.url, "writer", cue))
        blender = self.enterContext(Program(command))
        first = y_up(blender.expect("poses"))

        job = {"url": self.server.url, "times": TIMES}
        node = ["node", HERE / "game.mjs", json.dumps(job)]
        self.games = {
            "Godot": self.enterContext(godot(HERE / "game.gd", job, {}, KEYRAIL_TOKEN="reader")),
            "three.js": self.enterContext(Program(node, KEYRAIL_TOKEN="reader")),
        }
        self.assert_all_show(first, revision=1)

        cue.touch()
        edited = y_up(blender.expect("poses"))
        self.assertGreater(worst_error(first, edited), 1)
        self.assert_all_show(edited, revision=2)

    def assert_all_show(self, expected: Poses, revision: int) -> None:
        path = f"/v1/cameras/shot/samples?fps=29.97&fields=matrix,fov&space=gltf&revision={revision}"
        samples = call(self.server, "reader", path)
        served = [{"matrix": matrix, "fov": fov} for matrix, fov in zip(samples["matrix"], samples["fov"])]
        print(f"Revision {revision}, worst error against Blender: server {worst_error(expected, served):.1e}")
        self.assertLessEqual(worst_error(expected, served), REDUCTION_TOLERANCE)
        for name, game in self.games.items():
            shown = game.expect(f"revision {revision}")
            print(f"  {name} {worst_error(expected, shown):.1e}")
            self.assertLessEqual(worst_error(served, shown), SEGMENTS_TOLERANCE, name)
