"""Runs inside Blender: imports each job's glTF and reads its camera's pose at the job's times.

blender -b --python blender_player.py -- JOBS.json RESULTS.json
"""

import json
import math
import sys
from typing import Any

import bpy
import numpy

numpy.bool = bool  # Blender 3.4's importer uses a name that Debian's numpy has dropped.


def play(path: str, times: list[float]) -> dict[str, Any]:
    for thing in list(bpy.data.objects):
        bpy.data.objects.remove(thing)
    bpy.ops.import_scene.gltf(filepath=path)
    scene = bpy.context.scene
    camera = next(thing for thing in scene.objects if thing.type == "CAMERA")
    result: dict[str, Any] = {"fov": math.degrees(camera.data.angle_y), "position": [], "rotation": []}
    for time in times:
        subframe, frame = math.modf(time * scene.render.fps)
        scene.frame_set(int(frame), subframe=subframe)
        position, (w, x, y, z), _ = camera.matrix_world.decompose()
        result["position"].append(list(position))
        result["rotation"].append([x, y, z, w])
    return result


with open(sys.argv[-2]) as jobs, open(sys.argv[-1], "w") as results:
    json.dump([play(**job) for job in json.load(jobs)], results)
