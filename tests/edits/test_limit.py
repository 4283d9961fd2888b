"""The step `limit` on documents, above all cameras. tests/retime has the numerics."""

import math
import random
from typing import Any

from support import CAMERAS, TRACKS, EditCase, baked, degrees_apart, distance_apart, gallery

RIG = {"op": "limit", "speed": 3, "acceleration": 2, "jerk": 4}
TOLERANCE = 0.001
LINE = {"interpolation": "linear",
        "keys": [{"time": 0, "value": [0, 0, 0]}, {"time": 1, "value": [19, 0, 0]}]}


def camera_through(*positions: list[float], **members: Any) -> Any:
    return {"keys": [{"time": time, "position": position} for time,
                     position in enumerate(positions)]} | members


def random_camera(draw: random.Random, aim: str) -> Any:
    keys = []
    for k in range(5):
        key = {"time": 1.5 * k + draw.uniform(0, 1), "fov": draw.uniform(30, 60),
               "roll": draw.uniform(-10, 10),
               "position": [5 * k + draw.uniform(-1, 1), draw.uniform(0, 3), draw.uniform(-3, 3)]}
        if aim == "target":
            key["target"] = [5 * k + draw.uniform(-4, 4), 0, -8]
        if aim == "euler":
            key["euler"] = [draw.uniform(-30, 30), draw.uniform(-90, 90), 0]
        keys.append(key)
    return {"interpolation": draw.choice(["catmull-rom", "centripetal", "natural"]), "keys": keys}


def cut_times(track: Any) -> list[float]:
    return [key["time"] for key in track["keys"] if key.get("cut")] if isinstance(track, dict) else []


