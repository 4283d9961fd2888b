"""The documents whose samples are frozen. Add to them freely, but never change one."""

import itertools

SCHEMES = ("step nearest linear ease hermite bezier catmull-rom cardinal kochanek-bartels centripetal "
           "chordal monotone natural").split()
FAMILIES = "sine quad cubic quart quint expo circ back elastic bounce".split()
EASES = [*"smoothstep smootherstep linear ease ease-in ease-out ease-in-out step-start step-end".split(),
         "cubic-bezier(0.3,-0.6,0.2,1.4)", "steps(4)", "steps(3,jump-both)", "linear(0, 0.8 20% 50%, 1)",
         *(f"{way}-{family}" for family in FAMILIES for way in ("in", "out", "in-out"))]
PACINGS = ("constant", "smooth", "out-back")
ENDS = ("hold", "linear", "loop", "loop-offset", "ping-pong")


def track(*keys, field="value", **settings):
    """Each key is a time, a value, and perhaps its other fields."""
    return {**settings, "keys": [{"time": time, field: value, **dict(*rest)} for time, value, *rest in keys]}


CUT = {"cut": True}
# The awkward curves of tests/curve/gallery.hpp.
AWKWARD = {
    "one key": track((2, [1, 2])),
    "two keys": track((0, [0, 0]), (1, [3, 4])),
    "standing still": track((0, [1, 1]), (1, [1, 1]), (2, [1, 1])),
    "cusp": track((0, [0, 0]), (1, [3, 4]), (2, [0, 0])),
    "repeated point": track((0, [0, 0]), (1, [1, 0]), (2, [1, 0]), (3, [2, 1])),
    "tiny gap": track((0, [0, 0]), (1, [1, 2]), (1.0001, [1.001, 2]), (3, [4, 0])),
    "a number": track((0, 0), (0.5, 4), (2, 3.9), (3, -2)),
    "far from the origin": track((1e4, [1e5, 0]), (1e4 + 1, [1e5 + 1, 2]), (1e4 + 3, [1e5 + 2, -1])),
    "closed": track((0, [1, 0, 0]), (1, [0, 2, 1]), (3, [-1, 0, 0]), (4, [0, -1, 2]), closed=True),
    "cut": track((0, [0, 0]), (1, [1, 1]), (2, [3, 0]), (2, [9, 9], CUT), (3, [8, 7])),
    "cuts at both ends": track((0, [5, 5]), (0, [0, 0], CUT), (1, [1, 2]), (1, [7, 7], CUT)),
    "vertical tangent": track((0, [0, 0], {"out_weight": 1}),
                              (1, [1, 3], {"in_weight": 1, "out_weight": 0, "out_handle": [1, 1]}),
                              (2, [0, 1])),
    "loop": track((0, [0, 0], {"out": [9, 6]}), (1, [1, 0], {"in": [9, -6]})),
    "eases": track((0, [0, 0], {"ease": "in-out-circ"}), (1, [1, 1], {"ease": "out-bounce"}),
                   (2, [3, 0], {"ease": "steps(3)"}), (3, [4, 4], {"ease": "in-elastic"}), (4, [0, 1]),
                   (5, [2, 2])),
}
QUATERNIONS = track((0, [0, 0, 0, 1]), (0.7, [0.5, 0.1, -0.3, 0.8]), (2, [0.2, -0.9, 0.1, -0.3]),
                    (3, [0, 0.6, 0.8, 0]), kind="rotation")
