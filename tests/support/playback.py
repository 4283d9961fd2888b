"""Awkward motions for the clients' local players, and the check of what they play against the server."""

import json
import math
import unittest
import urllib.request
from typing import Any

from lagging import Balancer
from server import Server

Json = dict[str, Any]

TOLERANCE = 1e-4
MODES = ("hold", "linear", "loop", "loop-offset", "ping-pong")
START, END = 1, 3
# Eighths are exact, so these fall right on the keys, the jumps and the seams, three laps either way.
TIMES = [n / 8 for n in range(-40, 73)] + [1.0001, 1.337, 2.9999, -0.3, 4.71]
# The slope at the end of a fitted segment is near the true one, but the tolerance does not bound it.
FITTED_SLOPE_ERROR = 0.02

TURNS = [[0, 0, 0, 1], [0.5, 0.1, 0, 0.8], [0.1, -0.7, 0.3, -0.4]]
PATH = [[0, 0, 0], [1, 2, 0], [3, 1, -1]]


def keys(field: str, values: list[Any], times: tuple[float, ...] = (START, 1.5, END)) -> list[Json]:
    """A key at the time of the one before is a cut."""
    return [
        {"time": time, field: value, **({"cut": True} if n and time == times[n - 1] else {})}
        for n, (time, value) in enumerate(zip(times, values))
    ]


TRACKS: dict[str, Json] = {
    "cubic": {"keys": keys("value", PATH)},
    "step": {"interpolation": "step", "keys": keys("value", [1, 5, 2])},
    "jumps": {"keys": keys("value", [9, 1, 2, -4, 3, 7], (START, START, 2, 2, END, END))},
    "constant": {"keys": keys("value", [[4, 2]])},
    "eased": {"ease": "in-out-sine", "keys": keys("value", [1, 5, 2])},
    "turning": {"kind": "rotation", "keys": keys("value", TURNS)},
}
CAMERAS: dict[str, Json] = {
    "keyed": {
        "space": "blender",
        "keys": [
            {**key, "rotation": turn, "fov": fov}
            for key, turn, fov in zip(keys("position", PATH), TURNS, (50, 45, 48))
        ],
    },
    "cut": {"rotation": TURNS[1], "keys": keys("position", [*PATH, [5, 5, 5]], (START, 2, 2, END))},
}


def call(server: Server | Balancer, token: str, path: str, document: object = None) -> Json:
    """A PUT of the document, or without one a GET."""
    request = urllib.request.Request(server.url + path, headers={"Authorization": f"Bearer {token}"})
    if document is not None:
        request.method, request.data = "PUT", json.dumps(document).encode()
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=30) as reply:
        return json.load(reply)


def store_cases(server: Server, token: str, space: str) -> list[Json]:
    """Stores each motion with each mode on each side. A case has the `collection`, the `id`, the `segments`,
    and the server's `samples` at TIMES; cameras are in `space`."""
    cases = []
    for collection, motions, query in (("tracks", TRACKS, ""), ("cameras", CAMERAS, f"&space={space}")):
        for name, motion in motions.items():
            for before, after in zip(MODES, MODES[1:] + MODES[:1]):
                id = f"{name}.{before}.{after}"
                path = f"/v1/{collection}/{id}"
                call(server, token, path, {**motion, "before": before, "after": after})
                segments = call(server, token, f"{path}/segments?tolerance={TOLERANCE}{query}")
                samples = call(server, token, f"{path}/samples?at={','.join(map(str, TIMES))}{query}")
                cases.append({"collection": collection, "id": id, "segments": segments, "samples": samples})
    return cases


def degrees_between(a: list[float], b: list[float]) -> float:
    """Between two unit quaternions of either sign."""
    chord = min(math.dist(a, b), math.dist(a, [-x for x in b]))
    return math.degrees(4 * math.asin(chord / 2))


def allowance(segments: Json, time: float) -> float:
    beyond = max(START - time, time - END, 0)
    if segments["max_error"] == 0:
        return 1e-9
    is_linear = segments["before" if time < START else "after"] == "linear"
    return TOLERANCE + (FITTED_SLOPE_ERROR * beyond if is_linear else 0)


def assert_plays_like_the_server(test: unittest.TestCase, case: Json, played: Json) -> None:
    """`played` has, for each of the case's channels, a list of numbers for each of TIMES."""
    for channel in ("value",) if case["collection"] == "tracks" else ("position", "rotation", "fov"):
        is_rotation = channel == "rotation" or case["segments"].get("kind") == "rotation"
        for time, ours, theirs in zip(TIMES, played[channel], case["samples"][channel], strict=True):
            theirs = theirs if isinstance(theirs, list) else [theirs]
            error = degrees_between(ours, theirs) if is_rotation else math.dist(ours, theirs)
            test.assertLessEqual(
                error, allowance(case["segments"], time), f"{case['id']} {channel} at {time}"
            )
