"""The steps `orbit` and `dolly-zoom`, against their formulas."""

import math
import random

from support import EditCase

IN_SPACE = {
    "gltf": lambda x, y, z: (x, y, z),
    "blender": lambda x, y, z: (x, -z, y),
    "unreal": lambda x, y, z: (-z, x, y),
}


class Makers(EditCase):
    def assert_looks_at(self, samples, point):
        for position, forward in zip(samples["position"], samples["forward"]):
            distance = math.dist(position, point)
            self.assertLess(math.dist(forward, [(b - a) / distance for a, b in zip(position, point)]), 1e-9)

    def test_orbits_follow_their_formula_with_few_keys(self):
        choose = random.Random(2)
        for degrees in (360, -360, 720, 90, 0, 5, 200, -500, 1234):
            for spread in (1, choose.uniform(0.2, 1), choose.uniform(1, 1.3)):
                space = choose.choice(sorted(IN_SPACE))
                step = {
                    "op": "orbit",
                    "center": [3, -9, 1],
                    "radius": 7,
                    "end_radius": 7 * spread,
                    "height": 2,
                    "end_height": 2 * spread,
                    "from": choose.uniform(-400, 400),
                    "degrees": degrees,
                    "duration": 8,
                    "space": space,
                }
                with self.subTest(step):
                    reply = self.edit("camera", None, step)
                    camera, bound = reply["document"], reply["steps"][0]["max_error"]
                    self.assertEqual(reply["warnings"], [])
                    self.assertLessEqual(bound, 7e-4)
                    self.assertLessEqual(len(camera["keys"]), 17 * max(1, abs(degrees) / 360))
                    self.assertEqual(camera.get("closed", False), degrees in (360, -360, 720) and spread == 1)
                    samples = self.sampled("camera", camera, count=501, fields="position,forward")
                    self.assertEqual(samples["time"][-1], 8)
                    self.assert_looks_at(samples, step["center"])
                    for time, position in zip(samples["time"], samples["position"]):
                        angle, scale = (
                            math.radians(step["from"] + degrees * time / 8),
                            1 + (spread - 1) * time / 8,
                        )
                        offset = IN_SPACE[space](7 * math.sin(angle), 2, 7 * math.cos(angle))
                        self.assertLessEqual(
                            math.dist(position, [c + scale * x for c, x in zip(step["center"], offset)]),
                            bound + 1e-12,
                        )

    def test_a_dolly_zoom_keeps_its_subject_centred_and_its_size(self):
        for end, most_keys in (
            ([1, 2, 33], 2),
            ([1, 2, 3.5], 2),
            ([1, 2, 13], 2),
            ([9, 4, 20], 6),
            ([1.1, 2, -9], 25),
        ):
            step = {"op": "dolly-zoom", "subject": [1, 2, 3], "start": [1, 2, 13], "end": end, "fov": 60}
            with self.subTest(end):
                reply = self.edit("camera", None, step)
                self.assertEqual(reply["warnings"], [])
                self.assertLessEqual(reply["steps"][0]["keys"], most_keys)
                samples = self.sampled("camera", reply["document"], count=2001, fields="position,forward,fov")
                self.assert_looks_at(samples, step["subject"])
                for time, position, fov in zip(samples["time"], samples["position"], samples["fov"]):
                    self.assertLess(
                        math.dist(position, [a + (b - a) * time / 4 for a, b in zip(step["start"], end)]),
                        1e-9,
                    )
                    size = math.dist(position, step["subject"]) * math.tan(math.radians(fov / 2))
                    self.assertLess(abs(size / (10 * math.tan(math.radians(30))) - 1), 1e-3)

    def test_a_new_move_keeps_what_describes_the_old_camera(self):
        kept = {"name": "hero", "meta": {"take": 3}, "space": "blender", "aspect": 1, "far": 50}
        camera = self.edited(
            "camera", kept | {"position": [0, 0, 0], "roll": 5}, {"op": "orbit", "radius": 2, "height": 1}
        )
        self.assertEqual({name: camera.get(name) for name in [*kept, "roll"]}, kept | {"roll": None})
        self.assertEqual(camera["keys"][0]["position"], [0, -2, 1])

    def test_what_cannot_be_made_is_refused(self):
        dolly = {"op": "dolly-zoom", "subject": [0, 0, 0], "start": [0, 0, 5], "end": [0, 0, 9]}
        for step, field in (
            ({"op": "orbit"}, "radius"),
            ({"op": "orbit", "radius": -1}, "radius"),
            ({"op": "orbit", "radius": 1, "center": [1, 2]}, "center"),
            ({"op": "orbit", "radius": 1, "duration": 0}, "duration"),
            ({"op": "orbit", "radius": 1, "degrees": 1e300}, "degrees"),
            ({"op": "orbit", "radius": 1, "space": "blendr"}, "space"),
            ({"op": "orbit", "radius": 1e308, "duration": 1e-9}, ""),
            (dolly | {"subject": None}, "subject"),
            (dolly | {"start": [0, 0, 0]}, "start"),
            (dolly | {"end": [0, 0, -1]}, "end"),
            (dolly | {"fov": 180}, "fov"),
        ):
            with self.subTest(step):
                self.refuses("camera", None, step, field)
