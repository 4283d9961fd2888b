"""Cameras that are made of shots."""

import math

from support import RigCase, degrees_apart, distance_apart, gap, keys


def mix(first, second, share):
    return [a + (b - a) * share for a, b in zip(first, second)]


class Shots(RigCase):
    def test_outside_a_blend_it_is_the_shots_camera(self):
        for time, camera, local in (
            (0, "wide", 0),
            (1.25, "wide", 1.25),
            (1.5, "chase", 2),
            (2.5, "chase", 3),
            (3.5, "close", 1),
            (5.5, "turned", 1),
            (6.5, "turned", 2),
            (9, "turned", 2),
        ):
            with self.subTest(time):
                self.assertLess(
                    gap({}, self.at("cameras/film", [time]), self.at(f"cameras/{camera}", [local])), 1e-12
                )
        self.assertEqual(self.samples("cameras/film", count=2)["time"], [0, 6.5])

    def test_the_field_shot_is_the_latest_that_has_begun(self):
        times = [-1, 0, 1.499, 1.5, 2.499, 2.5, 5.499, 5.5, 99]
        self.assertEqual(self.at("cameras/film", times, "shot")["shot"], [0, 0, 0, 1, 1, 2, 2, 3, 3])

    def test_a_cut_lands_on_its_frame_though_lengths_do_not_add_up_exactly(self):
        for fps, seconds in ((10, 0.1), (24, 1 / 24), (30000 / 1001, 1001 / 30000)):
            shots = [{"camera": "wide", "from": 0.7, "to": 0.7 + 3 * seconds}] * 200
            got = self.ok("POST", "sample/camera", {"shots": shots}, fps=fps, fields="shot").json["shot"]
            self.assertEqual(got[:600], [frame // 3 for frame in range(600)], fps)

    def test_a_blend_mixes_by_its_ease_and_keeps_a_shared_subject_in_place(self):
        for ease, share in ((None, 0.15625), ("linear", 0.25), ("in-quad", 0.0625)):
            shots = [{"camera": "wide"}, {"camera": "close", "blend": 2} | ({"ease": ease} if ease else {})]
            got = self.at({"shots": shots}, [2.5], "position,fov,forward,matrix")
            wide, close = self.at("cameras/wide", [2.5]), self.at("cameras/close", [0.5])
            position = mix(wide["position"][0], close["position"][0], share)
            self.assertLess(math.dist(got["position"][0], position), 1e-12)
            self.assertAlmostEqual(got["fov"][0], 60 - 35 * share)
            way = [(1 - x) / math.dist(position, [1, 1, 1]) for x in position]
            self.assertLess(math.dist(got["forward"][0], way), 1e-12)
            self.assertAlmostEqual(got["matrix"][0][1], 0)

    def test_without_two_targets_a_blend_slerps(self):
        got = self.at(
            {"shots": [{"camera": "wide"}, {"camera": "turned", "blend": 2, "ease": "linear"}]}, [2.5]
        )
        wide, turned = (
            self.at("cameras/wide", [2.5])["rotation"],
            self.at("cameras/turned", [0.5])["rotation"],
        )
        whole = degrees_apart(wide, turned)
        self.assertAlmostEqual(degrees_apart(wide, got["rotation"]), whole / 4)
        self.assertAlmostEqual(degrees_apart(got["rotation"], turned), whole * 3 / 4)

    def test_a_blend_begins_and_ends_without_a_jump_whatever_its_cameras_do(self):
        above = self.camera(
            keys((0, [1, 9, 1.1]), (3, [1, 9, 0.9]), field="position", target=[1, 1, 1], roll=30)
        )
        opposite = self.camera(keys((0, [-9, 2, -9]), (3, [-8, 2, -9]), field="position", target=[0, 0, 0]))
        for first, second in (
            ("chase", "wide"),
            ("wide", "chase"),
            ("turned", "chase"),
            ("close", opposite),
            ("wide", opposite),
            (opposite, "chase"),
            ("turned", above),
        ):
            shots = [
                {"camera": first, "from": 1, "to": 3},
                {"camera": second, "from": 0, "to": 1.2, "blend": 1},
            ]
            turns = self.ok("POST", "sample/camera", {"shots": shots}, fps=1000).json["rotation"]
            steps = [degrees_apart([a], [b]) for a, b in zip(turns, turns[1:])]
            self.assertLess(max(steps), 2, (first, second))

    def test_shots_in_other_spaces_are_converted(self):
        far = self.camera(
            keys((0, [100, 200, 300]), (1, [0, 0, 0]), field="position", space="unreal", euler=[0, 9, 80])
        )
        got = self.at({"space": "blender", "shots": [{"camera": far}]}, [0.25])
        self.assertLess(gap({}, got, self.at(f"cameras/{far}", [0.25], space="blender")), 1e-12)

    def test_a_sequence_may_loop_and_shake(self):
        looping = {"shots": [{"camera": "film"}], "after": "loop"}
        self.assertLess(gap({}, self.at(looping, [7, 9.5]), self.at("cameras/film", [0.5, 3])), 1e-9)
        shaking = self.at(looping | {"shake": {"position": 0.1}}, [0.5, 3])["position"]
        self.assertTrue(0.01 < distance_apart(shaking, self.at("cameras/film", [0.5, 3])["position"]) < 1)

    def test_sequences_nest_eight_deep(self):
        chain = [self.camera({"position": [1, 2, 3], "fov": keys((0, 30), (1, 40))})]
        for _ in range(8):
            chain.append(self.camera({"shots": [{"camera": chain[-1]}]}))
        self.assertEqual(self.at(f"cameras/{chain[-1]}", [1])["fov"], [40])
        self.refuses({"shots": [{"camera": chain[-1]}]}, "too_deep", "/shots/0/camera", "8 deep")
        from_below = self.send("PUT", f"cameras/{chain[0]}", {"shots": [{"camera": "wide"}]})
        self.assertEqual((from_below.status, from_below.json["code"]), (422, "too_deep"))

    def test_a_blend_that_no_longer_fits_is_shortened_and_reported(self):
        second = self.camera(keys((0, [0, 0, 0]), (3, [0, 0, 3]), field="position"))
        film = self.camera({"shots": [{"camera": "wide"}, {"camera": second, "blend": 2}]})
        self.ok("PUT", f"cameras/{second}", keys((0, [0, 0, 0]), (1, [0, 0, 3]), field="position"))
        report = self.ok("GET", f"cameras/{film}/report").json
        self.assertEqual(report["end"], 4)
        self.assertIn("short_blend", [warning["code"] for warning in report["warnings"]])

    def test_mistakes_are_pointed_at(self):
        wide, flat = {"camera": "wide"}, self.camera(
            {"position": [0, 0, 0], "ortho_height": keys((0, 1), (1, 2))}
        )
        self.refuses({"shots": []}, "missing_field", "/shots")
        self.refuses({"shots": ["wide"]}, "wrong_type", "/shots/0")
        self.refuses({"shots": [wide, {"camera": "hero"}]}, "unknown_reference", "/shots/1/camera", "hero")
        self.refuses({"shots": [wide | {"from": 2, "to": 1}]}, "out_of_range", "/shots/0/to")
        self.refuses({"shots": [wide, wide | {"blend": 5}]}, "out_of_range", "/shots/1/blend", "room")
        self.refuses({"shots": [wide, wide | {"blend": 1, "ease": "soft"}]}, "bad_ease", "/shots/1/ease")
        self.refuses({"shots": [wide], "fov": 30}, "conflicting_fields", "/fov")
        self.refuses({"shots": [wide, {"camera": flat}]}, "conflicting_fields", "/shots/1/camera")