class LimitTest(EditCase):
    def check_limits(self, kind: str, document: Any, step: Any) -> None:
        """By finite differences of dense samples, which are means of the derivatives."""
        tracks = [document] if kind == "track" else [document.get(name)
                                                     for name in ("position", "target", "rotation", "roll")]
        cuts = [time for track in tracks for time in cut_times(track)]
        samples = self.sampled(kind, document, count=400)
        times = samples["time"]
        dt = times[1] - times[0]

        def check(name: str, sizes: list[float], order: int) -> None:
            uncut = [size for i, size in enumerate(sizes)
                     if not any(times[i] <= cut <= times[i + order] for cut in cuts)]
            self.assertLessEqual(max(uncut), step.get(name, math.inf) * (1 + 1e-6), name)

        if "angular_speed" in step:
            turns = samples.get("rotation") or samples["value"]
            check("angular_speed",
                  [math.radians(degrees_apart([a], [b])) / dt for a, b in zip(turns, turns[1:])], 1)
        rows = [row if isinstance(row, list) else [row]
                for row in samples.get("position") or samples["value"]]
        for order, name in enumerate(("speed", "acceleration", "jerk"), 1):
            rows = [[(y - x) / dt for x, y in zip(a, b)] for a, b in zip(rows, rows[1:])]
            check(name, [math.hypot(*row) for row in rows], order)

    def check_in_step(self, original: Any, limited: Any, degrees: float) -> None:
        """The original had the same view at each place. The path must not cross itself."""
        self.ok("PUT", "cameras/original", original)
        now = self.sampled("camera", limited, count=25)
        nearest = [self.ok("GET", "cameras/original/closest", point=",".join(map(str, point))).json
                   for point in now["position"]]
        self.assertLessEqual(max(place["gap"] for place in nearest), TOLERANCE)
        then = self.sampled("camera", original, at=",".join(str(place["time"]) for place in nearest))
        self.assertLess(degrees_apart(now["rotation"], then["rotation"]), degrees)
        self.assertLess(distance_apart(now["fov"], then["fov"]), 0.05)

    def test_the_gallery_keeps_to_its_limits(self) -> None:
        for kind, name, document in gallery():
            for fastest in (False, True):
                step = {"op": "limit", "fastest": fastest} | ({}
                                                              if document.get("kind") == "rotation" else RIG)
                if kind == "camera" or document.get("kind") == "rotation":
                    step["angular_speed"] = 0.4
                with self.subTest(name=name, fastest=fastest):
                    reply = self.edit(kind, document, step)
                    self.assertEqual(reply["steps"][0]["start"], 0)
                    if reply["steps"][0]["changed"]:
                        self.check_limits(kind, reply["document"], step)
                    else:
                        self.assertIn(name, ("constant", "step", "nearest", "stairs", "turn-steps"))

    def test_random_cameras_keep_to_their_limits_and_keep_step(self) -> None:
        draw = random.Random(17)
        for trial in range(9):
            aim = ("target", "euler", "path")[trial % 3]
            camera = random_camera(draw, aim)
            step = RIG | {"angular_speed": draw.uniform(0.2, 1), "fastest": trial % 2 == 0}
            with self.subTest(trial=trial):
                limited = self.edited("camera", camera, step)
                self.assertEqual("target" in limited, aim == "target")
                self.check_limits("camera", limited, step)
                # A camera that looks along its path looks along the rounded one.
                self.check_in_step(camera, limited, 1 if aim == "path" else 0.1)

    def test_channels_keep_step_under_pacing(self) -> None:
        for name in ("orbit", "blender"):
            with self.subTest(name):
                self.check_in_step(CAMERAS[name], self.edited("camera", CAMERAS[name], RIG), 0.1)

    def test_the_reply_agrees_with_the_report(self) -> None:
        reply = self.edit("camera", CAMERAS["orbit"], RIG | {"angular_speed": 0.3})
        reached, report = reply["steps"][0], self.report("camera", reply["document"])
        self.assertEqual(reached["duration"], report["end"] - report["start"])
        self.assertLess(reached["duration_without_jerk_limit"], reached["duration"])
        self.assertEqual(list(reached["peaks"]), ["speed", "acceleration", "jerk", "angular_speed"])
        for name, peak in reached["peaks"].items():
            self.assertAlmostEqual(peak["value"], report["peaks"][name]["value"], 5, name)
        self.assertEqual(reply["warnings"] + report["warnings"], [])

    def test_what_is_not_motion_stays(self) -> None:
        members = {"name": "Crane", "meta": {"take": 3}, "space": "blender", "target": [0, 9, 1],
                   "focal_length": 35,
                   "sensor_width": 30, "horizon": "transport", "after": "ping-pong"}
        limited = self.edited("camera", camera_through([0, 0, 1], [5, 2, 1], [9, 0, 3], **members), RIG)
        self.assertEqual({name: limited[name] for name in members}, members)

    def test_a_move_within_its_limits_comes_back_as_it_was(self) -> None:
        reply = self.edit("camera", CAMERAS["orbit"], {"op": "limit", "speed": 50, "angular_speed": 9})
        self.assertEqual((reply["document"], reply["steps"][0]["changed"]), (CAMERAS["orbit"], False))

    def test_a_closed_camera_stays_closed_and_does_not_stop(self) -> None:
        camera = camera_through([6, 1, 0], [0, 2, 6], [-6, 1, 0], [0, 1, -6], closed=True, target=[0, 0, 0])
        for key, fov in zip(camera["keys"], (30, 40, 50, 40)):
            key["fov"] = fov
        reply = self.edit("camera", camera, RIG)
        end = reply["steps"][0]["end"]
        samples = self.sampled("camera", reply["document"], at=f"0,1,{end + 1}", fields="position,fov,speed")
        self.assertGreater(samples["speed"][0], 1)
        for field in ("position", "fov"):
            self.assertLess(distance_apart(samples[field][1:2], samples[field][2:]), 1e-9)

    def test_a_zoom_during_a_hold_keeps_its_pace_even_when_fastest(self) -> None:
        camera = camera_through([0, 0, 0], [8, 0, 0], [8, 0, 0], [16, 0, 0], interpolation="linear",
                                target=[0, 0, -9])
        step = {"op": "limit", "speed": 2, "acceleration": 1, "fastest": True}
        self.assertAlmostEqual(self.edit("camera", camera, step)["steps"][0]["duration"], 10, delta=0.05)
        camera["keys"][1]["fov"], camera["keys"][2]["fov"] = 50, 30
        limited = self.edited("camera", camera, step)
        self.assertLess(distance_apart(self.sampled("camera", limited, at="5,6.5,8")["fov"], [50, 40, 30]),
                        0.5)

    def test_a_cut_in_the_target_alone_does_not_stop_the_camera(self) -> None:
        target = {"interpolation": "step",
                  "keys": [{"time": 0, "value": [0, 0, -9]}, {"time": 1, "value": [0, 0, 9]}]}
        camera = camera_through([0, 0, 0], [10, 0, 0], [20, 0, 0], target=target)
        limited = self.edited("camera", camera, RIG | {"angular_speed": 1})
        (cut,) = cut_times(limited["target"])
        there = self.sampled("camera", limited, at=cut, fields="position,speed")
        self.assertLess(distance_apart(there["position"], [[10, 0, 0]]), TOLERANCE)
        self.assertGreater(there["speed"][0], 2.9)

    def test_a_view_that_swings_round_is_slowed_only_there(self) -> None:
        step = {"op": "limit", "angular_speed": 1}
        reply = self.edit("camera", camera_through([-5, 4, 0.01], [6, 4, 0.01], target=[0, 0, 0]), step)
        self.check_limits("camera", reply["document"], step)
        self.assertLess(reply["steps"][0]["duration"], 5)

    def test_turning_is_as_fast_as_its_limit_however_the_camera_is_aimed(self) -> None:
        draw = random.Random(4)
        for aim in ("target", "euler", "path") * 3:
            camera = random_camera(draw, aim)
            samples = self.sampled("camera", camera, count=2001, fields="angular_velocity")
            dt = samples["time"][1] - samples["time"][0]
            rates = [math.hypot(*row) / 0.3 for row in samples["angular_velocity"]]
            for fastest, least in ((True, sum(rates) * dt),
                                   (False, sum(max(1, rate) for rate in rates) * dt)):
                with self.subTest(aim=aim, fastest=fastest):
                    reply = self.edit("camera", camera,
                                      {"op": "limit", "angular_speed": 0.3, "fastest": fastest})
                    self.assertAlmostEqual(reply["steps"][0]["duration"] / least, 1, delta=0.02)

    def test_a_camera_looks_along_its_path_unless_that_would_turn_too_fast(self) -> None:
        self.assertNotIn("rotation", self.edited("camera", CAMERAS["ride"], RIG | {"angular_speed": 5}))
        reply = self.edit("camera", CAMERAS["ride"], RIG | {"angular_speed": 0.2})
        self.assertEqual([warning["pointer"] for warning in reply["warnings"]], ["/steps/0/angular_speed"])
        self.check_in_step(CAMERAS["ride"], reply["document"], 0.1)

    def test_awkward_turns_keep_to_their_limit(self) -> None:
        def pan(*more: Any, **members: Any) -> Any:
            angles = ([20, -120, 0], [-40, 10, 0], [5, 60, 0], [0, -30, 0])
            keys = [{"time": 1.9 * k, "euler": euler} | extra for k,
                    (euler, extra) in enumerate(zip(angles, more))]
            return {"position": [1, 2, 3], "keys": keys} | members

        skips_hold = pan(*({"position": [x, 0, 1]} for x in (0, 3, 3, 7)), interpolation="linear",
                         pacing="constant")
        del skips_hold["position"]
        for name, camera in {
            "unbounded speed": pan({"ease": "in-circ"}, {}),
            "roll during a hold": pan({"roll": 0}, {"interpolation": "step"}, {}, {"roll": 30}),
            "roll across rests": pan({"roll": -9}, {}, {"roll": 10}, {}, interpolation="ease", closed=True),
            "pacing skips a hold": skips_hold,
        }.items():
            for fastest in (False, True):
                with self.subTest(name, fastest=fastest):
                    step = {"op": "limit", "acceleration": 4, "angular_speed": 0.3, "fastest": fastest}
                    self.check_limits("camera", self.edited("camera", camera, step), step)

    def test_what_slows_or_stays_is_said(self) -> None:
        def warnings(track: Any, step: Any = RIG) -> str:
            return " ".join(warning["detail"] for warning in self.edit("track", track, step)["warnings"])

        self.assertIn("jump at time 0.7", warnings(TRACKS["step"]))
        self.assertEqual(warnings(TRACKS["cut"]), "")
        self.assertIn("'smooth'", warnings(baked(2, 0.01, value=lambda t: [t, 0, 0])))
        self.assertEqual(warnings(baked(4, value=lambda t: [math.cos(t), math.sin(t), 0])), "")
        self.assertIn("no fastest timing", warnings(TRACKS["constant"], RIG | {"fastest": True}))

    def test_a_step_that_cannot_be_done_points_at_its_field(self) -> None:
        self.refuses("track", LINE, {"op": "limit"}, "speed", "at least one")
        for field in ("speed", "acceleration", "jerk", "tolerance"):
            for value in (0, -1, "2", 1e-200):
                self.refuses("track", LINE, RIG | {field: value}, field)
        self.refuses("track", LINE, RIG | {"fastest": "yes"}, "fastest")
        self.refuses("track", LINE, {"op": "limit", "angular_speed": 1}, "angular_speed", "does not turn")
        self.refuses("track", TRACKS["slerp"], {"op": "limit", "jerk": 1}, "jerk", "angular_speed")
        self.refuses("track", TRACKS["spline"], RIG | {"tolerance": 1e-30}, "tolerance", "aise")
        step = {"op": "limit", "angular_speed": 1}
        self.refuses("camera", camera_through([-5, 4, 0], [6, 4, 0], target=[0, 0, 0]), step, "angular_speed",
                     "horizon")
        self.refuses("camera", camera_through([0, 0, 0], [5, 0, 0], [0, 0, 0]), step, "angular_speed",
                     "turns back")
