"""shift, stretch, trim, reverse and transform: the right motion on every document, with its own keys."""

import json
import math
import random

from support import EditCase, degrees_apart, gallery

from files.gallery import POINTS, POSES, TURNS, ZOOM, keys  # support puts tests/ on the path.

TURN = [x / math.sqrt(30) for x in (1, -2, 3, 4)]
SCHEMES = "step nearest linear ease hermite bezier catmull-rom centripetal monotone natural".split()
EASES = ["in-quad", "out-bounce", "ease", "ease-in", "cubic-bezier(0.1, 0.7, 0.4, 1.2)",
         "steps(2, jump-both)",
         "step-end", "linear(0, 0.7 20% 40%, 1)", "in-out-back"]


def random_track(seed):
    """Keys that mix schemes, eases, tangents, handles and weights."""
    rng = random.Random(seed)

    def pair():
        return [rng.uniform(-3, 3), rng.uniform(-3, 3)]

    extras = {"interpolation": lambda: rng.choice(SCHEMES), "ease": lambda: rng.choice(EASES), "in": pair,
              "out": pair, "out_handle": pair, "in_weight": lambda: rng.uniform(0.1, 0.6),
              "out_weight": lambda: rng.uniform(0.1, 0.6), "bias": lambda: rng.uniform(-1, 1)}
    made = [{"frame": 10 * i + rng.randrange(6), "value": pair()} for i in range(7)]
    made = [key | {name: make() for name, make in extras.items() if rng.random() < 0.25} for key in made]
    return {"fps": 10, "interpolation": rng.choice(SCHEMES), "closed": seed % 4 == 0, "keys": made}


def documents():
    yield from gallery()
    for seed in range(12):
        yield "track", f"random {seed}", random_track(seed)
    yield "track", "svg", {"curve": {"type": "svg-path", "d": "M0 0 Q 1 2 3 0 L 4 4"}, "duration": 3}
    yield "track", "nurbs", {"curve": {"type": "nurbs", "degree": 2, "points": POINTS,
                                       "weights": [1, 2, 1, 3, 1],
                                       "knots": [0, 0, 0, 1, 4, 5, 5, 5]}, "duration": 3}
    lens = {"ease": "in-quad", "keys": [{"time": 1, "value": 30}, {"time": 6, "value": 60}]}
    yield "camera", "tracks", {"position": {"interpolation": "monotone", "keys": keys("value", POINTS)},
                               "euler": {"keys": keys("value", [key["euler"] for key in TURNS])}, "fov": lens}
    yield "camera", "closed", {"closed": True, "target": [0, 0, 0], "keys": ZOOM}
    yield "camera", "transport", {"horizon": "transport", "target": [0, 1, 0], "keys": ZOOM[:3]}
    yield "camera", "paced", {"pacing": "constant", "target": [0, 1, 0], "keys": ZOOM}


def product(a, b):
    (x, y, z, w), (p, q, r, s) = a, b
    return [w * p + x * s + y * r - z * q, w * q - x * r + y * s + z * p, w * r + x * q - y * p + z * s,
            w * s - x * p - y * q - z * r]


def inverse(q):
    return [-q[0], -q[1], -q[2], q[3]]


def rotated(q, point):
    return product(product(q, [*point, 0]), inverse(q))[:3]


