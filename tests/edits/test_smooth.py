"""The step `smooth` on whole documents. Its numerics are tested in tests/smooth."""

import math
import random

from support import CAMERAS, TRACKS, EditCase, baked, degrees_apart, distance_apart, gallery


class Smooth(EditCase):
    def test_the_gallery_stays_in_its_corridors(self):
        choose = random.Random(5)
        for kind, name, document in gallery():
            tolerance, angle = (10 ** choose.uniform(-2.5, 0) for _ in range(2))
            with self.subTest(kind=kind, name=name, tolerance=tolerance, angle=angle):
                reply = self.edit(
                    kind, document, {"op": "smooth", "tolerance": tolerance, "angle_tolerance": angle}
                )
                before, after = (self.sampled(kind, d, count=2003) for d in (document, reply["document"]))
                self.assertEqual(before["time"], after["time"])
                for field in set(before) & {"value", "position", "rotation", "fov"}:
                    is_rotation = field == "rotation" or document.get("kind") == "rotation"
                    error = (degrees_apart if is_rotation else distance_apart)(before[field], after[field])
                    bound = reply["steps"][0]["channels"][field]["max_error"]
                    self.assertLessEqual(error, bound + 1e-9, field)
                    self.assertLessEqual(bound, angle if is_rotation or field == "fov" else tolerance, field)

    def test_every_channel_of_a_shaky_tripod_comes_out_still(self):
        lens = {"fov": lambda t: 40, "focus_distance": lambda t: 3, "f_stop": lambda t: 4}
        camera = baked(5, 0.002, position=lambda t: [1, 2, 3], euler=lambda t: [10, 20, 0], **lens) | {
            "name": "tripod"
        }
        result = self.edited("camera", camera, {"op": "smooth", "tolerance": 0.005, "angle_tolerance": 0.01})
        self.assertEqual(result["name"], "tripod")
        samples = self.sampled("camera", result, count=9, fields=",".join(["position", "rotation", *lens]))
        self.assertEqual(samples.pop("time")[-1], 5)
        for field, values in samples.items():
            self.assertEqual(values, values[:1] * 9, field)

    def test_a_lens_stays_in_its_range(self):
        camera = baked(4, position=lambda t: [t, 0, 0], focus_distance=lambda t: max(0, math.sin(3 * t)))
        result = self.edited("camera", camera, {"op": "smooth", "tolerance": 0.1})
        before, after = (
            self.sampled("camera", d, count=500, fields="focus_distance") for d in (camera, result)
        )
        self.assertLessEqual(distance_apart(before["focus_distance"], after["focus_distance"]), 0.1)

    def test_a_closed_camera_stays_closed(self):
        result = self.edited("camera", CAMERAS["ride"] | {"closed": True}, {"op": "smooth", "tolerance": 0.2})
        end = self.report("camera", result)["end"]
        samples = self.sampled(
            "camera", result, at=f"0,{end - 1e-7},1,{end + 1}", fields="velocity,angular_velocity"
        )
        for field in ("velocity", "angular_velocity"):
            self.assertLess(distance_apart(samples[field][::2], samples[field][1::2]), 1e-4, field)

    def test_a_lost_target_is_said(self):
        warnings = self.edit("camera", CAMERAS["orbit"], {"op": "smooth", "tolerance": 0.1})["warnings"]
        self.assertEqual([(w["code"], w["pointer"]) for w in warnings], [("dropped", "/steps/0")])

    def test_tolerances_are_checked(self):
        self.refuses("track", TRACKS["spline"], {"op": "smooth"}, "tolerance", "stray")
        self.refuses("track", TRACKS["spline"], {"op": "smooth", "tolerance": 0}, "tolerance", "more than 0")
        self.refuses("track", TRACKS["spline"], {"op": "smooth", "tolerance": "1"}, "tolerance", "a number")
        self.refuses(
            "track", TRACKS["slerp"], {"op": "smooth", "angle_tolerance": 1e-15}, "angle_tolerance", "Raise"
        )
