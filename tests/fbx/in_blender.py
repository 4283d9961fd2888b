"""Runs in Blender: reads the FBX files in a folder, writes some of its own there, and reports what it saw."""

import json
import math
import sys
from pathlib import Path

import bpy
from mathutils import Vector

FOLDER = Path(sys.argv[-1])


def seen(camera, first_frame):
    """The camera on each frame of two seconds. The corners of its frame give the lens."""
    scene, rows = bpy.context.scene, []
    for frame in range(first_frame, first_frame + 49):
        scene.frame_set(frame)
        matrix, lens = camera.matrix_world, camera.data
        top_right, _, bottom_left, _ = lens.view_frame(scene=scene)
        size, centre = top_right - bottom_left, (top_right + bottom_left) / 2
        rows.append({
            "position": list(matrix.translation), "forward": list(-matrix.col[2].xyz.normalized()),
            "up": list(matrix.col[1].xyz.normalized()), "focal_length": lens.lens,
            "horizontal_fov": math.degrees(2 * math.atan(size.x / 2 / -centre.z)),
            "shift": [centre.x / size.x, centre.y / size.y], "focus_distance": lens.dof.focus_distance,
            "ortho_height": size.y})
    return {field: [row[field] for row in rows] for field in rows[0]}


def read(path, aspect):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.fbx(filepath=str(path), anim_offset=0)
    render = bpy.context.scene.render
    render.resolution_x, render.resolution_y = round(900 * aspect), 900
    return seen(next(own for own in bpy.data.objects if own.type == "CAMERA"), 0)


def write(name, kind, size, **options):
    bpy.ops.wm.read_factory_settings(use_empty=False)
    scene, camera, parent = bpy.context.scene, bpy.data.objects["Camera"], bpy.data.objects["Cube"]
    scene.frame_start, scene.frame_end = 0, 48
    scene.render.resolution_x, scene.render.resolution_y = size
    camera.parent, parent.scale = parent, (2, 2, 2)
    camera.data.type, camera.data.shift_x, camera.data.shift_y = kind, 0.1, -0.2
    for frame in (0, 20, 48):
        parent.rotation_euler, parent.location = Vector((0.01, 0.02, 0.1)) * frame, (frame / 10, 0, 1)
        camera.location.z, camera.data.lens = frame / 7, 20 + frame
        camera.data.dof.focus_distance = 2 + frame / 9
        for owner, path in ((parent, "rotation_euler"), (parent, "location"), (camera, "location"),
                            (camera.data, "lens"), (camera.data, "dof.focus_distance")):
            owner.keyframe_insert(path, frame=frame)
    bpy.ops.export_scene.fbx(filepath=str(FOLDER / f"{name}.fbx"), bake_anim_use_all_actions=False,
                             bake_anim_use_nla_strips=False, bake_anim_simplify_factor=0, **options)
    return seen(camera, 0)


aspects = json.loads((FOLDER / "aspects.json").read_text())
report = {name: read(FOLDER / f"{name}.fbx", aspect) for name, aspect in aspects.items()}
report["default"] = write("default", "PERSP", (1920, 1080))
report["upright"] = write("upright", "PERSP", (1080, 1920), axis_up="Z", axis_forward="Y",
                          apply_scale_options="FBX_SCALE_ALL")
report["orthographic"] = write("orthographic", "ORTHO", (1920, 1080))
(FOLDER / "report.json").write_text(json.dumps(report))
