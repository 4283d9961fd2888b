"""Pose files: TUM, KITTI, COLMAP, transforms.json, 3DGS and RealEstate10K."""

import io
import json
import math
import struct
import zipfile

from colmap_files import cameras_binary, cameras_text, images_binary, images_text, zipped
from support import ServerCase, degrees_apart, distance_apart

SHOT = {
    "space": "unreal",
    "target": [100, 50, 20],
    "roll": 10,
    "aspect": 1.5,
    "keys": [
        {"time": 0, "position": [-800, 100, 150], "fov": 50, "shift": [0.1, -0.05]},
        {"time": 1, "position": [-300, 600, 400], "fov": 30, "shift": [0, 0.2]},
        {"time": 2, "position": [500, 300, 100], "fov": 40, "shift": [0, 0]},
    ],
}
IDENTITY = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]


def times_matrix(matrix: list[float], point: list[float]) -> list[float]:
    return [sum(matrix[4 * column + row] * point[column] for column in range(4)) for row in range(4)]


class Exports(ServerCase):
    def test_every_format_comes_back_with_what_it_holds_and_says_what_it_does_not(self) -> None:
        path = self.put("cameras", SHOT)
        query = {"at": "0,0.5,1.5,2", "space": "gltf", "fields": "position,rotation,fov,shift"}
        wanted = self.samples(path, **query)
        for name, lost in {
            "tum": {"fov", "shift"},
            "kitti": {"fov", "shift"},
            "3dgs": {"shift"},
            "colmap": set(),
            "transforms": set(),
            "realestate10k": set(),
        }.items():
            with self.subTest(name):
                reply = self.ok("GET", path + "/export", format=name)
                imported = self.ok("POST", "import", reply.body, prefix=name).json
                self.assertEqual(imported["format"], name)
                got = self.samples(f"cameras/{name}", **query)
                self.assertLess(distance_apart(got["position"], wanted["position"]), 1e-9)
                self.assertLess(degrees_apart(got["rotation"], wanted["rotation"]), 1e-6)
                for channel in ("fov", "shift"):
                    self.assertEqual(distance_apart(got[channel], wanted[channel]) > 1e-9, channel in lost)
                    self.assertEqual(channel in (reply.headers["Keyrail-Warnings"] or ""), channel in lost)

    def test_a_point_lands_on_the_same_pixel_by_opencvs_formulas(self) -> None:
        path = self.put("cameras", SHOT)
        row = self.ok("GET", path + "/export", format="realestate10k").body.splitlines()[1]
        _, fx, fy, cx, cy, _, _, *matrix = map(float, row.split())
        x, y, z = (sum(a * b for a, b in zip(matrix[4 * i:], (1, -2, -3, 1))) for i in range(3))
        own = self.samples(path, at=0, space="gltf", fields="view,projection")
        clip = times_matrix(own["projection"][0], times_matrix(own["view"][0], [1, 2, 3, 1]))
        self.assertAlmostEqual(fx * x / z + cx, (1 + clip[0] / clip[3]) / 2)
        self.assertAlmostEqual(fy * y / z + cy, (1 - clip[1] / clip[3]) / 2)

    def test_names_and_pixels_survive_a_conversion(self) -> None:
        path = self.imported(zipped({"images.txt": images_text(), "cameras.txt": cameras_text()}), fps=5)
        file = self.ok("GET", path + "/export", format="transforms").json
        self.assertEqual(
            [frame["file_path"] for frame in file["frames"]], ["a 100.jpg", "b_9.jpg", "b_10.jpg"]
        )
        last = file["frames"][2]
        numbers = [file["w"], file["h"], last["fl_x"], last["fl_y"], last["cx"], last["cy"]]
        self.assertLess(distance_apart(numbers, [200, 100, 100, 100, 80, 60]), 1e-9)
        body = self.ok("GET", path + "/export", format="colmap", count=7).body
        with zipfile.ZipFile(io.BytesIO(body)) as archive:
            self.assertEqual(archive.namelist(), ["cameras.txt", "images.txt", "points3D.txt"])
            self.assertIn(b" frame_00007.png\n\n", archive.read("images.txt"))

    def test_calendar_times_stay_in_a_tum_file(self) -> None:
        path = self.imported("1305031102.25 0 0 0 0 0 0 1\n1305031103.25 1 0 0 0 0 0 1")
        rows = self.ok("GET", path + "/export", format="tum", count=3).body.decode().splitlines()[1:]
        self.assertEqual(
            [row.split()[0] for row in rows], ["1305031102.25", "1305031102.75", "1305031103.25"]
        )


