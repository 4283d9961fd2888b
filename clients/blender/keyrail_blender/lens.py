"""A camera's lens, for a push: its constants, its channels, and what cannot be pushed."""

import bpy

from .actions import fcurves_of, read_curves
from .channels import Channel, arranged
from .framing import Framing
from .keyrail.transport import Json
from .tracks import NeedsBaking, track_keys

# Blender's own lower limit on the distance to a focus object.
_NEAREST_FOCUS = 1e-5
# Blender can animate these, and Keyrail cannot.
_CONSTANTS = {"type": "type", "sensor_fit": "sensor fit", "clip_start": "clip start", "clip_end": "clip end"}


def aspect_of(scene: bpy.types.Scene) -> float:
    render = scene.render
    return float(render.resolution_x * render.pixel_aspect_x / (render.resolution_y * render.pixel_aspect_y))


def constants(camera: bpy.types.Camera, aspect: float) -> Json:
    found = {"space": "blender", "aspect": aspect, "near": camera.clip_start, "far": camera.clip_end}
    if camera.type == "ORTHO":
        return found
    # Blender ignores its sensor height unless the fit is vertical. The height that the picture really covers
    # is stored instead, so that a client that knows no sensor fit still gets the right lens.
    return {
        **found,
        "sensor_fit": camera.sensor_fit.lower(),
        "sensor_width": camera.sensor_width,
        "sensor_height": _film_height(camera, aspect),
    }


def channels(camera: bpy.types.Camera, aspect: float, tolerance: float) -> dict[str, Channel]:
    framing = Framing(camera.sensor_fit, aspect)
    found = {}
    if camera.type == "ORTHO":
        found["ortho_height"] = _scaled(camera, {"ortho_scale": 1 / framing.heights_per_side}, tolerance)
    else:
        found["focal_length"] = _focal_length(camera, aspect, tolerance)
    shift = dict(zip(("shift_x", "shift_y"), framing.shift_factors))
    if any(getattr(camera, path) != 0 or _is_animated(camera, path) for path in shift):
        found["shift"] = _scaled(camera, shift, tolerance)
    if camera.dof.use_dof:
        found["focus_distance"] = _focus_distance(camera, tolerance)
        found["f_stop"] = _scaled(camera, {"dof.aperture_fstop": 1}, tolerance)
    return found


def warnings(camera: bpy.types.Camera) -> list[str]:
    found = [
        f"Keyrail cannot animate the {name}, so its current value was pushed."
        for path, name in _CONSTANTS.items()
        if _is_animated(camera, path)
    ]
    if camera.type not in ("PERSP", "ORTHO"):
        found.append("Keyrail has no panoramic cameras, so this one was pushed as a perspective camera.")
    return found


def _is_animated(camera: bpy.types.Camera, path: str) -> bool:
    animation = camera.animation_data
    if animation is None:
        return False
    # Any NLA strip may move the shift. Baking then finds out whether it does.
    has_strips = path not in _CONSTANTS and any(len(track.strips) > 0 for track in animation.nla_tracks)
    return has_strips or bool(fcurves_of(camera, path)) or animation.drivers.find(path) is not None


def _film_height(camera: bpy.types.Camera, aspect: float) -> float:
    return Framing(camera.sensor_fit, aspect).film_height(camera.sensor_width, camera.sensor_height)


def _scaled(camera: bpy.types.Camera, factors: dict[str, float], tolerance: float) -> Channel:
    """A channel with one component for each of these properties, which is multiplied by its factor."""

    def keyed() -> Json:
        curves = [read_curves(camera, path)[0] for path in factors]
        return {"keys": track_keys(arranged(curves, tuple(enumerate(factors.values()))), tolerance)}

    def measure(now: bpy.types.Object) -> list[float]:
        return [now.data.path_resolve(path) * factor for path, factor in factors.items()]

    return Channel(keyed, measure, tolerance)


def _focal_length(camera: bpy.types.Camera, aspect: float, tolerance: float) -> Channel:
    """If the sensor is animated, the focal length that gives the same view on the current sensor."""
    height = _film_height(camera, aspect)
    lengths = [
        point.co.y for fcurve in fcurves_of(camera, "lens").values() for point in fcurve.keyframe_points
    ]
    # A relative error in the focal length changes the field of view by at most that many radians.
    millimetres = tolerance * min(lengths, default=camera.lens)

    def keyed() -> Json:
        for path in ("sensor_width", "sensor_height"):
            if len(read_curves(camera, path)[0]) > 1:
                raise NeedsBaking("an animated sensor")
        return {"keys": track_keys(read_curves(camera, "lens"), millimetres)}

    return Channel(keyed, lambda now: [now.data.lens * height / _film_height(now.data, aspect)], millimetres)


def _focus_distance(camera: bpy.types.Camera, tolerance: float) -> Channel:
    def keyed() -> Json:
        if camera.dof.focus_object is not None:
            raise NeedsBaking("a focus object")
        return {"keys": track_keys(read_curves(camera, "dof.focus_distance"), tolerance)}

    def measure(now: bpy.types.Object) -> list[float]:
        focus = now.data.dof.focus_object
        if focus is None:
            return [now.data.dof.focus_distance]
        bone = focus.pose.bones.get(now.data.dof.focus_subtarget) if focus.pose else None
        point = focus.matrix_world @ bone.head if bone else focus.matrix_world.translation
        depth = (point - now.matrix_world.translation).dot(now.matrix_world.col[2].xyz.normalized())
        return [max(abs(depth), _NEAREST_FOCUS)]

    return Channel(keyed, measure, tolerance)
