"""In Blender: pushes cameras with shifted lenses, pulls each back, and pushes that under a new id."""

import json
import sys

import bpy
from bpy_extras.object_utils import world_to_camera_view
from keyrail_blender.settings import preferences
from mathutils import Vector
from rigs import clear_scene, shifted_camera

preferences().url, job = sys.argv[-2], json.loads(sys.argv[-1])


def push_and_report(camera: bpy.types.Object, id: str) -> None:
    camera.keyrail.id = id
    bpy.ops.keyrail.push()
    width, height = scene.render.resolution_x, scene.render.resolution_y
    pixels = []
    for frame in job["frames"]:
        scene.frame_set(frame)
        places = [world_to_camera_view(scene, camera, Vector(point)) for point in job["points"]]
        pixels.append([[x * width, (1 - y) * height] for x, y, _ in places])
    print("REPORT", json.dumps([id, pixels]), flush=True)


for id, (kind, size) in job["shots"].items():
    scene = clear_scene()
    scene.render.resolution_x, scene.render.resolution_y = size
    push_and_report(shifted_camera(id, kind), id)
    bpy.ops.keyrail.pull(id=id)
    push_and_report(bpy.context.active_object, f"{id}-pulled")