class Recast(EditCase):
    def span(self, kind, document):
        return self.sampled(kind, document, count=2)["time"]

    def assert_motion(self, kind, before, after, old_time=lambda t: t, change=lambda field, value: value,
                      within=2e-4):
        start, end = self.span(kind, after)
        times = [start + (end - start) * (i + 0.4142) / 37 for i in range(37)]
        new = self.sampled(kind, after, at=",".join(map(repr, times)))
        old = self.sampled(kind, before, at=",".join(repr(old_time(time)) for time in times))
        for field in old.keys() - {"time"}:
            is_rotation = field == "rotation" or before.get("kind") == "rotation"
            for time, was, now in zip(times, old[field], new[field]):
                wanted = change("rotation" if is_rotation else field, was)
                if is_rotation:
                    # A look-at turns a fitted position's error into an angle.
                    self.assertLess(degrees_apart([wanted], [now]), 60 * within + 1e-5, (field, time))
                else:
                    apart = math.dist(wanted, now) if isinstance(now, list) else abs(wanted - now)
                    self.assertLess(apart, within, (field, time))

    def each(self, check):
        for kind, name, document in documents():
            with self.subTest(name, kind=kind):
                check(kind, document, *self.span(kind, document))

    def test_shift_and_stretch(self):
        def check(kind, document, start, end):
            after = self.edited(kind, document, {"op": "shift", "to": 7.25}, {"op": "stretch", "factor": 0.5})
            self.assertAlmostEqual(self.span(kind, after)[1], 7.25 + (end - start) / 2)
            self.assert_motion(kind, document, after, lambda time: start + (time - 7.25) * 2)
            if "curve" not in document:
                self.assertEqual(len(after.get("keys", [])), len(document.get("keys", [])))

        self.each(check)

    def test_reversing_once_plays_backwards_and_twice_is_the_same(self):
        def check(kind, document, start, end):
            once = self.edited(kind, document, {"op": "reverse"})
            self.assert_motion(kind, document, once, lambda time: start + end - time)
            self.assert_motion(kind, document, self.edited(kind, once, {"op": "reverse"}))
            # A spline of quaternions is not the same curve from its other end.
            is_on_sphere = document.get("shortest") and "interpolation" not in document
            if kind == "track" and "keys" in document and not is_on_sphere:
                self.assertEqual(len(once["keys"]), len(document["keys"]))

        self.each(check)

    def test_trim(self):
        def check(kind, document, start, end):
            for first, last in ((0.1, 0.93), (0.3, 0.36), (0, 0.6)) if end > start else ():
                span = [start + (end - start) * first, start + (end - start) * last]
                after = self.edited(kind, document, {"op": "trim", "from": span[0], "to": span[1]})
                for got, wanted in zip(self.span(kind, after), span):
                    self.assertAlmostEqual(got, wanted)
                self.assert_motion(kind, document, after)

        self.each(check)

    def test_a_transform_places_the_move_and_its_inverse_brings_it_back(self):
        def placed(field, value):
            if field == "rotation":
                return product(TURN, value)
            return value if field == "fov" else [2 * x + 1 for x in rotated(TURN, value)]

        def check(kind, document, *_):
            there = {"op": "transform", "rotation": TURN}
            back = [{"op": "transform", "rotation": inverse(TURN)}]
            if document.get("kind") != "rotation":
                value = self.sampled(kind, document, count=1).get("value", [[0, 0, 0]])[0]
                if not isinstance(value, list) or len(value) != 3:
                    return
                there |= {"scale": 2, "translation": [1, 1, 1]}
                back = [{"op": "transform", "translation": [-1, -1, -1]}, back[0] | {"scale": 0.5}]
            after = self.edited(kind, document, there)
            self.assert_motion(kind, document, after, change=placed)
            self.assert_motion(kind, document, self.edited(kind, after, *back))

        self.each(check)

    def test_keys_stay_keys_exactly(self):
        weighted = [key | {"out": [1, 2, 0], "out_weight": 0.6, "in_weight": 0.1}
                    for key in keys("value", POINTS)]
        tracks = [{"interpolation": scheme, "keys": keys("value", POINTS)}
                  for scheme in ("step", "linear", "catmull-rom", "centripetal", "monotone", "natural")]
        tracks += [{"interpolation": "hermite", "keys": weighted},
                   {"pacing": "constant", "keys": keys("value", POINTS)}]
        steps = [{"op": "trim", "from": 0.3, "to": 3.9}, {"op": "reverse"},
                 {"op": "transform", "rotation": TURN}]
        for track in tracks:
            with self.subTest(json.dumps(track)[:40]):
                reply = self.edit("track", track, *steps)
                self.assertEqual([step["max_error"] for step in reply["steps"]], [0, 0, 0])
                self.assertEqual(len(reply["document"]["keys"]), 5)
                self.assertEqual(reply["document"].get("interpolation"), track.get("interpolation"))
                self.assert_motion("track", track, reply["document"], lambda time: 4.2 - time,
                                   lambda _, value: rotated(TURN, value), within=1e-8)

    def test_a_camera_keeps_its_layout(self):
        camera = {"fps": 24, "target": [0, 1, 0], "keys": [{"frame": 1001 + 10 * i, "position": point}
                                                           for i, point in enumerate(POINTS)]}
        after = self.edited("camera", camera, {"op": "trim", "from": 1006 / 24}, {"op": "shift", "to": 0})
        self.assertEqual([key["frame"] for key in after["keys"]], [0, 5, 15, 25, 35])
        self.assertEqual(after["target"], [0, 1, 0])
        panned = self.edited("camera", {"space": "blender", "keys": POSES},
                             {"op": "transform", "rotation": [0, 0, math.sqrt(0.5), math.sqrt(0.5)]})
        self.assertAlmostEqual(panned["keys"][1]["euler"][2], 90)

    def test_new_keys_are_said(self):
        reply = self.edit("camera", {"keys": keys("position", POINTS)}, {"op": "reverse"})
        self.assertEqual([warning["code"] for warning in reply["warnings"]], ["refitted"])
        self.assertIn("rotation", reply["document"])
        self.assertTrue(0 < reply["steps"][0]["max_error"] <= 1e-4)

    def test_relative_to(self):
        after = self.edited("camera", {"space": "unity", "keys": POSES},
                            {"op": "transform", "relative_to": 1})
        pose = self.sampled("camera", after, at=1)
        self.assertLess(math.dist(pose["position"][0], [0, 0, 0]), 1e-9)
        self.assertLess(degrees_apart(pose["rotation"], [[0, 0, 0, 1]]), 2e-4)

    def test_refusals(self):
        track = {"keys": keys("value", [0, 1, 2])}
        self.refuses("track", track, {"op": "shift"}, "by")
        self.refuses("track", track, {"op": "shift", "by": 1e300}, "by", "too large")
        self.refuses("track", track, {"op": "stretch", "factor": -1}, "factor")
        self.refuses("track", {"keys": [{"value": 1}]}, {"op": "stretch", "duration": 2},
                     "duration", "no time")
        self.refuses("track", track, {"op": "trim", "from": 1, "to": 0.5}, "to")
        self.refuses("track", track, {"op": "trim", "from": 5, "to": 6}, "from", "from 0 to 2")
        self.refuses("track", track, {"op": "transform", "rotation": TURN}, "rotation", "three components")
        self.refuses("track", track, {"op": "transform", "scale": 0}, "scale")
        self.refuses("track", {"kind": "rotation", "keys": TURNS}, {"op": "transform", "scale": 2}, "scale")
