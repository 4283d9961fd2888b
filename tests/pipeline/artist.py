"""In Blender: pushes a rig live, and moves one of its keys when a cue file appears."""

import json
import sys
import time
from pathlib import Path

import bpy
from keyrail_blender import live
from keyrail_blender.settings import preferences
from rigs import clear_scene, crane, poses

PATIENCE_SECONDS = 300

preferences().url, preferences().token, cue = sys.argv[-3:]
scene = clear_scene()
camera = crane()
camera.keyrail.live = True


def run_blender() -> None:
    """Headless Blender has no loop of its own to update the scene and call the add-on's timer."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    bpy.context.view_layer.update()
    while live.is_busy() and time.monotonic() < deadline:
        time.sleep(live.tick())
    frames = list(range(scene.frame_start, scene.frame_end + 1))
    print("REPORT", json.dumps(["poses", poses(camera, frames)]), flush=True)


run_blender()
for _ in range(PATIENCE_SECONDS * 20):
    if Path(cue).exists():
        camera.animation_data.action.fcurves.find("location", index=2).keyframe_points[1].co_ui.y += 2
        run_blender()
        break
    time.sleep(0.05)