class Rows(ServerCase):
    def format_of(self, file: str, **query: str) -> str:
        return self.ok("POST", "import", file, prefix="told", **query).json["format"]

    def test_tables_are_told_apart(self) -> None:
        matrix = "1 0 0 5 0 1 0 6 0 0 1 7"
        for file, name in (
            ("1 0 0 5 0 0.6 0 0.8\n2 1 0 5 0 0.6 0 0.8", "tum"),
            ("0.5,0,0,5,0,0.71,0,0.71", "tum"),
            ("# timestamp(s) tx ty tz qx qy qz qw Pr11 Pr12\n0.5 0 0 5 0 0 0 1 9 9", "tum"),
            ("1 0 0 5 0 10 0 40\n2 1 0 5 0 11 0 40", "chan"),
            ("1 0 0 1 0 0 0\n2 1 0 1 0 0 0", "chan"),
            ("# time x y z qw qx qy qz\n0.5 0 0 5 1 0 0 0", "csv"),
            ("time,x,y,z,qx,qy,qz,qw\n0.5,0,0,5,0,0,0,1", "csv"),
            (f"{matrix}\n{matrix}", "kitti"),
            (f"0.1 {matrix} 0 0 0 1", "kitti"),
            (" ".join(map(str, range(13))), "csv"),
            (f"\n0 0.5 0.9 0.5 0.5 0 0 {matrix}\n0 0.5 0.9 0.5 0.5 0 0 {matrix}", "realestate10k"),
        ):
            with self.subTest(file):
                self.assertEqual(self.format_of(file), name)
        self.assertEqual(self.format_of("0.5 0 0 5 1 0 0 0", columns="time,x,y,z,qw,qx,qy,qz"), "csv")

    def test_a_bad_row_is_refused_with_its_line(self) -> None:
        good = "1.5 0 0 5 0 0 0 1\n2.5 0 0 5 0 0 0 1\n"
        self.refused(good + "3.5 0 0 0 0 0 0 0", "zero_quaternion", "Line 3")
        self.refused(good + "3.5 0 0 5 0 0", "bad_cell", "Line 3")
        self.refused(good + "2.5 1 0 5 0 0 0 1", "duplicate_time", "repeats")
        self.refused("1403636579763555584 0 0 5 0 0 0 1", "ambiguous_file", "ns")
        self.refused("1 0 0 5 0 1 0 6 0 0 -1 7", "bad_cell", "mirrored", format="kitti")
        self.refused("0 500 500 320 240 0 0 1 0 0 5 0 1 0 6 0 0 1 7", "bad_cell", "shares")
        for name in ("tum", "kitti", "realestate10k"):
            self.refused("1 2 3", "bad_cell", "3 numbers", format=name)


