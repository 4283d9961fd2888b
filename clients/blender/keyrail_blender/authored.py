"""Turns a camera's keys into F-curves one for one, where Blender has the same kind of key."""

from fractions import Fraction
from typing import Any, Optional

from .curves import SMALLEST_GAP, Curve, Key, Point, snapped
from .keyrail.transport import Json
from .tracks import DEFAULT_WEIGHT

_INTERPOLATIONS = {"bezier": "BEZIER", "linear": "LINEAR", "step": "CONSTANT"}
_TIMING = {"pacing", "closed", "before", "after"}
_PLAIN_TRACK = {"keys", "interpolation", "fps", "kind", "euler_order", "id", "name", "meta"}
_NTSC = {23.976: 24000 / 1001, 29.97: 30000 / 1001, 59.94: 60000 / 1001}


def authored_track(camera: Json, channel: str) -> Optional[Json]:
    """The channel as a track, or None if its motion depends on more than its own keys."""
    tracks = [member for name, member in camera.items() if isinstance(member, dict) and name != "meta"]
    if camera.get("unwrap") or any("matrix" in key for key in camera.get("keys", [])):
        return None
    if "ease" in camera or any(_TIMING & document.keys() for document in (camera, *tracks)):
        return None
    track = camera.get(channel)
    if channel == "position" and track is None:
        keys = [{**key, "value": key[channel]} for key in camera["keys"] if channel in key]
        track = {"interpolation": camera.get("interpolation"), "keys": keys}
    if not isinstance(track, dict) or not track.keys() <= _PLAIN_TRACK:
        return None
    return {"fps": camera.get("fps"), **track}


def authored_curves(
    track: Optional[Json], field: str, fps: float, factor: float = 1
) -> Optional[list[Curve]]:
    """The keys' `field` times a factor, at a scene's frames. None if Blender would shape it otherwise."""
    if track is None or not all(_is_plain(key, field) for key in track["keys"]):
        return None
    frames = [snapped(_seconds(key, track["fps"]) * fps) for key in track["keys"]]
    if any(b - a < SMALLEST_GAP for a, b in zip(frames, frames[1:])):
        return None
    rows = [_numbers(key[field], factor) for key in track["keys"]]
    curves = [
        [Key.bare(Point(frame, value)) for frame, value in zip(frames, column)] for column in zip(*rows)
    ]
    for n, (key, following) in enumerate(zip(track["keys"], track["keys"][1:])):
        interpolation = _INTERPOLATIONS.get(key.get("interpolation", track.get("interpolation")))
        has_handles = "out_handle" in key and "in_handle" in following
        if interpolation is None or (interpolation == "BEZIER" and not has_handles):
            return None
        span = frames[n + 1] - frames[n]
        for component, curve in enumerate(curves):
            curve[n].interpolation = interpolation
            curve[n].right = _handle(curve[n].at, key, "out", span, factor, component)
            curve[n + 1].left = _handle(curve[n + 1].at, following, "in", -span, factor, component)
    return curves


def _is_plain(key: Json, field: str) -> bool:
    return (
        field in key and ("time" in key or "frame" in key) and not {"ease", "cut", "in", "out"} & key.keys()
    )


def _seconds(key: Json, rate: Any) -> float:
    if "time" in key:
        return float(key["time"])
    per_second = float(Fraction(rate))
    return float(key["frame"]) / _NTSC.get(per_second, per_second)


def _numbers(value: Any, factor: float) -> list[float]:
    return [x * factor for x in (value if isinstance(value, list) else [value])]


def _handle(at: Point, key: Json, side: str, span: float, factor: float, component: int) -> Point:
    rise = _numbers(key[f"{side}_handle"], factor)[component] if f"{side}_handle" in key else 0
    return Point(at.frame + span * key.get(f"{side}_weight", DEFAULT_WEIGHT), at.value + rise)
