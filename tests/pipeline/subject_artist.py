"""In Blender: pushes an object live, and moves one of its keys when a cue file appears."""

import json
import sys
import time
from pathlib import Path

import bpy
from keyrail_blender import live
from keyrail_blender.settings import preferences
from rigs import add_object, animate, clear_scene

PATIENCE_SECONDS = 300

preferences().url, cue = sys.argv[-2:]
scene = clear_scene()
hero = add_object("hero")
heights = animate(hero, "location", {0: (0, 0, 0), 30: (4, 3, 1), 60: (9, -2, 0)})[2]
hero.keyrail.up = "Y"
hero.keyrail.live = True


def run_blender():
    """Headless Blender has no loop of its own to update the scene and call the add-on's timer."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    bpy.context.view_layer.update()
    while live.is_busy() and time.monotonic() < deadline:
        time.sleep(live.tick())
    places = []
    for frame in range(61):
        scene.frame_set(frame)
        x, y, z = hero.matrix_world.translation
        places.append([x, z, -y])
    print("REPORT", json.dumps(["places", places]), flush=True)


run_blender()
for _ in range(PATIENCE_SECONDS * 20):
    if Path(cue).exists():
        heights.keyframe_points[1].co_ui.y += 3
        run_blender()
        break
    time.sleep(0.05)
