"""The channels of a transform: how to read each from its keys, and how to measure it instead."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import bpy

from .actions import read_curves
from .bake import Measure
from .curves import Curve, Key, Point
from .keyrail.transport import Json
from .tracks import Lines, NeedsBaking, track_keys

# For each axis of the result, the axis of Blender that it is, and its sign.
Axes = tuple[tuple[int, float], ...]
AXES: dict[str, Axes] = {"Z": ((0, 1), (1, 1), (2, 1)), "Y": ((0, 1), (2, 1), (1, -1))}

_ONLY_TURNING = {"TRACK_TO", "DAMPED_TRACK", "LOCKED_TRACK", "COPY_ROTATION", "LIMIT_ROTATION"}
_NO_DELTAS = {
    "delta_location": (0, 0, 0),
    "delta_rotation_euler": (0, 0, 0),
    "delta_rotation_quaternion": (1, 0, 0, 0),
    "delta_scale": (1, 1, 1),
}


@dataclass(frozen=True)
class Channel:
    keyed: Callable[[], Json]  # A track with the F-curves' keys. Raises NeedsBaking.
    measure: Measure
    tolerance: float  # In the track's units, which for a rotation are degrees.


def position(obj: bpy.types.Object, axes: Axes, tolerance: float) -> Channel:
    def keyed() -> Json:
        _check_is_free(obj, harmless=_ONLY_TURNING)
        return {"keys": track_keys(arranged(read_curves(obj, "location"), axes), tolerance)}

    return Channel(keyed, lambda now: _picked(now.matrix_world.translation, axes), tolerance)


def scale(obj: bpy.types.Object, axes: Axes, tolerance: float) -> Channel:
    unsigned = tuple((index, 1.0) for index, _ in axes)

    def keyed() -> Json:
        _check_is_free(obj, harmless=set())
        _check_is_not_mirrored(obj)
        return {"keys": track_keys(arranged(read_curves(obj, "scale"), unsigned), tolerance)}

    return Channel(keyed, lambda now: _picked(now.matrix_world.decompose()[2], unsigned), tolerance)


def rotation(obj: bpy.types.Object, axes: Axes, tolerance: float) -> Channel:
    # Blender puts w first.
    quaternion = (*((index + 1, sign) for index, sign in axes), (0, 1.0))

    def keyed() -> Json:
        _check_is_free(obj, harmless=set())
        _check_is_not_mirrored(obj)
        if obj.rotation_mode == "AXIS_ANGLE":
            raise NeedsBaking("axis-angle rotation")
        if obj.rotation_mode == "QUATERNION":
            return _quaternion_track(
                arranged(read_curves(obj, "rotation_quaternion"), quaternion), tolerance
            )
        return _euler_track(obj, axes, math.degrees(tolerance))

    return Channel(
        keyed, lambda now: _picked(now.matrix_world.decompose()[1], quaternion), math.degrees(tolerance)
    )


def _quaternion_track(curves: list[Curve], tolerance: float) -> Json:
    keys = track_keys(curves, tolerance, Lines.AS_BEZIER)
    # The server normalises the keys before it interpolates, and Blender only after.
    if any(abs(math.hypot(*key["value"]) - 1) > tolerance for key in keys):
        raise NeedsBaking("quaternion keys that are not of unit length")
    return {"kind": "rotation", "keys": keys}


def _euler_track(obj: bpy.types.Object, axes: Axes, tolerance: float) -> Json:
    in_degrees = tuple((index, math.degrees(sign)) for index, sign in axes)
    keys = track_keys(arranged(read_curves(obj, "rotation_euler"), in_degrees), tolerance)
    new_names = {"XYZ"[index]: name for name, (index, _) in zip("xyz", axes)}
    return {
        "kind": "rotation",
        "euler_order": "".join(new_names[name] for name in obj.rotation_mode),
        "keys": [{"euler" if field == "value" else field: key[field] for field in key} for key in keys],
    }


def _check_is_free(obj: bpy.types.Object, harmless: set[str]) -> None:
    """Raises NeedsBaking if anything but its own transform and the `harmless` constraints moves it."""
    if obj.parent is not None:
        raise NeedsBaking("a parent")
    if obj.rigid_body is not None:
        raise NeedsBaking("physics")
    if any(not constraint.mute and constraint.type not in harmless for constraint in obj.constraints):
        raise NeedsBaking("a constraint")
    for path, rest in _NO_DELTAS.items():
        if any(key.at.value != value for curve, value in zip(read_curves(obj, path), rest) for key in curve):
            raise NeedsBaking("a delta transform")


def _check_is_not_mirrored(obj: bpy.types.Object) -> None:
    """A matrix does not tell which axis was mirrored, so rotation and scale must both come from it."""
    if any(key.at.value < 0 for curve in read_curves(obj, "scale") for key in curve):
        raise NeedsBaking("a negative scale")


def _picked(components: list[float], axes: Axes) -> list[float]:
    return [components[index] * factor + 0.0 for index, factor in axes]


def arranged(curves: list[Curve], axes: Axes) -> list[Curve]:
    def scaled(key: Key, factor: float) -> Key:
        at, left, right = (Point(p.frame, p.value * factor + 0.0) for p in (key.at, key.left, key.right))
        return Key(at, left, right, key.interpolation)

    return [[scaled(key, factor) for key in curves[index]] for index, factor in axes]
