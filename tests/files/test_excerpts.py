"""What every export shares: the part that is wanted, the lens, and a warning for whatever is lost."""

import json
import math
import urllib.error
import urllib.request

from support import ServerCase, distance_apart

KEYS = [{"frame": 1001 + 10 * i, "position": [i, i * i, 5]} for i in range(3)]
LATE = {"fps": 24, "target": [0, 0, -9], "keys": KEYS}
CAMERA_FORMATS = ("glb", "gltf", "csv", "chan", "nerfstudio", "json")


class ExportCase(ServerCase):
    def exported(self, path: str, **query: object) -> bytes:
        reply = self.ok("GET", path + "/export", **query)
        self.said = {
            one["code"]: one["detail"] for one in json.loads(reply.headers["Keyrail-Warnings"] or "[]")
        }
        self.all_said = reply.headers["Keyrail-Warnings"] or ""
        return reply.body


class Excerpts(ExportCase):
    def test_a_part_starts_where_and_when_it_is_told(self) -> None:
        path = self.put("cameras", LATE)
        part = {"from": 1005 / 24, "to": 1017 / 24}
        wanted = self.samples(path, count=4, **part)["position"]
        for name in CAMERA_FORMATS:
            with self.subTest(name):
                file = self.exported(path, format=name, start=0, origin="1,2,3", **part)
                self.assertEqual(self.said.keys() - {"tangents"}, set())
                back = self.samples(self.imported(file), count=4, space="gltf")
                self.assertLess(distance_apart(back["time"], [0, 1 / 6, 1 / 3, 0.5]), 1e-6)
                moved = [[x + 1, y + 2, z + 3] for x, y, z in back["position"]]
                self.assertLess(distance_apart(moved, wanted), 1e-4)

    def test_a_track_can_be_cut_or_lapped(self) -> None:
        for values, kind in (
            ([[0, 0, 0], [1, 2, 3], [5, 0, 1]], {}), ([[0, 0, 0, 1], [0, 0.6, 0, 0.8]], {"kind": "rotation"})
        ):
            path = self.put("tracks", {"after": "ping-pong", "keys": [{"value": v} for v in values]} | kind)
            part = {"from": 0.5, "to": 3.25}
            back = self.imported(self.exported(path, format="glb", start=0, **part))
            got, wanted = self.samples(back, count=23), self.samples(path, count=23, **part)
            self.assertLess(distance_apart(got["value"], wanted["value"]), 1e-4)

    def test_a_late_clip_and_calendar_times_are_said(self) -> None:
        self.exported(self.put("cameras", LATE), format="glb")
        self.assertIn("start=0", self.said["late_start"])
        dated = self.put(
            "cameras", {"keys": [{"time": 1.3e9 + t, "position": [t, 0, 0]} for t in (0.25, 1.25)]}
        )
        rows = self.exported(dated, format="chan").decode().splitlines()
        self.assertEqual([row.split()[:2] for row in (rows[0], rows[-1])], [["0", "0.25"], ["24", "1.25"]])
        self.assertIn("1300000000.25", self.said["shifted"])
        self.assertIn("startTimeCode = 0", self.exported(dated, format="usda").decode())

    def test_count_and_size(self) -> None:
        path = self.put("cameras", LATE)
        file = json.loads(self.exported(path, format="nerfstudio", count=49, width=832))
        self.assertEqual(
            (len(file["camera_path"]), file["render_width"], file["render_height"]), (49, 832, 468)
        )
        self.assertEqual(file["camera_path"][-1]["camera_to_world"], file["keyframes"][-1]["matrix"])
        self.assertEqual(len(self.exported(path, format="chan", count=7).splitlines()), 7)
        self.exported(path, format="nerfstudio", width=500, height=500)
        self.assertIn("aspect", self.said["assumed"])
        for query in ({"count": 3, "fps": 24}, {"origin": "1,2"}, {"from": 50, "to": 49}):
            self.assertEqual(self.send("GET", path + "/export", format="chan", **query).status, 400)

    def test_a_step_is_kept_or_said_and_stays_on_its_frame(self) -> None:
        path = self.put("cameras", LATE | {"interpolation": "step"})
        for name, is_said in (("glb", False), ("usda", False), ("csv", True), ("chan", True)):
            file = self.exported(path, format=name, start=0)
            self.assertEqual("blended_jump" in self.said, is_said, name)
        self.assertEqual([row.split()[1] for row in file.splitlines()], [b"0"] * 10 + [b"1"] * 10 + [b"2"])

    def test_a_nerfstudio_path_keeps_what_a_camera_has_no_place_for(self) -> None:
        matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]
        frames = [{"camera_to_world": matrix, "fov": 50, "render_time": t} for t in (0, 0.5, 0.25)]
        kept = {
            "render_width": 641, "render_height": 901, "camera_type": "fisheye",
            "crop": {"crop_scale": [1, 2, 3]}
        }
        path = self.imported({"camera_path": frames, "fps": 1} | kept)
        file = json.loads(self.exported(path, format="nerfstudio", fps=2, **{"from": 1}))
        self.assertEqual({name: file[name] for name in kept}, kept)
        self.assertEqual([frame["render_time"] for frame in file["camera_path"]], [0.5, 0.375, 0.25])


