"""Godot 4 draws a point at the same pixel as Blender, with and without physical camera attributes."""

import unittest
from pathlib import Path

from manual import examples
from pixels import SIZES, assert_like_blender, game_job, push_from_blender
from server import Server
from web import godot4


class SamePixels(unittest.TestCase):
    def test_shifted_and_orthographic_cameras_from_blender(self) -> None:
        server = self.enterContext(Server())
        blender = push_from_blender(server)
        files = {"recipe.gd": examples("conventions.md", "gdscript")[0]}
        game = self.enterContext(godot4(Path(__file__).with_name("pixels.gd"), game_job(server), files))
        for name in ("Godot 4", "Godot 4, with physical attributes"):
            assert_like_blender(self, name, blender, {id: game.expect(id) for id in SIZES})
        for seen, last_key in zip(game.expect("focus"), (9, 8, 1000), strict=True):
            self.assertAlmostEqual(seen, last_key, places=3)

        described = game.expect("recipe")
        self.assertEqual(([round(a, 3) for a in described["euler"]], described["fov"]), ([10, 20, 30], 75))
