"""Following, beside a plain integration of the same equation."""

import math

from support import HERO, RigCase, distance_apart, keys

SUBJECTS = {
    "cubic": HERO,
    "linear": HERO | {"interpolation": "linear"},
    "stepping": HERO | {"interpolation": "step"},
    "eased": HERO | {"ease": "in-out-sine"},
    "paced": HERO | {"interpolation": "centripetal", "pacing": "smooth"},
    "looping": HERO | {"after": "loop-offset", "before": "linear"},
    "closed": HERO | {"closed": True, "period": 5},
    "cut": keys((1, [0, 0, 0]), (3, [2, 0, 0]), (3, [9, 9, 9]), (5, [9, 0, 9])),
}
STEP = 1 / 400


def rotated(quaternion, vector):
    def cross(a, b):
        return [a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3] for i in range(3)]

    *axis, w = quaternion
    twice = [2 * x for x in cross(axis, vector)]
    return [v + w * t + c for v, t, c in zip(vector, twice, cross(axis, twice))]


def on_screen(samples, row):
    point = [*samples["target"][row], 1]
    for matrix in (samples["view"][row], samples["projection"][row]):
        point = [sum(matrix[4 * column + i] * point[column] for column in range(4)) for i in range(4)]
    return [point[0] / point[3], point[1] / point[3]]


class Follow(RigCase):
    def goals(self, follow, first, steps):
        """The goal at `first` and at every later step."""
        start = first + follow.get("ahead", 0)
        query = {"from": start, "to": start + steps * STEP, "count": steps + 1}
        points = self.samples("tracks/" + follow["follow"], **query)["value"]
        offsets = [follow.get("offset", [0, 0, 0])] * len(points)
        if "turn_with" in follow:
            offsets = map(rotated, self.samples("tracks/" + follow["turn_with"], **query)["value"], offsets)
        return [[p + o for p, o in zip(point, offset)] for point, offset in zip(points, offsets)]

    def integrated(self, follow, seconds):
        """From time 1. Each step is the exact decay, plus two-point Gauss quadrature of the goal's pull."""
        rate, steps = math.log(100) / follow["damping"], round(seconds / STEP)
        nodes = [0.5 + sign / math.sqrt(12) for sign in (-1, 1)]
        early, late = (rate * STEP / 2 * math.exp(-rate * STEP * (1 - node)) for node in nodes)
        path = self.goals(follow, 1, 1)[:1]
        for first, second in zip(*(self.goals(follow, 1 + node * STEP, steps - 1) for node in nodes)):
            path.append(
                [
                    x * math.exp(-rate * STEP) + early * a + late * b
                    for x, a, b in zip(path[-1], first, second)
                ]
            )
        return path

    def test_damping_obeys_its_equation_within_the_span_and_beyond(self):
        for name, subject in SUBJECTS.items():
            for more in ({}, {"ahead": 0.25, "offset": [1, 2, 6], "turn_with": "heading"}):
                with self.subTest(name, **more):
                    follow = {"follow": self.track(subject), "damping": 1.5} | more
                    expected = self.integrated(follow, 10)[::100]
                    times = [1 + n / 4 for n in range(len(expected))]
                    got = self.at({"position": follow, "target": [0, 50, 90]}, times, "position")["position"]
                    self.assertLess(distance_apart(got, expected), 1e-6)

    def test_damping_is_the_time_to_close_99_percent_of_a_gap(self):
        jump = self.track(keys((0, [0, 0, 0]), (1, [100, 0, 0]), (2000, [100, 0, 0]), interpolation="step"))
        for damping in (1e-4, 0.5, 1000):
            got = self.at({"position": {"follow": jump, "damping": damping}}, [1, 1 + damping], "position")
            self.assertLess(distance_apart(got["position"], [[0, 0, 0], [99, 0, 0]]), 1e-6, damping)

    def test_without_damping_it_is_at_its_goal(self):
        for name, subject in SUBJECTS.items():
            for more in ({}, {"ahead": -0.25}, {"turn_with": "heading"}):
                with self.subTest(name, **more):
                    follow = {"follow": self.track(subject), "offset": [1, 2, 6]} | more
                    expected = self.goals(follow, -0.999, 3600)[::50]
                    times = [-0.999 + n / 8 for n in range(len(expected))]
                    got = self.at({"position": follow}, times, "position")["position"]
                    self.assertLess(distance_apart(got, expected), 1e-7)

    def test_a_time_has_the_same_bits_at_any_rate_and_in_any_order(self):
        for camera in ("cameras/chase", "cameras/film"):
            slow, fast = (self.samples(camera, fps=fps, **{"from": 0, "to": 8}) for fps in (8, 64))
            backwards = self.at(camera, slow["time"][::-1])
            for field in ("position", "rotation", "fov"):
                self.assertEqual(slow[field], fast[field][::8])
                self.assertEqual(slow[field], backwards[field][::-1])
                self.assertEqual(slow[field][23], self.at(camera, [23 / 8])[field][0])

    def test_the_track_is_read_in_the_cameras_space_and_gives_it_its_span(self):
        camera = {"space": "blender", "position": {"follow": "hero", "offset": [0, -6, 2]}}
        self.assertEqual(self.at(camera, [2], "position", space="gltf")["position"], [[3, 0, 5]])
        self.assertEqual(self.ok("POST", "sample/camera", camera, count=2).json["time"], [1, 5])

    def test_the_target_sits_at_its_place_on_the_screen_under_a_level_horizon(self):
        base = {
            "position": {"follow": "hero", "offset": [1, 4, 6], "damping": 1},
            "target": {"follow": "hero"},
        }
        base["screen"] = keys((1, [-0.6, 0.5]), (5, [0.9, -0.3]))
        variants = ({}, {"roll": 20}, {"shift": [0.1, -0.2]}, {"ortho_height": 3}, {"aspect": 0.5, "fov": 90},
                    {"horizon": "transport"}, {"space": "unreal"}, {"space": "opencv"})  # fmt: skip
        for more in variants:
            with self.subTest(**more):
                got = self.at(base | more, [1, 2.2, 3.7, 5], "target,view,projection,screen,matrix")
                self.assertLess(
                    distance_apart([on_screen(got, row) for row in range(4)], got["screen"]), 1e-9
                )
                if not more.keys() & {"roll", "horizon", "space"}:
                    self.assertLess(max(abs(matrix[1]) for matrix in got["matrix"]), 1e-12)

    def test_mistakes_are_pointed_at(self):
        hero, fade = {"follow": "hero"}, self.track(keys((0, 1)))
        self.refuses({"position": {"follow": "villain"}}, "unknown_reference", "/position/follow", "villain")
        self.refuses({"position": {"follow": fade}}, "shape_mismatch", "/position/follow", "[x, y, z]")
        self.refuses({"position": {"follow": "heading"}}, "shape_mismatch", "/position/follow")
        self.refuses({"position": hero | {"turn_with": "hero"}}, "shape_mismatch", "/position/turn_with")
        self.refuses({"position": hero | {"damping": -1}}, "out_of_range", "/position/damping")
        self.refuses({"position": hero | {"dampng": 1}}, "unknown_field", "/position/dampng", "'damping'")
        self.refuses({"position": hero | {"ahead": 1e300}}, "out_of_range", "/position/ahead")
        self.refuses({"position": hero, "pacing": "smooth"}, "conflicting_fields", "/pacing")
        self.refuses({"position": hero, "target": [0, 0, 0], "screen": [2, 0]}, "out_of_range", "/screen")
        self.refuses({"position": hero, "screen": [0.3, 0]}, "missing_field", "/screen", "target")
