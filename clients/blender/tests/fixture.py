"""A server for the add-on, and the comparison of its samples with Blender's own poses."""

import math
import unittest

import bpy
from keyrail_blender import status
from keyrail_blender.keyrail import Client
from keyrail_blender.settings import preferences
from rigs import clear_scene, poses
from server import Server

FPS = 30000 / 1001
TOLERANCE = 1e-4
FRAMES = list(range(1, 61))
SUBFRAMES = [n / 4 for n in range(-8, 260)]


class BlenderTest(unittest.TestCase):
    server: Server
    client: Client

    @classmethod
    def setUpClass(cls) -> None:
        cls.server = cls.enterClassContext(Server("--token", "writer"))
        cls.client = cls.enterClassContext(Client(cls.server.url, "writer"))

    def setUp(self) -> None:
        self.scene = clear_scene()
        preferences().url, preferences().token = self.server.url, "writer"

    def push(self) -> str:
        """Returns what the panel says."""
        self.assertEqual(bpy.ops.keyrail.push(), {"FINISHED"})
        return " ".join(line.text for line in status.latest[bpy.context.active_object.name])

    def assert_matches(
        self, camera: bpy.types.Object, frames: list[float], tolerance: float = TOLERANCE, id: str = "shot"
    ) -> None:
        times = [frame * 1001 / 30000 for frame in frames]
        samples = self.client.cameras.samples(id, at=times, fields="matrix,fov", space="blender")
        for frame, pose, matrix, fov in zip(frames, poses(camera, frames), samples["matrix"], samples["fov"]):
            error = max(abs(a - b) for a, b in zip(pose["matrix"], matrix))
            self.assertLessEqual(error, tolerance, f"the matrix at frame {frame}")
            self.assertLessEqual(math.radians(abs(pose["fov"] - fov)), tolerance, f"the fov at frame {frame}")
