"""What each format holds, and that importing it gives the motion back."""

import math
from typing import Any

from gallery import CAMERAS, POSES, TRACKS, keys
from support import ServerCase, degrees_apart, distance_apart, gap

TIMES = ",".join(str(0.0173 * i) for i in range(-10, 250))


class Gltf(ServerCase):
    def samplers(self, path: str, **query: Any) -> list[tuple[str, int]]:
        file = self.ok("GET", path + "/export", format="gltf", **query).json
        samplers = file["animations"][0]["samplers"]
        return [(one["interpolation"], file["accessors"][one["input"]]["count"]) for one in samplers]

    def test_round_trips_stay_within_the_error_that_is_reported(self) -> None:
        for collection, gallery, space in (("tracks", TRACKS, {}), ("cameras", CAMERAS, {"space": "gltf"})):
            for name, document in gallery.items():
                path = self.put(collection, document)
                wanted = self.samples(path, at=TIMES, **space)
                for query in ({"format": "glb"}, {"format": "gltf", "interpolation": "linear"}):
                    with self.subTest(name, **query):
                        file = self.ok("GET", path + "/export", tolerance=1e-3, **query)
                        error = gap(document, wanted, self.samples(self.imported(file.body), at=TIMES))
                        self.assertLess(error, 1e-3)
                        self.assertLess(error, float(file.headers["Keyrail-Max-Error"]) + 2e-5)

    def test_keys_stay_keys(self) -> None:
        wanted = {
            "constant": ("STEP", 1),
            "step": ("STEP", 5),
            "linear": ("LINEAR", 5),
            "cut": ("CUBICSPLINE", 6),
        }
        wanted |= {"spline": ("CUBICSPLINE", 5), "slerp": ("LINEAR", 5), "turn-steps": ("STEP", 5)}
        for name, sampler in wanted.items():
            self.assertEqual(self.samplers(self.put("tracks", TRACKS[name])), [sampler], name)
        self.assertEqual(self.samplers(self.put("cameras", CAMERAS["keyed"])), [("LINEAR", 5)] * 2)

    def test_a_cut_comes_back_as_a_cut_on_time(self) -> None:
        back = self.imported(self.ok("GET", self.put("tracks", TRACKS["cut"]) + "/export", format="glb").body)
        self.assertEqual([key.get("cut", False) for key in self.ok("GET", back).json["keys"]].count(True), 1)
        self.assertLess(distance_apart(self.samples(back, at=0.7)["value"], [[1, 5, -3]]), 1e-6)

    def test_negative_and_calendar_times_are_shifted_and_restored(self) -> None:
        for times in ([-2, 1], [1.7e9, 1.7e9 + 0.5]):
            path = self.put("tracks", {"keys": [{"time": time, "value": i} for i, time in enumerate(times)]})
            file = self.ok("GET", path + "/export", format="gltf")
            self.assertIn("shifted", file.headers["Keyrail-Warnings"])
            self.assertEqual(self.samples(self.imported(file.body), count=2)["time"], times)

    def test_what_floats_cannot_hold_is_said(self) -> None:
        far = self.put("tracks", {"keys": keys("value", [1e6 + 0.03, 1e6 + 1.03])})
        self.assertIn("imprecise", self.ok("GET", far + "/export", format="glb").headers["Keyrail-Warnings"])
        huge = self.put("tracks", {"keys": keys("value", [0, 1e60])})
        self.assertEqual(self.send("GET", huge + "/export", format="glb").json["code"], "overflow")

    def test_late_keys_take_the_values_of_their_rounded_times(self) -> None:
        late = [{"time": 600 + i / 30, "value": [i / 3, math.sin(i / 30), 0]} for i in range(61)]
        path = self.put("tracks", {"keys": late})
        file = self.ok("GET", path + "/export", format="glb")
        wanted, found = (self.samples(one, count=999, to=602) for one in (path, self.imported(file.body)))
        self.assertLess(distance_apart(wanted["value"], found["value"]), 2e-5)

    def test_a_scale_goes_back_as_a_scale(self) -> None:
        first = self.ok(
            "GET", self.put("tracks", TRACKS["linear"]) + "/export", format="glb", property="scale"
        )
        second = self.ok("GET", self.imported(first.body) + "/export", format="gltf").json
        self.assertEqual(second["animations"][0]["channels"][0]["target"]["path"], "scale")