class Lenses(ExportCase):
    def camera(self, first: dict, last: dict, **constants: object) -> str:
        keys = [{"position": [0, 0, 5]} | first, {"position": [1, 0, 5]} | last]
        return self.put("cameras", {"rotation": [0, 0, 0, 1], "keys": keys} | constants)

    def test_an_orthographic_zoom_goes_through_gltf_and_csv(self) -> None:
        path = self.camera({"ortho_height": 200}, {"ortho_height": 800}, space="unreal", aspect=2)
        wanted = self.samples(path, count=5, fields="projection", space="gltf")["projection"]
        for name, query in (("glb", {}), ("csv", {"space": "unreal", "aspect": 2})):
            back = self.imported(self.exported(path, format=name), **query)
            got = self.samples(back, count=5, fields="projection", space="gltf")["projection"]
            self.assertLess(distance_apart(got, wanted), 1e-5, name)

    def test_each_channel_is_kept_or_said(self) -> None:
        for channel, value in (
            ("shift", [0.1, -0.2]), ("f_stop", 8), ("focus_distance", 3), ("ortho_height", 4)
        ):
            path = self.camera({channel: value}, {channel: value})
            for name in CAMERA_FORMATS:
                with self.subTest(channel=channel, format=name):
                    back = self.imported(self.exported(path, format=name))
                    is_kept = self.samples(back, at=0, fields=channel)[channel] == [value]
                    self.assertNotEqual(is_kept, channel in self.all_said)

    def test_a_chan_takes_its_lens_in_three_ways(self) -> None:
        path = self.camera({"fov": 30}, {"fov": 30})
        width = 2 * math.tan(math.radians(15)) * 16 / 9
        for query, number in (
            ({"lens": "horizontal_fov"}, 2 * math.degrees(math.atan(width / 2))),
            ({"lens": "focal_length", "sensor_width": 36}, 36 / width),
        ):
            file = self.exported(path, format="chan", **query)
            self.assertAlmostEqual(float(file.split()[7]), number)
            self.assertAlmostEqual(self.samples(self.imported(file, **query), at=0)["fov"][0], 30)


class Keeping(ExportCase):
    def status(self, file: bytes, prefix: str, **headers: str) -> int:
        request = urllib.request.Request(f"{self.url}/v1/import?prefix={prefix}", file)
        for name, value in headers.items():
            request.add_header(name.replace("_", "-"), value)
        try:
            with urllib.request.urlopen(request, timeout=60) as reply:
                self.replaced = json.load(reply)["replaced"]
                return reply.status
        except urllib.error.HTTPError as error:
            with error:
                return error.status

    def test_preconditions_cover_every_document_of_a_file(self) -> None:
        scene = self.exported(self.put("cameras", LATE | {"name": "c"}), format="glb")
        self.ok("PUT", "tracks/p.c.c.rotation", {"keys": [{"value": 1}]})
        tag = self.ok("GET", "tracks/p.c.c.rotation").headers["ETag"]
        self.assertEqual(self.status(scene, "p", If_None_Match="*"), 412)
        self.assertEqual(self.status(scene, "p", If_Match=tag), 412)
        self.assertEqual(self.ok("GET", "cameras", prefix="p.").json["items"], [])
        self.assertEqual(self.status(b"0,1", "p.c.c.rotation", If_Match=tag), 201)
        self.assertEqual(self.status(b"0,1", "p.c.c.rotation", If_Match=tag), 412)
        self.assertEqual((self.status(scene, "p"), self.replaced), (201, ["p.c.c.rotation"]))

    def test_a_scale_stays_a_scale_when_meta_grows(self) -> None:
        track = self.put("tracks", {"keys": [{"value": [1, 1, 1]}, {"value": [2, 2, 2]}]})
        document = self.ok("GET", self.imported(self.exported(track, format="glb", property="scale"))).json
        meta = {"by": "Sam", "gltf": document["meta"]["gltf"] | {"take": 2}, "note": "x"}
        file = json.loads(
            self.exported(self.put("tracks", {"keys": document["keys"], "meta": meta}), format="gltf")
        )
        self.assertEqual(file["animations"][0]["channels"][0]["target"]["path"], "scale")
