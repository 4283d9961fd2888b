"""Reading and writing F-curves, in legacy actions and in the slotted ones of Blender 4.4 and later."""

import math
from typing import Any

import bpy

from .curves import Curve, Key, Point
from .tracks import NeedsBaking

_PLAIN_INTERPOLATIONS = ("BEZIER", "LINEAR", "CONSTANT")
# Two handles whose slopes differ by less than this fraction are shown as aligned.
_SAME_SLOPE = 1e-6
_CYCLE_MODES = {"loop": "REPEAT", "loop-offset": "REPEAT_OFFSET", "ping-pong": "MIRROR"}


def fcurves_of(owner: bpy.types.ID, path: str) -> dict[int, bpy.types.FCurve]:
    """The F-curves of a property in the owner's action, by component."""
    animation = owner.animation_data
    if animation is None or animation.action is None:
        return {}
    if not hasattr(animation, "action_slot"):
        found = list(animation.action.fcurves)
    elif animation.action_slot is None:
        found = []
    else:
        strips = [strip for layer in animation.action.layers for strip in layer.strips]
        bags = [strip.channelbag(animation.action_slot) for strip in strips]
        found = [fcurve for bag in bags if bag is not None for fcurve in bag.fcurves]
    return {fcurve.array_index: fcurve for fcurve in found if fcurve.data_path == path}


def read_curves(owner: bpy.types.ID, path: str) -> list[Curve]:
    """A curve for each component of a property. Raises NeedsBaking if anything but keys moves it."""
    _check_only_the_action_acts(owner, path)
    fcurves = fcurves_of(owner, path)
    now = owner.path_resolve(path)
    return [
        _read_keys(fcurves.get(index)) or [Key.bare(Point(0, value))]
        for index, value in enumerate([now] if isinstance(now, float) else now)
    ]


def _check_only_the_action_acts(owner: bpy.types.ID, path: str) -> None:
    animation = owner.animation_data
    if animation is None:
        return
    if any(driver.data_path == path and not driver.mute for driver in animation.drivers):
        raise NeedsBaking("a driver")
    is_blended = animation.action_influence != 1 or animation.action_blend_type != "REPLACE"
    if is_blended or any(len(track.strips) > 0 and not track.mute for track in animation.nla_tracks):
        raise NeedsBaking("the NLA")


def _read_keys(fcurve: Any) -> Curve:
    if fcurve is None or fcurve.mute or (fcurve.group is not None and fcurve.group.mute):
        return []
    if any(not modifier.mute for modifier in fcurve.modifiers) or len(fcurve.sampled_points) > 0:
        raise NeedsBaking("an F-curve modifier")
    if fcurve.extrapolation != "CONSTANT":
        raise NeedsBaking("extrapolation")
    keys = [
        Key(Point(*point.co), Point(*point.handle_left), Point(*point.handle_right), point.interpolation)
        for point in fcurve.keyframe_points
    ]
    for key, following in zip(keys, keys[1:]):
        if key.interpolation not in _PLAIN_INTERPOLATIONS:
            raise NeedsBaking("easing")
        turns_back = key.right.frame < key.at.frame or following.left.frame > following.at.frame
        if following.at.frame <= key.at.frame or (turns_back and key.interpolation == "BEZIER"):
            raise NeedsBaking("keys or handles out of order")
    return keys


def write_curves(owner: bpy.types.ID, path: str, curves: list[Curve], outside: tuple[str, str]) -> None:
    """Keys a property that has no keys. `outside` is Keyrail's `before` and `after`."""
    *parents, name = path.split(".")
    holder = owner.path_resolve(".".join(parents)) if parents else owner
    values = [curve[0].at.value for curve in curves]
    setattr(holder, name, values if len(values) > 1 else values[0])
    if all(len(curve) == 1 for curve in curves):
        return
    # This makes the action, and its slot, layer and strip in the versions that have them.
    owner.keyframe_insert(path)
    for index, fcurve in fcurves_of(owner, path).items():
        _write_keys(fcurve, curves[index], outside)


def _write_keys(fcurve: bpy.types.FCurve, curve: Curve, outside: tuple[str, str]) -> None:
    before, after = outside
    fcurve.keyframe_points.add(len(curve) - len(fcurve.keyframe_points))
    for point, key in zip(fcurve.keyframe_points, curve):
        left = _outer_handle(key.at, key.right, before, -1) if key is curve[0] else key.left
        right = _outer_handle(key.at, key.left, after, 1) if key is curve[-1] else key.right
        point.interpolation = key.interpolation
        point.handle_left_type = point.handle_right_type = (
            "ALIGNED" if _in_line(left, key.at, right) else "FREE"
        )
        point.co, point.handle_left, point.handle_right = key.at, left, right
    if "linear" in outside:
        fcurve.extrapolation = "LINEAR"
    if before in _CYCLE_MODES or after in _CYCLE_MODES:
        cycles = fcurve.modifiers.new("CYCLES")
        cycles.mode_before, cycles.mode_after = _CYCLE_MODES.get(before, "NONE"), _CYCLE_MODES.get(
            after, "NONE"
        )
    fcurve.update()


def _outer_handle(key: Point, inner: Point, mode: str, direction: int) -> Point:
    """The outer handle of the first or last key, along which Blender extrapolates.

    Blender's linear extrapolation applies to both ends, so an end that should hold gets a level handle.
    """
    reach = abs(inner.frame - key.frame)
    if mode == "linear" and reach > 0:
        return key.towards(inner, -1)
    return Point(key.frame + direction * max(reach, 1), key.value)


def _in_line(left: Point, key: Point, right: Point) -> bool:
    if not left.frame < key.frame < right.frame:
        return False
    slopes = [(side.value - key.value) / (side.frame - key.frame) for side in (left, right)]
    return math.isclose(*slopes, rel_tol=_SAME_SLOPE)