class Frames(ServerCase):
    def test_round_trips_are_exact_on_frames(self) -> None:
        frames = ",".join(str(frame / 24) for frame in range(98))
        for name, document in CAMERAS.items():
            path = self.put("cameras", document)
            wanted = self.samples(path, at=frames, space="gltf")
            for kind, query in (("chan", {}), ("nerfstudio", {}), ("csv", {"space": "gltf"})):
                with self.subTest(name, format=kind):
                    back = self.imported(self.ok("GET", path + "/export", format=kind, **query).body)
                    self.assertLess(gap(document, wanted, self.samples(back, at=frames, space="gltf")), 1e-9)

    def test_a_tracks_csv_comes_back_in_its_shape(self) -> None:
        for name, document in TRACKS.items():
            with self.subTest(name):
                path = self.put("tracks", document)
                back = self.imported(self.ok("GET", path + "/samples", format="csv", count=9).body)
                self.assertLess(gap(document, self.samples(path, count=9), self.samples(back, count=9)), 1e-9)
                self.assertEqual(self.ok("GET", back).json.get("kind"), document.get("kind"))

    def test_the_last_frame_is_never_lost(self) -> None:
        path = self.put("cameras", CAMERAS["keyed"] | {"after": "loop"})
        for kind in ("chan", "nerfstudio", "csv"):
            for fps in (1, 24, 29.97, 30):
                with self.subTest(kind, fps=fps):
                    file = self.ok("GET", path + "/export", format=kind, fps=fps).body
                    end = self.samples(self.imported(file, fps=fps), count=2, space="gltf")["position"][-1]
                    self.assertLess(math.dist(end, POSES[-1]["position"]), 1e-9)

    def test_an_end_on_a_frame_adds_none(self) -> None:
        path = self.put("cameras", CAMERAS["keyed"])
        rows = self.ok("GET", path + "/export", format="chan", fps=30).body.splitlines()
        self.assertEqual([int(row.split()[0]) for row in rows], list(range(124)))

    def test_angles_do_not_jump(self) -> None:
        turns = [pose | {"euler": [170 * i, 100 * i, 0]} for i, pose in enumerate(POSES)]
        path = self.put("cameras", {"interpolation": "linear", "euler_order": "zxy", "keys": turns})
        rows = self.ok("GET", path + "/export", format="chan").body.splitlines()
        angles = [[float(cell) for cell in row.split()[4:7]] for row in rows]
        self.assertLess(distance_apart(angles[:-1], angles[1:]), 15)
        self.assertLess(math.dist(angles[-1], [680, 400, 0]), 1e-6)

    def test_a_chan_keeps_its_space_and_order(self) -> None:
        path = self.put("cameras", CAMERAS["ride"])
        for query in ({"space": "blender", "euler_order": "xyz"}, {"space": "unreal"}):
            back = self.imported(self.ok("GET", path + "/export", format="chan", **query).body, **query)
            wanted, found = (self.samples(one, at="0,1,2", space="gltf") for one in (path, back))
            self.assertLess(degrees_apart(wanted["rotation"], found["rotation"]), 1e-9)


class Replies(ServerCase):
    def test_a_download_is_named_by_its_id_and_a_name_stays_text(self) -> None:
        name = 'A "b"\r\nSet-Cookie: c'
        self.ok("PUT", "cameras/take.1", CAMERAS["keyed"] | {"name": name})
        usda = self.ok("GET", "cameras/take.1/export", format="usda")
        self.assertEqual(usda.headers["Content-Disposition"], 'attachment; filename="take.1.usda"')
        self.assertIn(b'def Xform "A__b___Set_Cookie__c"', usda.body)
        self.assertEqual(
            self.ok("GET", "cameras/take.1/export", format="gltf").json["nodes"][0]["name"], name
        )

    def test_refusals_name_the_parameter(self) -> None:
        track, camera = self.put("tracks", TRACKS["bounce"]), self.put("cameras", CAMERAS["orbit"])
        for path, query, parameter in (
            (track, {}, "format"),
            (track, {"format": "chan"}, "format"),
            (track, {"format": "glb", "property": "rotation"}, "property"),
            (track, {"format": "glb", "interpolation": "linear", "tolerance": 1e-13}, "tolerance"),
            (camera, {"format": "chan", "fps": 1e9}, "fps"),
            (camera, {"format": "usda", "space": "unity"}, "space"),
        ):
            reply = self.send("GET", path + "/export", **query)
            self.assertEqual((reply.status, reply.json["parameter"]), (400, parameter))
