"""After a warning's steps are posted, the report has no warning of that code."""

import collections
import itertools
import json
import math
import random

from support import EditCase, gallery

from reference.gallery import ANGLES, AWKWARD, CAMERAS, QUATERNIONS, SCHEMES, track, with_scheme

INCURABLE = {"through_target"}


def in_3d(value):
    return [*value, 0, 0][:3] if isinstance(value, list) else [value, 0, 0]


def cameras_along(path):
    """A path as a camera's own keys, and as a track of the camera's."""
    rows = ("value", "in", "out", "in_handle", "out_handle")
    keys = [{name: in_3d(field) if name in rows else field for name, field in key.items()}
            for key in path["keys"]]
    own = [{"position" if name == "value" else name: field for name, field in key.items()} for key in keys]
    return [{**path, "keys": own, "target": [1, 1, 20]}, {"position": {**path, "keys": keys}, "fov": 40}]


def random_path(source):
    """Uneven keys with repeated points, and with schemes and tangents of their own."""
    keys, time, value = [], 0, [0, 0]
    for _ in range(source.randint(3, 8)):
        time += source.choice((0.3, 1, 4))
        if source.random() < 0.8:
            value = [x + source.choice((0.1, 5)) * source.uniform(-1, 1) for x in value]
        extra = source.choice(({}, {}, {"interpolation": source.choice(SCHEMES)}, {"tension": -1},
                               {"out": [source.uniform(-30, 30), source.uniform(-30, 30)]}))
        keys.append((time, value, extra))
    return track(*keys, closed=source.random() < 0.3, pacing=source.choice(("keyed", "keyed", "constant")))


def frames(source, shake, jump, fps=24, **channels):
    """Four seconds of baked keys. Each channel is a function of time, with noise, and a jump halfway."""
    def moved(value, time):
        if isinstance(value, list):
            return [moved(x, time) for x in value]
        return round(value + source.gauss(0, shake) + (jump if time >= 2 else 0), 6)

    times = [frame / fps for frame in range(4 * fps + 1)]
    return [{"time": t, **{name: moved(at(t), t) for name, at in channels.items()}} for t in times]


def arc(time):
    return [5 * math.sin(time / 3), 2, 5 * math.cos(time / 3)]


def pan(time):
    return [-10, 12 * time, 0]


