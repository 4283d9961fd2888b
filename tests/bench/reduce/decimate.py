"""Runs inside Blender: decimates baked F-curves and samples what is left.

blender -b --python decimate.py -- JOBS.json RESULTS.json
"""

import json
import sys
from typing import Any

import bpy


def decimate(frames: list[list[float]], margin: float, parts: int) -> dict[str, Any]:
    thing = bpy.context.object
    action = thing.animation_data_create().action = bpy.data.actions.new("baked")
    for axis in range(3):
        curve = action.fcurves.new("location", index=axis)
        curve.keyframe_points.add(len(frames))
        curve.keyframe_points.foreach_set("co", [x for i, row in enumerate(frames) for x in (i, row[axis])])
        # Clamped handles would flatten the ends and the peaks, and that error is not Decimate's.
        curve.extrapolation = "LINEAR"
        for key in curve.keyframe_points:
            key.handle_left_type = key.handle_right_type = "AUTO"
        curve.update()
    window = bpy.context.window_manager.windows[0]
    area = window.screen.areas[0]
    area.type = "GRAPH_EDITOR"
    with bpy.context.temp_override(window=window, area=area):
        bpy.ops.graph.decimate(mode="ERROR", remove_error_margin=margin)
    places = [i / parts for i in range((len(frames) - 1) * parts + 1)]
    return {
        "keys": [len(curve.keyframe_points) for curve in action.fcurves],
        "samples": [[curve.evaluate(frame) for curve in action.fcurves] for frame in places],
    }


with open(sys.argv[-2]) as jobs, open(sys.argv[-1], "w") as results:
    json.dump([decimate(**job) for job in json.load(jobs)], results)
