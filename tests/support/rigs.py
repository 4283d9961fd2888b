"""Animated scenes for scripts that run in Blender, and what Blender itself makes of them."""

import math

import bpy

Keys = dict[float, object]


def clear_scene(last_frame: int = 60) -> bpy.types.Scene:
    """An empty scene at 29.97 frames a second."""
    bpy.data.batch_remove([*bpy.data.objects, *bpy.data.cameras, *bpy.data.actions])
    scene = bpy.context.scene
    scene.render.fps, scene.render.fps_base = 30, 1.001
    scene.render.resolution_x, scene.render.resolution_y, scene.render.pixel_aspect_x = 1920, 1080, 1
    scene.frame_start, scene.frame_end = 1, last_frame
    scene.frame_set(1)
    return scene


def add_object(name: str, data: object = None) -> bpy.types.Object:
    """It becomes the only one selected."""
    obj = bpy.data.objects.new(name, data)
    bpy.context.scene.collection.objects.link(obj)
    for other in bpy.context.scene.objects:
        other.select_set(other == obj)
    bpy.context.view_layer.objects.active = obj
    return obj


def add_camera(name: str = "shot") -> bpy.types.Object:
    return add_object(name, bpy.data.cameras.new(name))


def animate(owner: bpy.types.ID, path: str, keys: Keys, index: int = -1) -> list[bpy.types.FCurve]:
    """Returns the property's F-curves."""
    for frame, value in keys.items():
        if index < 0:
            setattr(owner, path, value)
        else:
            getattr(owner, path)[index] = value
        owner.keyframe_insert(path, index=index, frame=frame)
    return [fcurve for fcurve in owner.animation_data.action.fcurves if fcurve.data_path == path]


def weight(fcurve: bpy.types.FCurve, key: int, left: tuple[float, float], right: tuple[float, float]) -> None:
    """Drags a key's handles to offsets of frames and value."""
    point = fcurve.keyframe_points[key]
    point.handle_left_type = point.handle_right_type = "FREE"
    point.handle_left = point.co.x + left[0], point.co.y + left[1]
    point.handle_right = point.co.x + right[0], point.co.y + right[1]
    fcurve.update()


def keyed_camera(name: str = "shot") -> bpy.types.Object:
    """A move and a zoom with weighted handles, and a turn of more than a full circle."""
    camera = add_camera(name)
    path = {1: (7, -6, 4), 25: (2, -8, 1.5), 60: (-5, -3, 3)}
    for axis, fcurve in enumerate(animate(camera, "location", path)):
        weight(fcurve, 1, left=(-15, 1 - axis), right=(21, axis - 0.5))
    animate(camera, "rotation_euler", {1: (1.1, 0, 0.8), 40: (1.4, 0.2, 5), 60: (1.2, -0.1, 7.5)})
    (zoom,) = animate(camera.data, "lens", {1: 24, 30: 85, 60: 40})
    weight(zoom, 1, left=(-20, -6), right=(5, 1.5))
    return camera


def shifted_camera(name: str, kind: str) -> bpy.types.Object:
    """A PERSP or ORTHO camera that circles the origin, zooms, shifts, and pulls focus."""
    camera = add_camera(name)
    camera.data.type = kind
    animate(camera, "location", {1: (5, -9, 4), 25: (1, -10, 3), 60: (-4, -8, 2)})
    animate(camera, "rotation_euler", {1: (1.2, 0, 0.5), 40: (1.3, 0.1, -0.1), 60: (1.35, -0.1, -0.45)})
    zoom = ("ortho_scale", {1: 14, 30: 6, 60: 9}) if kind == "ORTHO" else ("lens", {1: 24, 30: 70, 60: 40})
    weight(animate(camera.data, *zoom)[0], 1, left=(-20, -1), right=(5, 0.25))
    animate(camera.data, "shift_x", {1: 0.1, 60: -0.05})
    animate(camera.data, "shift_y", {10: -0.08, 35: 0.12, 50: 0.05})
    camera.data.dof.use_dof = True
    for frame, distance, f_stop in ((1, 11, 1.4), (60, 9, 8)):
        camera.data.dof.focus_distance, camera.data.dof.aperture_fstop = distance, f_stop
        for path in ("dof.focus_distance", "dof.aperture_fstop"):
            camera.data.keyframe_insert(path, frame=frame)
    return camera


def crane(name: str = "shot") -> bpy.types.Object:
    """The keyed camera on a parent that moves and turns, tracking a subject that moves."""
    subject = add_object("subject")
    animate(subject, "location", {1: (0, 0, 1), 60: (1, 2, 0.5)})
    dolly = add_object("dolly")
    animate(dolly, "location", {1: (0, 0, 0), 60: (3, 1, 0.5)})
    animate(dolly, "rotation_euler", {1: (0, 0, 0), 60: (0.1, 0, 1)})
    camera = keyed_camera(name)
    camera.parent = dolly
    camera.constraints.new("TRACK_TO").target = subject
    return camera


def poses(obj: bpy.types.Object, frames: list[float]) -> list[dict[str, object]]:
    """At each frame, the world matrix by columns, and of a camera its projection and vertical fov."""
    scene, found = bpy.context.scene, []
    for frame in frames:
        scene.frame_set(math.floor(frame), subframe=frame % 1)
        pose = {"matrix": [x for column in obj.matrix_world.col for x in column]}
        if obj.type == "CAMERA":
            render = scene.render
            projection = obj.calc_matrix_camera(
                bpy.context.evaluated_depsgraph_get(),
                x=render.resolution_x,
                y=render.resolution_y,
                scale_x=render.pixel_aspect_x,
                scale_y=render.pixel_aspect_y,
            )
            pose["projection"] = [x for column in projection.col for x in column]
            pose["fov"] = math.degrees(2 * math.atan(1 / projection[1][1]))
        found.append(pose)
    return found
