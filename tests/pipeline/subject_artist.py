"""In Blender: pushes an object live, and moves one of its keys when a cue file appears."""

import sys

from keyrail_blender.settings import preferences
from live_edit import report_around_edit
from rigs import add_object, animate, clear_scene

preferences().url, cue = sys.argv[-2:]
scene = clear_scene()
hero = add_object("hero")
heights = animate(hero, "location", {0: (0, 0, 0), 30: (4, 3, 1), 60: (9, -2, 0)})[2]
hero.keyrail.up = "Y"
hero.keyrail.live = True


def places():
    """Where the object is on each frame, with Y up."""
    found = []
    for frame in range(61):
        scene.frame_set(frame)
        x, y, z = hero.matrix_world.translation
        found.append([x, z, -y])
    return found


def raise_a_key():
    heights.keyframe_points[1].co_ui.y += 3


report_around_edit("places", places, cue, raise_a_key)
