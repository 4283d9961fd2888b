"""Prints SciPy's seconds for 100,000 samples, or the paced path's true length."""

import json
import sys
import timeit
from pathlib import Path

import numpy as np
from scipy.integrate import quad
from scipy.interpolate import CubicHermiteSpline
from scipy.spatial.transform import Rotation, RotationSpline


def keys_of(name):
    keys = json.loads((Path(sys.argv[1]) / f"{name}.json").read_text())["keys"]
    return np.array([key["time"] for key in keys]), np.array([key["value"] for key in keys])


def seconds(order):
    times, values = keys_of("track")
    spline = CubicHermiteSpline(times, values, np.gradient(values, times, axis=0))
    at = np.linspace(times[0], times[-1], 100_000)
    if order == "shuffled":
        np.random.default_rng(1).shuffle(at)
    return min(timeit.repeat(lambda: spline(at), number=1, repeat=12))


def rotation_seconds() -> float:
    times, quaternions = keys_of("spline")
    spline = RotationSpline(times, Rotation.from_quat(quaternions))
    at = np.linspace(times[0], times[-1], 100_000)
    return min(timeit.repeat(lambda: spline(at), number=1, repeat=12))


def length():
    """Of the centripetal Catmull-Rom curve, with each end mirrored."""
    _, p = keys_of("paced")
    chords = np.diff(np.vstack([2 * p[0] - p[1], p, 2 * p[-1] - p[-2]]), axis=0)
    knots = np.linalg.norm(chords, axis=1)[:, None] ** 0.5
    slopes = (
        chords[:-1] / knots[:-1]
        - (chords[:-1] + chords[1:]) / (knots[:-1] + knots[1:])
        + chords[1:] / knots[1:]
    )
    places = np.concatenate([[0], np.cumsum(knots[1:-1])])
    velocity = CubicHermiteSpline(places, p, slopes).derivative()
    return sum(
        quad(lambda u: np.linalg.norm(velocity(u)), a, b, epsabs=0, epsrel=1e-13)[0]
        for a, b in zip(places, places[1:])
    )


JOBS = {"length": length, "spline": rotation_seconds}
print(JOBS[sys.argv[2]]() if sys.argv[2] in JOBS else seconds(sys.argv[2]))
