"""Runs in Blender, and writes its seconds for 100,000 samples of three F-curves with weighted handles."""

import json
import sys
import time
from pathlib import Path
from typing import Any

import bpy

SAMPLES = 100_000
FOLDER = Path(sys.argv[-1])
KEYS = json.loads((FOLDER / "weighted.json").read_text())["keys"]
FRAMES = [key["time"] / KEYS[-1]["time"] * (SAMPLES - 1) for key in KEYS]


def f_curve(axis: int) -> Any:
    curve = bpy.data.actions.new("peer").fcurves.new("location", index=axis)
    curve.keyframe_points.add(len(KEYS))
    for i, point in enumerate(curve.keyframe_points):
        before, after = max(i - 1, 0), min(i + 1, len(KEYS) - 1)
        slope = (KEYS[after]["value"][axis] - KEYS[before]["value"][axis]) / (FRAMES[after] - FRAMES[before])
        back = KEYS[i]["in_weight"] * (FRAMES[i] - FRAMES[before])
        ahead = KEYS[i]["out_weight"] * (FRAMES[after] - FRAMES[i])
        value = KEYS[i]["value"][axis]
        point.interpolation = "BEZIER"
        point.handle_left_type = point.handle_right_type = "FREE"
        point.co = FRAMES[i], value
        point.handle_left = FRAMES[i] - back, value - back * slope
        point.handle_right = FRAMES[i] + ahead, value + ahead * slope
    return curve


def seconds() -> float:
    """Baking evaluates every frame inside Blender, so no Python call is counted per sample."""
    curves = [f_curve(axis) for axis in range(3)]
    start = time.perf_counter()
    for curve in curves:
        curve.convert_to_samples(0, SAMPLES)
    taken = time.perf_counter() - start
    if any(len(curve.sampled_points) < SAMPLES for curve in curves):
        raise RuntimeError("Blender did not sample every frame")
    return taken


(FOLDER / "blender_seconds").write_text(str(min(seconds() for _ in range(12))))
