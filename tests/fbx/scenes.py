"""Scenes and documents that several judges look at."""

import random

from fbx_files import (AUTO, CLAMPED, CONSTANT, EVEN, LINEAR, NO_OVERSHOOT, R, S, T, TCB, USER, WEIGHTED, Key,
                       Scene)

KEY_MODES = (LINEAR, CONSTANT, USER, USER | WEIGHTED, AUTO, AUTO | EVEN, AUTO | EVEN | CLAMPED,
             AUTO | EVEN | NO_OVERSHOOT, TCB)

CAMERAS = {
    "orbit": {"target": [0, 1, 0], "roll": 10, "aspect": 2.39, "sensor_width": 24.9, "shift": [0.1, -0.05],
              "keys": [{"time": 0, "position": [8, 2, 0], "focal_length": 18, "focus_distance": 8},
                       {"time": 0.75, "position": [0, 3, 8]},
                       {"time": 1.25, "position": [-7, 6, 1], "focal_length": 85},
                       {"time": 2, "position": [0, 1, -5], "focal_length": 40, "focus_distance": 3}]},
    # Looking along -Z is the gimbal lock of FBX's Euler angles.
    "ahead": {"keys": [{"time": 0, "position": [0, 1, 5], "euler": [0, 0, 0], "fov": 30},
                       {"time": 0.5, "position": [0, 1, 4], "euler": [0, 0, 0], "interpolation": "ease"},
                       {"time": 1, "position": [1, 1, 3], "euler": [20, 10, 0]},
                       {"time": 2, "position": [1, 2, 0], "euler": [-20, -10.1, 5], "fov": 70}]},
    "cut": {"space": "unreal", "interpolation": "linear", "target": [0, 0, 50], "keys": [
        {"time": 0, "position": [-500, 0, 100], "fov": 40},
        {"time": 1, "position": [-400, 200, 100], "fov": 45},
        {"time": 1, "position": [0, 300, 400], "fov": 20, "cut": True},
        {"time": 2, "position": [100, 300, 400], "fov": 25}]},
}


def random_keys(chance, size, modes, middle=0):
    """Two seconds of keys on frames, all of one of the modes."""
    mode = chance.choice(modes)
    keys = []
    for frame in (0, *sorted(chance.sample(range(4, 45, 4), 3)), 48):
        data = (0, 0)
        if mode & USER == USER:
            data = (chance.uniform(-size, size), chance.uniform(-size, size))
        elif mode == TCB:
            data = tuple(chance.uniform(-1, 1) for _ in range(3))
        weights = (chance.randrange(10, 90) / 100, chance.randrange(10, 90) / 100)
        keys.append(Key(frame / 24, middle + chance.uniform(-size, size), mode, data, weights))
    return keys


def random_settings(chance, inheritance):
    def vector(size, middle=0):
        return tuple(middle + chance.uniform(-size, size) for _ in range(3))

    offsets = ("RotationOffset", "RotationPivot", "ScalingOffset", "ScalingPivot", T)
    return {name: vector(1) for name in offsets} | {
        "RotationActive": 1, "RotationOrder": chance.randrange(6), "InheritType": inheritance,
        "PreRotation": vector(90), "PostRotation": vector(90), R: vector(180), S: vector(0.5, 1)}


def random_rig(seed, inheritance, modes):
    """A camera below two nodes, with every part of the transform stack. Returns the scene, and from the top
    down each node's settings and its keys by property."""
    chance = random.Random(seed)
    scene, nodes, parent = Scene(UnitScaleFactor=1.0), [], 0
    for name in ("top", "arm", "cam"):
        settings = random_settings(chance, inheritance)
        given = (name, parent, settings)
        parent = scene.camera(*given)[0] if name == "cam" else scene.node(*given)
        keys = {target: [random_keys(chance, size, modes) for _ in "xyz"]
                for target, size in ((T, 3), (R, 60))}
        for target, components in keys.items():
            scene.animate(parent, target, *components)
        nodes.append((settings, keys))
    return scene, nodes
