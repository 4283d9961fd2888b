"""Motions that between them take every way through export and reduction."""

from typing import Any

TIMES = [0, 0.7, 2, 3.25, 4.1]
POINTS = [[8, 2, 0], [5, 2.5, 5], [0, 3, 8], [-4, 1, 5], [-6, 1, 0]]
ANGLES = [[0, 0, 0], [10, 50, 0], [-20, 130, 15], [5, 200, -10], [0, 260, 0]]


def keys(field: str, values: list[Any]) -> list[dict[str, Any]]:
    return [{"time": time, field: value} for time, value in zip(TIMES, values)]


def with_cut(field: str) -> list[dict[str, Any]]:
    before = keys(field, POINTS)
    return [*before[:2], {"time": 0.7, field: [1, 5, -3], "cut": True}, *before[2:]]


PATH = keys("value", POINTS)
TURNS = keys("euler", ANGLES)
POSES = [place | turn for place, turn in zip(keys("position", POINTS), TURNS)]
ZOOM = [key | {"fov": fov} for key, fov in zip(keys("position", POINTS), [50, 45, 20, 30, 70])]

TRACKS: dict[str, Any] = {
    "constant": {"keys": PATH[:1]},
    "step": {"interpolation": "step", "keys": PATH},
    "nearest": {"interpolation": "nearest", "keys": PATH},
    "linear": {"interpolation": "linear", "keys": PATH},
    "spline": {"keys": PATH},
    "cut": {"keys": with_cut("value")},
    "linear-cut": {"interpolation": "linear", "keys": with_cut("value")},
    "bounce": {"ease": "out-bounce", "keys": PATH},
    "stairs": {"ease": "steps(3)", "keys": PATH},
    "paced": {"pacing": "constant", "keys": PATH},
    "closed": {"closed": True, "keys": PATH},
    "curve": {"curve": {"type": "bezier", "points": POINTS}, "duration": 4},
    "number": {"keys": keys("value", [0, 1, -2, 0.5, 3])},
    "five": {"keys": keys("value", [point + point[:2] for point in POINTS])},
    "slerp": {"kind": "rotation", "interpolation": "linear", "shortest": True, "keys": TURNS},
    "turn-steps": {"kind": "rotation", "interpolation": "step", "keys": TURNS},
    "turn-spline": {"kind": "rotation", "shortest": True, "keys": TURNS},
    "spin": {"kind": "rotation", "interpolation": "linear", "keys": keys("euler", [[0, 0, 0], [0, 720, 0]])},
    "long-quaternions": {
        "kind": "rotation",
        "interpolation": "hermite",
        "keys": keys("value", [[0, 0, 0, 2], [0, 1, 0, 1], [1, 2, 0, 1]]),
    },
}

CAMERAS: dict[str, Any] = {
    "orbit": {"interpolation": "centripetal", "pacing": "smooth", "target": [0, 1, 0], "keys": ZOOM},
    "keyed": {"interpolation": "linear", "shortest": True, "keys": POSES},
    "ride": {"roll": 10, "focal_length": 35, "keys": keys("position", POINTS)},
    "cut": {"target": [0, 1, 0], "keys": with_cut("position")},
    "unreal": {"space": "unreal", "keys": POSES},
    "blender": {"space": "blender", "pacing": "in-out-sine", "keys": POSES},
}
