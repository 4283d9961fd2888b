"""What works on a keyed camera works on one that follows, shakes and cuts."""

import bisect
import json
import math
import subprocess
import tempfile
from pathlib import Path

from support import BINARY, CAMERAS, TRACKS, RigCase, degrees_apart, distance_apart, gap

# Each cut of "film", and just before it.
TIMES = sorted({n / 16 for n in range(105)} | {1.5 - 1e-4, 5.5 - 1e-4})


def played(channel, time):
    """A channel of `segments`, as a client plays it."""
    knots = channel["time"]
    index = min(max(bisect.bisect_right(knots, time) - 1, 0), len(knots) - 2)
    u = min(max((time - knots[index]) / (knots[index + 1] - knots[index]), 0), 1)
    weights = [math.comb(3, k) * u**k * (1 - u) ** (3 - k) for k in range(4)]
    points = [point if isinstance(point, list) else [point] for point in channel["points"][index]]
    return [sum(w * x for w, x in zip(weights, axis)) for axis in zip(*points)]


class Everywhere(RigCase):
    def test_segments_keep_the_shake_and_the_cuts(self):
        for camera, times in (("cameras/film", TIMES), ("cameras/chase", [t for t in TIMES if 1 <= t <= 5])):
            segments = self.ok("GET", camera + "/segments", tolerance=1e-3).json
            local = {
                name: [played(segments[name], t) for t in times] for name in ("position", "rotation", "fov")
            }
            self.assertLessEqual(gap({}, local, self.at(camera, times)), 1e-3)

    def test_a_gltf_keeps_them(self):
        back = self.imported(self.ok("GET", "cameras/film/export", format="glb", tolerance=1e-3).body)
        self.assertLessEqual(gap({}, self.at(back, TIMES), self.at("cameras/film", TIMES)), 2e-3)

    def test_files_of_frames_keep_them_on_each_frame(self):
        times = [frame / 24 for frame in range(157)]
        for name in ("fbx", "usda", "csv"):
            with self.subTest(name):
                back = self.imported(self.ok("GET", "cameras/film/export", format=name, fps=24).body)
                got = self.at(back, times, space="gltf")
                self.assertLess(gap({}, got, self.at("cameras/film", times)), 2e-3)

    def test_every_other_format_can_be_written(self):
        for name in "gltf chan nerfstudio tum kitti colmap transforms 3dgs realestate10k".split():
            for camera in ("film", "chase"):
                self.assertGreater(
                    len(self.ok("GET", f"cameras/{camera}/export", format=name).body), 1000, name
                )

    def test_reduce_makes_a_camera_stand_alone(self):
        step = {"op": "reduce", "tolerance": 1e-3, "angle_tolerance": 1e-3}
        film = self.camera(CAMERAS["film"])
        self.ok("POST", f"cameras/{film}/edit", {"steps": [step]})
        self.assertNotIn("shots", self.ok("GET", f"cameras/{film}").json)
        self.assertLessEqual(gap({}, self.at(f"cameras/{film}", TIMES), self.at("cameras/film", TIMES)), 1e-3)
        alone = self.ok("POST", "edit/camera", {"document": CAMERAS["chase"], "steps": [step]}).json[
            "document"
        ]
        self.assertNotRegex(json.dumps(alone), "follow|shake|screen")
        times = [t for t in TIMES if 1 <= t <= 5]
        self.assertLessEqual(gap({}, self.at(alone, times), self.at("cameras/chase", times)), 1e-3)

    def test_reduce_turns_a_shake_into_keys_though_that_takes_more(self):
        shaking = CAMERAS["wide"] | {"shake": "handheld"}
        step = {"op": "reduce", "tolerance": 1e-3, "angle_tolerance": 1e-3}
        keyed = self.ok("POST", "edit/camera", {"document": shaking, "steps": [step]}).json["document"]
        self.assertNotIn("shake", keyed)
        self.assertLessEqual(gap({}, self.at(keyed, TIMES[:60]), self.at(shaking, TIMES[:60])), 1e-3)

    def test_steps_that_need_keys_say_so(self):
        for camera in ("film", "chase"):
            reply = self.send("POST", f"cameras/{camera}/edit", {"steps": [{"op": "reverse"}]})
            self.assertEqual((reply.status, reply.json["code"]), (422, "not_keyed"))
            self.assertIn("reduce", reply.json["detail"])

    def test_an_edit_keeps_the_screen_and_leaves_the_shake_as_a_layer(self):
        screen = {"keys": [{"time": 0, "value": [0.5, 0]}, {"time": 4, "value": [-0.5, 0.2]}]}
        framed = CAMERAS["wide"] | {"screen": screen}
        for step, times in (({"op": "reverse"}, [3, 1]), ({"op": "trim", "from": 1, "to": 3}, [1, 3])):
            edited = self.ok(
                "POST", "edit/camera", {"document": framed | {"shake": "walking"}, "steps": [step]}
            ).json
            self.assertEqual(edited["document"].pop("shake"), "walking")
            self.assertLess(gap({}, self.at(edited["document"], times), self.at(framed, [1, 3])), 1e-9)

    def test_lens_keys_can_be_edited_on_a_camera_that_follows(self):
        path = "cameras/" + self.camera({"position": {"follow": "hero", "damping": 1}})
        before = self.at(path, [1, 5])["position"]
        self.ok("POST", path + "/keys", [{"time": 1, "fov": 20}, {"time": 5, "fov": 40}])
        got = self.at(path, [1, 5])
        self.assertEqual((got["fov"], got["position"]), ([20, 40], before))
        refused = self.send("POST", path + "/keys", [{"time": 1, "position": [0, 0, 0]}])
        self.assertEqual((refused.status, refused.json["code"]), (422, "conflicting_fields"))

    def test_a_report_measures_each_shot_and_no_jump_between_them(self):
        report = self.ok("GET", "cameras/film/report").json
        got = self.samples("cameras/film", fps=2000, fields="position,speed,angular_velocity,shot")
        steps = [math.dist(a, b) for a, b in zip(got["position"], got["position"][1:])]
        self.assertAlmostEqual(report["length"], sum(step for step in steps if step < 1), delta=0.02)
        self.assertAlmostEqual(report["peaks"]["speed"]["value"], max(got["speed"]), delta=0.01)
        turning = max(math.hypot(*row) for row in got["angular_velocity"])
        self.assertAlmostEqual(report["peaks"]["angular_speed"]["value"], turning, delta=0.01)
        self.assertEqual([joint["time"] for joint in report["joints"] if joint["parametric"] < 0], [1.5, 5.5])

    def test_velocities_are_those_of_the_samples(self):
        times, h = [0.7, 1.9, 2.8, 3.3, 4.1, 6.2], 1e-5
        now = self.at("cameras/film", times, "velocity,acceleration,angular_velocity")
        before, after = (
            self.at("cameras/film", [t + d for t in times], "position,velocity,rotation") for d in (-h, h)
        )
        for rate, of, error in (("velocity", "position", 1e-5), ("acceleration", "velocity", 1e-3)):
            slopes = [[(y - x) / (2 * h) for x, y in zip(a, b)] for a, b in zip(before[of], after[of])]
            self.assertLess(distance_apart(now[rate], slopes), error, rate)
        for row, a, b in zip(now["angular_velocity"], before["rotation"], after["rotation"]):
            self.assertAlmostEqual(
                math.hypot(*row), math.radians(degrees_apart([a], [b])) / (2 * h), delta=1e-5
            )

    def test_clearance_ignores_a_wall_that_only_a_cut_passes(self):
        wall = "v 0 -99 -99\nv 0 99 -99\nv 0 0 99\nf 1 2 3\n"
        surface = self.imported(wall, format="obj").split("/")[1]
        left, right = (self.camera({"position": [x, 0, 0], "shake": {"position": 0.01}}) for x in (-2, 3))
        shots = [{"camera": left, "to": 1}, {"camera": right, "to": 1}]
        cut = self.ok("GET", f"cameras/{self.camera({'shots': shots})}/report", surface=surface).json
        self.assertAlmostEqual(cut["clearance"]["gap"], 1.98, delta=0.02)
        shots[1]["blend"] = 0.5
        blended = self.ok("GET", f"cameras/{self.camera({'shots': shots})}/report", surface=surface).json
        self.assertIn("collision", [warning["code"] for warning in blended["warnings"]])

    def test_it_can_be_plotted_and_searched(self):
        self.assertIn(b"<svg", self.ok("GET", "cameras/film/plot").body)
        point = self.at("cameras/film", [2.1], "position")["position"][0]
        closest = self.ok("GET", "cameras/film/closest", point=",".join(map(str, point))).json
        self.assertAlmostEqual(closest["time"], 2.1, places=6)

    def test_the_command_line_finds_references_beside_its_input(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name, document in (TRACKS | CAMERAS).items():
            (folder / f"{name}.json").write_text(json.dumps(document), encoding="utf-8-sig")

        def run():
            command = [BINARY, "sample", folder / "film.json", "--fps", "4", "--format", "json"]
            return subprocess.run(command, capture_output=True, text=True, timeout=60)

        self.assertEqual(
            json.loads(run().stdout)["rotation"], self.samples("cameras/film", fps=4)["rotation"]
        )
        (folder / "wide.json").write_text(json.dumps({"shots": [{"camera": "film"}]}))
        self.assertIn("its own shot", run().stderr)
        (folder / "wide.json").unlink()
        missing = run()
        self.assertEqual(missing.returncode, 1)
        self.assertIn("wide.json", missing.stderr)
