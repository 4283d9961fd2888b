"""Where Blender draws some points through shifted cameras, to compare with where others draw them."""

import itertools
import json
import math
import unittest
from pathlib import Path
from typing import Any

from blender import blender_command
from conversation import Program
from server import Server

# For each frame and each point, pixels from the left and from the top.
Pixels = list[list[list[float]]]

LARGEST_ERROR_PIXELS = 0.1
PORTRAIT, LANDSCAPE = (1080, 1920), (1920, 1080)
# All have Blender's default sensor fit, which is automatic.
SHOTS = {
    "portrait": ("PERSP", PORTRAIT),
    "landscape": ("PERSP", LANDSCAPE),
    "ortho-portrait": ("ORTHO", PORTRAIT),
    "ortho-landscape": ("ORTHO", LANDSCAPE),
}
FRAMES = [*range(1, 60, 4), 60]
POINTS = list(itertools.product((-2, 0, 2), repeat=3))
SIZES = {id + suffix: size for id, (_, size) in SHOTS.items() for suffix in ("", "-pulled")}


def push_from_blender(server: Server) -> dict[str, Pixels]:
    """Stores the cameras of SIZES, and returns Blender's own pixels for each."""
    job = json.dumps({"shots": SHOTS, "frames": FRAMES, "points": POINTS})
    with blender_command(Path(__file__).with_name("lens_artist.py"), server.url, job) as command:
        with Program(command) as blender:
            return {id: blender.expect(id) for id in SIZES}


def game_job(server: Server) -> dict[str, Any]:
    """What a game needs to project the same points, in glTF's axes."""
    times = [frame * 1001 / 30000 for frame in FRAMES]
    return {"url": server.url, "sizes": SIZES, "times": times, "points": [[x, z, -y] for x, y, z in POINTS]}


def assert_like_blender(
    test: unittest.TestCase, name: str, blender: dict[str, Pixels], seen: dict[str, Pixels]
) -> None:
    """A pulled camera is compared with the original too, so errors add up along the whole round trip."""
    errors = {}
    for id, pixels in seen.items():
        expected = itertools.chain(*blender[id.removesuffix("-pulled")])
        errors[id] = max(math.dist(a, b) for a, b in zip(expected, itertools.chain(*pixels), strict=True))
    print(f"{name}: at most {max(errors.values()):.3f} px from Blender")
    test.assertLessEqual(max(errors.values()), LARGEST_ERROR_PIXELS, errors)
