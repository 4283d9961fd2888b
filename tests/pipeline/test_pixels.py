"""Blender, the server, three.js and Godot 3 draw a point at the same pixel, also after a pull."""

import json
import unittest
from pathlib import Path

from conversation import Program
from godot import godot
from pixels import SIZES, Pixels, assert_like_blender, game_job, push_from_blender
from playback import call
from server import Server

HERE = Path(__file__).parent


def transformed(matrix: list[float], point: list[float]) -> list[float]:
    return [sum(matrix[4 * column + row] * point[column] for column in range(4)) for row in range(4)]


class SamePixels(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        cls.server = cls.enterClassContext(Server())
        cls.blender = push_from_blender(cls.server)
        cls.job = game_job(cls.server)

    def served(self, id: str) -> Pixels:
        at = ",".join(map(str, self.job["times"]))
        samples = call(self.server, "", f"/v1/cameras/{id}/samples?at={at}&space=gltf&fields=view,projection")
        width, height = SIZES[id]
        pixels = []
        for view, projection in zip(samples["view"], samples["projection"]):
            clipped = [transformed(projection, transformed(view, [*p, 1])) for p in self.job["points"]]
            pixels.append([[(1 + x / w) * width / 2, (1 - y / w) * height / 2] for x, y, _, w in clipped])
        return pixels

    def test_blender_after_a_pull(self) -> None:
        assert_like_blender(self, "Blender, after a pull", self.blender, self.blender)

    def test_the_server(self) -> None:
        assert_like_blender(self, "The server", self.blender, {id: self.served(id) for id in SIZES})

    def test_three_js(self) -> None:
        with Program(["node", HERE / "pixels.mjs", json.dumps(self.job)]) as game:
            assert_like_blender(self, "three.js", self.blender, {id: game.expect(id) for id in SIZES})

    def test_godot_3(self) -> None:
        with godot(HERE / "pixels.gd", self.job, {}) as game:
            assert_like_blender(self, "Godot 3", self.blender, {id: game.expect(id) for id in SIZES})
