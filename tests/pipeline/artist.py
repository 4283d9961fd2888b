"""In Blender: pushes a rig live, and moves one of its keys when a cue file appears."""

import sys

from keyrail_blender.settings import preferences
from live_edit import report_around_edit
from rigs import clear_scene, crane, poses

preferences().url, preferences().token, cue = sys.argv[-3:]
scene = clear_scene()
camera = crane()
camera.keyrail.live = True


def raise_a_key():
    camera.animation_data.action.fcurves.find("location", index=2).keyframe_points[1].co_ui.y += 2


frames = list(range(scene.frame_start, scene.frame_end + 1))
report_around_edit("poses", lambda: poses(camera, frames), cue, raise_a_key)
