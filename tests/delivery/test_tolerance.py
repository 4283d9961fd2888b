"""Segments, as a client reads them from the JSON, against the server's own samples."""

import bisect
import json
import math
import re

from served import Served, keyed, point

CHANNELS = ("position", "rotation", "fov")
KEYS = 6
LOOK_AT = {"position": point, "target": lambda source: [x + 25 for x in point(source)],
           "fov": lambda source: source.uniform(20, 80)}
CHASE = {"position": {"follow": "hero", "offset": [0, 2, 6], "damping": 1.5},
         "target": {"follow": "hero", "damping": 0.5}, "screen": [0.3, 0], "shake": "handheld"}
CUTS = (1.3, 2.3)
CAMERAS = {
    "smooth": {"interpolation": "centripetal", "pacing": "smooth", **keyed(KEYS, **LOOK_AT)},
    "bouncing": {"ease": "out-bounce", "space": "unreal", **keyed(KEYS, **LOOK_AT)},
    "clamped": {"ease": "out-elastic",
                **keyed(3, position=point, fov=lambda source: source.choice([1, 170]))},
    "along": {"horizon": "transport", **keyed(KEYS, position=point)},
    "euler": {"fov": 85, **keyed(KEYS, position=point, euler=lambda source: [20 * x for x in point(source)])},
    "chase": CHASE,
    "sequence": {"shots": [{"camera": "smooth", "to": 1.3}, {"camera": "chase", "from": 2, "to": 3},
                           {"camera": "euler", "to": 2}, {"camera": "smooth", "from": 3, "blend": 0.5}]},
}


def rows_of(points):
    return [row if isinstance(row, list) else [row] for row in points]


def played(path, time):
    index = min(bisect.bisect_right(path["time"], time), len(path["points"])) - 1
    start, end = path["time"][index:index + 2]
    u = (time - start) / (end - start) if end > start else 1
    weights = ((1 - u) ** 3, 3 * u * (1 - u) ** 2, 3 * u * u * (1 - u), u ** 3)
    return [sum(w * x for w, x in zip(weights, column)) for column in zip(*rows_of(path["points"][index]))]


def gap(channel, a, b):
    if channel != "rotation":
        return math.dist(a, b)
    chords = (math.dist([sign * x / math.hypot(*a) for x in a], b) for sign in (1, -1))
    return math.degrees(4 * math.asin(min(chords) / 2))


class Tolerance(Served):
    def setUp(self):
        self.ok("PUT", "/v1/tracks/hero", keyed(KEYS, value=point))
        for name, camera in CAMERAS.items():
            self.ok("PUT", f"/v1/cameras/{name}", camera)

    def worst_gap(self, name, segments, query):
        samples = self.ok("GET", f"/v1/cameras/{name}/samples?fields=position,rotation,fov&{query}").json
        return max(gap(channel, played(segments[channel], time), wanted) for channel in CHANNELS
                   for time, wanted in zip(samples["time"], rows_of(samples[channel])))

    def test_the_stated_error_holds_after_rounding(self):
        for name in CAMERAS:
            for tolerance in (0.03, 1e-4):
                with self.subTest(name, tolerance=tolerance):
                    segments = self.ok("GET", f"/v1/cameras/{name}/segments?tolerance={tolerance}").json
                    self.assertLessEqual(segments["max_error"], tolerance)
                    worst = self.worst_gap(name, segments, "count=2003")
                    self.assertLessEqual(worst, segments["max_error"])
                    self.assertGreater(worst, segments["max_error"] / 2)

    def test_a_cut_is_a_jump_at_its_exact_time_and_takes_no_extra_segments(self):
        segments = self.ok("GET", "/v1/cameras/sequence/segments").json
        times = ",".join(str(cut + step) for cut in CUTS for step in (-1e-9, 0, 1e-9))
        self.assertLessEqual(self.worst_gap("sequence", segments, "at=" + times), segments["max_error"])
        for channel in CHANNELS:
            path = segments[channel]
            for cut in CUTS:
                self.assertEqual([time for time in path["time"] if abs(time - cut) < 1e-4], [cut])
                self.assertGreater(gap(channel, played(path, cut - 1e-9), played(path, cut)), 0.1)

    def test_rounded_segments_still_meet(self):
        segments = self.ok("GET", "/v1/cameras/smooth/segments").json
        points = segments["position"]["points"]
        for before, after in zip(points, points[1:]):
            self.assertLess(math.dist(before[3], after[0]), 1e-9)

    def test_only_fitted_segments_lose_digits(self):
        def decimals(name, tolerance):
            segments = self.ok("GET", f"/v1/cameras/{name}/segments?tolerance={tolerance}").json
            found = sorted(map(len, re.findall(r"\.(\d+)", json.dumps(segments["position"]["points"]))))
            return found[len(found) // 2]

        self.assertEqual((decimals("smooth", 1e-2), decimals("smooth", 1e-4)), (3, 5))
        self.assertGreater(decimals("euler", 1e-2), 12)