class Cures(EditCase):
    def setUp(self):
        self.cured = collections.Counter()

    def warnings(self, kind, document):
        return self.report(kind, document)["warnings"]

    def check(self, kind, document):
        cures = {(warning["code"], json.dumps(warning["steps"])) for warning in self.warnings(kind, document)
                 if warning["code"] not in INCURABLE}
        for code, steps in sorted(cures):
            edited = self.edited(kind, document, *json.loads(steps))
            left = [warning for warning in self.warnings(kind, edited) if warning["code"] == code]
            self.assertEqual(left, [], f"after {steps} on {json.dumps(document)[:1500]}")
            self.cured[code] += 1

    def assert_cured(self, *codes):
        self.assertEqual(set(codes) - set(self.cured), set(), "these were never reported")

    def test_the_gallery_under_every_scheme(self):
        for document, scheme in itertools.product([*AWKWARD.values(), QUATERNIONS, ANGLES], SCHEMES):
            self.check("track", with_scheme(document, scheme))
        self.assert_cured("speed_jump", "overshoot", "loop")

    def test_the_gallery_of_files(self):
        for kind, _, document in gallery():
            self.check(kind, document)
        self.assert_cured("speed_jump")

    def test_the_gallery_as_cameras(self):
        for path in AWKWARD.values():
            for camera in cameras_along(path) + cameras_along({**path, "interpolation": "chordal"}):
                self.check("camera", camera)
        for camera in CAMERAS.values():
            self.check("camera", camera)
        self.assert_cured("speed_jump", "overshoot", "loop", "pole")

    def test_random_paths_whose_keys_have_their_own_settings(self):
        source = random.Random(1)
        for number in range(150):
            path = random_path(source)
            self.check("track", path)
            self.check("camera", cameras_along(path)[number % 2])
        self.assert_cured("speed_jump", "overshoot", "cusp", "loop")

    def test_a_zoom_on_the_spot(self):
        for pacing in ("constant", "smoothstep"):
            keys = (0, [0, 0, 0]), (1, [2, 0, 0], {"fov": 60}), (3, [2, 0, 0], {"fov": 20}), (4, [4, 0, 0])
            self.check("camera", track(*keys, field="position", pacing=pacing))
        self.assert_cured("instant_move")

    def test_angles_that_wrap_or_flip(self):
        for first, second in (([0, 170, 0], [0, -170, 0]), ([10, 85, -20], [-170, 88, 160])):
            for scheme, tangent in (("linear", {}), ("hermite", {"out": [0, 10, 0]})):
                angles = track((0, first, tangent), (1, second), field="euler", interpolation=scheme)
                self.check("track", {**angles, "kind": "rotation"})
                self.check("camera", {**track((0, first), (1, second), field="euler"), "position": [0, 0, 0]})
                self.check("camera", {"position": [0, 0, 0], "rotation": {**angles, "kind": "rotation"}})
                self.check("camera", {"position": [0, 0, 0], "euler": track((0, first), (1, second))})
        self.check("camera", {"position": [0, 0, 0], "roll": track((0, 350), (1, 10))})
        self.assertEqual((self.cured["angle_wrap"], self.cured["euler_flip"]), (9, 8))

    def test_baked_tracks(self):
        source = random.Random(2)
        faults = (0.003, 0), (0, 8), (0.03, 8)
        for (shake, jump), scheme in itertools.product(faults, ("linear", "natural")):
            self.check("track", {"interpolation": scheme, "keys": frames(source, shake, jump, value=arc)})
            self.check("track", {"interpolation": scheme, "kind": "rotation",
                                 "keys": frames(source, 10 * shake, 4 * jump, euler=pan)})
        self.check("track", {"interpolation": "linear", "keys": frames(source, 0.01, 0, 120, value=math.sin)})
        self.check("track", {"interpolation": "linear",
                             "keys": frames(source, 0, 0, value=lambda time: max(time, 3 * time - 4))})
        self.assertEqual(self.cured, {"jitter": 9, "unmarked_cut": 8, "speed_jump": 1})

    def test_baked_cameras(self):
        source = random.Random(3)
        rigs = [({}, {"position": arc}), ({"target": [0, 0, 0]}, {"position": arc}),
                ({"pacing": "constant"}, {"position": arc, "euler": pan, "fov": lambda time: 30 + time}),
                ({"position": [0, 0, 9]}, {"target": arc}), ({"position": [0, 0, 9]}, {"euler": pan}),
                ({"position": [0, 0, 9]}, {"focal_length": lambda time: 30 + time})]
        for (fixed, channels), (shake, jump) in itertools.product(rigs, ((0.02, 0), (0, 20), (0.02, 20))):
            self.cured.clear()
            keys = frames(source, shake, jump, **channels)
            self.check("camera", {"interpolation": "linear", **fixed, "keys": keys})
            self.assert_cured(*["jitter"] * (shake > 0), *["unmarked_cut"] * (jump > 0))


class Interpolate(EditCase):
    def test_it_replaces_cubics_and_their_tangents_and_leaves_the_rest(self):
        path = track((0, 0, {"out": 9}), (1, 1, {"interpolation": "linear"}),
                     (2, 5, {"interpolation": "natural"}), (3, 0), interpolation="hermite", tension=0.5)
        reply = self.edit("track", path, {"op": "interpolate", "interpolation": "monotone"})
        self.assertEqual(reply["document"], track((0, 0), (1, 1, {"interpolation": "linear"}),
                                                  (2, 5, {"interpolation": "monotone"}), (3, 0),
                                                  interpolation="monotone"))
        self.assertEqual([warning["code"] for warning in reply["warnings"]], ["dropped"])

    def test_what_it_cannot_do_is_refused(self):
        path = AWKWARD["two keys"]
        to_linear = {"op": "interpolate", "interpolation": "linear"}
        self.refuses("track", path, to_linear, "interpolation", "'set'")
        self.refuses("track", path, {"op": "interpolate", "shortest": True}, "shortest", "Euler")
        self.refuses("track", {"curve": {"type": "bezier", "points": [0, 1]}},
                     {"op": "interpolate", "interpolation": "natural"}, "interpolation", "'reduce'")
