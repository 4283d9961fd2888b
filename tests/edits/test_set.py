"""The steps `set` and `reduce`."""

import math

from support import CAMERAS, TRACKS, EditCase, baked


def set_step(**values):
    return {"op": "set", "values": values}


class Set(EditCase):
    def test_it_merges_as_rfc_7396_says(self):
        for old, patch, new in (
            ({"a": "b"}, {"a": "c"}, {"a": "c"}),
            ({"a": "b"}, {"b": "c"}, {"a": "b", "b": "c"}),
            ({"a": "b", "b": "c"}, {"a": None}, {"b": "c"}),
            ({"a": ["b"]}, {"a": "c"}, {"a": "c"}),
            ({"a": {"b": "c"}}, {"a": {"b": "d", "c": None}}, {"a": {"b": "d"}}),
            ({"a": [{"b": "c"}]}, {"a": [1, None]}, {"a": [1, None]}),
            ({"e": None}, {"a": 1}, {"e": None, "a": 1}),
            ({"a": 1}, {"a": {"bb": {"ccc": None}}}, {"a": {"bb": {}}}),
            (
                {'"{,\\': "}:[", "n": 10**30},
                {'"{,\\': {"x": 1, "y": 2}},
                {'"{,\\': {"x": 1, "y": 2}, "n": 10**30},
            ),
        ):
            with self.subTest(patch):
                result = self.edited("track", TRACKS["spline"] | {"meta": old}, set_step(meta=patch))
                self.assertEqual(result, TRACKS["spline"] | {"meta": new})

    def test_it_reaches_into_a_channel_and_keeps_its_keys(self):
        camera = {"position": TRACKS["spline"], "target": [0, 0, 0]}
        result = self.edited("camera", camera, set_step(position={"interpolation": "natural"}, target=None))
        self.assertEqual(result, {"position": TRACKS["spline"] | {"interpolation": "natural"}})

    def test_a_new_frame_rate_moves_keys_that_give_frames(self):
        track = {"fps": 24, "keys": [{"frame": 0, "value": 0}, {"frame": 48, "value": 1}]}
        self.assertEqual(self.edit("track", track, set_step(fps=12))["steps"][0]["end"], 4)

    def test_problems_and_warnings_point_into_the_values(self):
        track = TRACKS["spline"]
        self.refuses("track", track, {"op": "set"}, "values")
        self.refuses("track", track, {"op": "set", "values": [1]}, "values", "an object")
        self.refuses("track", track, set_step(pacng="smooth"), "values/pacng", "'pacing'")
        self.refuses(
            "track",
            track,
            set_step(keys=[{"time": 1, "value": 0}, {"time": 1, "value": 1}]),
            "values/keys/1/time",
        )
        self.refuses("camera", CAMERAS["orbit"], set_step(fov=30), "values", "fov")
        warnings = self.edit("track", TRACKS["linear"], set_step(tension=0.5, id="other"))["warnings"]
        self.assertEqual([w["pointer"] for w in warnings], ["/steps/0/values/id", "/steps/0/values/tension"])


class Reduce(EditCase):
    def test_it_gives_what_the_route_does(self):
        track = baked(5, value=lambda t: [math.sin(t), t])
        camera = baked(5, position=lambda t: [math.sin(t), t, 0], euler=lambda t: [0, t * t, 0])
        for kind, document in (("track", track), ("track", TRACKS["linear"]), ("camera", camera)):
            options = {"tolerance": 0.01, "angle_tolerance": 0.1, "tangents": "broken"}
            wanted = self.ok("POST", f"reduce/{kind}", document, **options).json
            reply = self.edit(kind, document, {"op": "reduce"} | options)
            self.assertEqual(reply["document"], wanted["document"])
            for figure in ("max_error", "reduced", "channels"):
                self.assertEqual(reply["steps"][0][figure], wanted[figure])

    def test_it_needs_a_tolerance(self):
        self.refuses("track", TRACKS["spline"], {"op": "reduce"}, "tolerance")