class Colmap(ServerCase):
    def test_every_way_of_saving_gives_the_same_poses(self) -> None:
        for name, file in {
            "text": images_text(),
            "no points": images_text("\n"),
            "no lines for points": images_text(""),
            "long lines": images_text("1.5 2.5 -1 " * 20_000 + "\n"),
            "from Windows": images_text().replace("\n", "\r\n").encode("utf-16"),
            "binary": images_binary(),
            "zipped": zipped(
                {"__MACOSX/._images.txt": b"\0", "scan\\sparse\\images.bin": images_binary(9000)}
            ),
        }.items():
            with self.subTest(name):
                positions = self.samples(self.imported(file), fps=24)["position"]
                self.assertEqual(positions, [[0, 0, 0], [1, 0, 0], [2, 0, 0]])
                self.assertIn("no cameras file", self.warnings)

    def test_the_cameras_file_gives_the_lens(self) -> None:
        for files in (
            {"images.txt": images_text(), "cameras.txt": cameras_text()},
            {"0/images.bin": images_binary(), "0/cameras.bin": cameras_binary(), "1/images.bin": b""},
        ):
            lens = self.samples(self.imported(zipped(files)), count=2, fields="fov,shift")
            self.assertLess(distance_apart(lens["fov"], [90, math.degrees(2 * math.atan(0.5))]), 1e-9)
            self.assertLess(distance_apart(lens["shift"], [[0, 0], [0.1, 0.1]]), 1e-9)
            self.assertIn("SIMPLE_RADIAL", self.warnings)
            self.assertEqual("several models" in self.warnings, len(files) == 3)

    def test_damaged_and_oversized_models_are_refused(self) -> None:
        self.refused(images_binary()[:-5], "bad_file", "cut off")
        self.refused(struct.pack("<Q", 2**31) + images_binary()[8:], "bad_file", "cut off")
        self.refused(images_text() + "9 1 0 0 0 1", "bad_file", "line 7")
        self.refused(zipped({"images.txt": images_text(), "cameras.txt": ""}), "bad_file", "lacks")
        self.refused(zipped({"images.txt": images_text()})[:-30], "unknown_format", "cut off")
        self.refused(zipped({"images.txt": "\n" * 30_000_000}), "too_much", "unpack")
        whole = bytearray(zipped({"images.txt": images_text() * 50}))
        size = whole.rindex(b"PK\1\2") + 24
        for claim, code in ((2**32 - 2, "too_much"), (10, "bad_file")):
            whole[size:size + 4] = struct.pack("<I", claim)
            self.refused(bytes(whole), code)
        self.refused(
            "# Camera list with one line of data per camera:\n" + cameras_text(), "unknown_format", "Zip"
        )


class Transforms(ServerCase):
    def test_each_way_of_giving_the_lens(self) -> None:
        frames = [{"transform_matrix": IDENTITY}]
        for lens, query in (
            ({"w": 200, "h": 100, "fl_x": 100}, {}),
            ({"cx": 100, "cy": 50, "fl_x": 100, "fl_y": 100}, {}),
            ({"w": 100, "h": 100, "fl_x": 50, "fl_y": 100}, {}),
            ({"camera_angle_x": math.pi / 2, "camera_angle_y": 2 * math.atan(0.5)}, {}),
            ({"camera_angle_x": math.pi / 2}, {"aspect": 2}),
        ):
            with self.subTest(lens):
                got = self.samples(
                    self.imported(lens | {"frames": frames}, **query), at=0, fields="projection"
                )
                self.assertLess(distance_apart(got["projection"][0][:6:5], [1, 2]), 1e-9)
                self.assertNotIn("aspect", self.warnings)
        self.imported({"camera_angle_x": 1, "k1": 0.1, "frames": frames})
        self.assertIn("aspect", self.warnings)
        self.assertIn("distortion", self.warnings)

    def test_times_are_kept_and_a_mirror_is_refused(self) -> None:
        frames = [{"transform_matrix": IDENTITY, "time": time} for time in (0.75, 0.25)]
        self.assertEqual(self.samples(self.imported({"frames": frames}), count=2)["time"], [0.25, 0.75])
        frames[1]["transform_matrix"] = [[-1, 0, 0, 0], *IDENTITY[1:]]
        self.assertEqual(
            self.refused({"frames": frames}, "bad_file")["pointer"], "/frames/1/transform_matrix"
        )

    def test_keys_are_not_taken_for_splat_cameras(self) -> None:
        keys = json.dumps([{"position": [0, 0, 0], "rotation": [0, 0, 0, 1]}])
        self.refused(keys, "wrong_type", "Wrap the keys")
        self.refused('[{"img_name": "a", "rotation": [], "position": [1, 2', "bad_json")