ANGLES = track((0, [10, 0, -20]), (1, [40, 200, 30]), (3, [-70, 400, 95]), field="euler", kind="rotation")
POINTS = [[0, 0], [1, 3], [4, 3.5], [5, -1], [2, -2], [7, 1], [8, 4]]
CURVES = {
    "bezier": {"type": "bezier", "points": POINTS},
    "polynomial": {"type": "polynomial", "points": POINTS[:4], "parameters": [0, 1, 3, 4]},
    "b-spline": {"type": "nurbs", "points": POINTS},
    "nurbs": {"type": "nurbs", "degree": 2, "points": POINTS[:4], "weights": [1, 0.5, 3, 1],
              "knots": [0, 0, 0, 0.3, 1, 1, 1]},
    "chaikin": {"type": "chaikin", "points": POINTS, "levels": 2},
    "chaikin's limit": {"type": "chaikin", "points": POINTS, "closed": True},
    "svg": {"type": "svg-path", "d": "M0,0 C1,2 3,2 4,0 s2,-2 3,0 A3,2 30 1 1 2,5 q-1,1 -2,0 Z"},
}
FLIGHT = track((0, [8, 2, 0], {"fov": 50, "roll": 0}), (2, [0, 3, 8]), (3, [-3, 6, 5], {"roll": 25}),
               (5, [-6, 1, 0], {"fov": 30}), field="position")
CAMERAS = {
    "along its path": FLIGHT,
    "at a target": {**FLIGHT, "target": [0, 1, 0], "interpolation": "centripetal", "pacing": "smooth"},
    "retimed": {**FLIGHT, "target": AWKWARD["closed"], "pacing": "in-out-sine"},
    "transported": {**FLIGHT, "horizon": "transport", "interpolation": "natural"},
    "closed and transported": {**FLIGHT, "horizon": "transport", "closed": True},
    "by rotation keys": {**FLIGHT, "rotation": QUATERNIONS},
    **{f"with a lens in {space}": track((0, [0, 1, 2], {"euler": [80, 5, 0], "focal_length": 24}),
                                        (2, [3, 1, 0], {"euler": [60, -20, 130], "focal_length": 85}),
                                        field="position", space=space)
       for space in ("gltf", "blender", "unity", "unreal", "opencv")},
    **{f"shaking, {preset}": {**FLIGHT, "target": [0, 1, 0], "shake": preset}
       for preset in ("handheld", "walking", "running", "vehicle")},
    "shaking by a seed": {**FLIGHT, "space": "unreal", "shake": {
        "rotation": [3, 2, 1], "position": [5, 10, 20], "frequency": 2.5, "seed": -12345,
        "amount": track((0, 0.2), (5, 1))}},
    "shaking round a lap": {**FLIGHT, "closed": True, "shake": {"preset": "running", "seed": 7}},
    "with its target off centre": {**FLIGHT, "target": [0, 1, 0], "screen": [-0.33, 0.25]},
}


def with_scheme(document, scheme):
    shape = {"tension": 0.3, "continuity": -0.4, "bias": 0.5} if scheme == "kochanek-bartels" else {}
    return {**document, "interpolation": scheme, **shape}


def tracks():
    shapes = {**AWKWARD, "quaternions": QUATERNIONS, "Euler angles": ANGLES}
    for (name, document), scheme in itertools.product(shapes.items(), SCHEMES):
        yield f"{name}, {scheme}", with_scheme(document, scheme)
    for name, curve in CURVES.items():
        shapes[name] = {"curve": curve, "duration": 3}
        yield name, shapes[name]
    for (name, document), pacing in itertools.product(shapes.items(), PACINGS):
        yield f"{name}, paced {pacing}", {**document, "pacing": pacing}
    for name, end in itertools.product(("a number", "quaternions", "Euler angles"), ENDS):
        yield f"{name}, then {end}", {**shapes[name], "before": end, "after": end}
    for ease in EASES:
        yield f"ease {ease}", track((0, 0), (1, 1), ease=ease)
    for order in ("xzy", "yxz", "yzx", "zxy", "zyx"):
        yield f"Euler angles, {order}", {**ANGLES, "euler_order": order}
    yield "Euler angles, shortest", {**ANGLES, "shortest": True}
    yield "quaternions, closed", {**QUATERNIONS, "closed": True}
    yield "b-spline, closed", {**shapes["b-spline"], "closed": True}


def cases():
    """Each is a name, the kind of document, the document, and the field to compare."""
    for name, document in tracks():
        yield name, "track", document, "value"
    for (name, document), field in itertools.product(CAMERAS.items(), ("position", "rotation", "fov")):
        yield f"camera {name}, {field}", "camera", document, field
