"""What is exported comes back the same."""

from case import FbxCase, degrees_apart, distance_apart, frames
from scenes import CAMERAS


class RoundTrips(FbxCase):
    def round_trip(self, collection, document, **query):
        """Returns the paths of the document and of what came back."""
        path = self.put(collection, document)
        self.export = self.ok("GET", path + "/export", format="fbx", **query)
        self.said = self.export.headers.get("Keyrail-Warnings", "")
        self.load(self.export.body)
        (back,) = self.reply[collection]
        return path, f"{collection}/{back}"

    def gap(self, paths, times, field="value", **query):
        apart = degrees_apart if field == "rotation" else distance_apart
        return apart(*(self.at(path, times, field, **query) for path in paths))

    def test_cameras_on_frames(self):
        for name, camera in CAMERAS.items():
            for fps, rate in (("24", 24), ("29.97", 30000 / 1001), ("17", 17)):
                paths = self.round_trip("cameras", camera, fps=fps)
                for field in ("position", "rotation", "fov", "horizontal_fov", "focal_length", "shift",
                              "focus_distance"):
                    self.assertLess(self.gap(paths, frames(2, rate), field, space="gltf"), 5e-5,
                                    (name, fps, field))
                self.assertEqual(self.said, "")

    def test_the_frame_before_a_cut_holds(self):
        _, back = self.round_trip("cameras", CAMERAS["cut"])
        self.assertEqual(*self.at(back, [23 / 24, 0.999], "position"))

    def test_a_tolerance_gives_few_keys_and_a_true_bound(self):
        for name, camera in CAMERAS.items():
            paths = self.round_trip("cameras", camera, tolerance=0.01)
            bound = float(self.export.headers["Keyrail-Max-Error"])
            self.assertLessEqual(bound, 0.01)
            self.assertIn("Blender", self.said)
            self.assertLess(len(self.ok("GET", paths[1]).json["position"]["keys"]), 12)
            for field in ("position", "rotation", "fov"):
                # The import's own fit adds to the error.
                self.assertLess(self.gap(paths, frames(2, 101), field, space="gltf"), bound + 1e-4,
                                (name, field))

    def test_an_orthographic_camera(self):
        keys = [{"position": [0, 0, 5], "ortho_height": 2}, {"position": [1, 0, 5], "ortho_height": 7}]
        paths = self.round_trip("cameras", {"keys": keys, "f_stop": 8, "near": 0.5, "far": 40})
        self.assertLess(self.gap(paths, frames(1), "projection"), 1e-6)
        self.assertEqual(self.warnings, "")
        self.assertIn("Orthographic Scale", self.said)
        self.assertRegex(self.said, "f.stop")

    def test_tracks(self):
        track = {
            "keys": [{"value": [0, 1, 2]}, {"value": [5, 3, 1], "interpolation": "step"},
                     {"value": [1, 1, 4]}]}
        for query in ({}, {"property": "scale"}, {"tolerance": 1e-4}):
            paths = self.round_trip("tracks", track, **query)
            self.assertTrue(paths[1].endswith(query.get("property", "translation")))
            self.assertLess(self.gap(paths, frames(2)), 1e-4)

    def test_a_rotation_keeps_its_turns(self):
        keys = [{"time": 0, "euler": [0, 10, 0]}, {"time": 2, "euler": [0, 10, 900]}]
        spin = {"kind": "rotation", "keys": keys}
        for query in ({}, {"tolerance": 0.01}):
            _, back = self.round_trip("tracks", spin, **query)
            self.assert_near([self.ok("GET", back).json["keys"][-1]["euler"]], [[0, 10, 900]], 1e-3)

    def test_a_number_moves_along_x(self):
        _, back = self.round_trip("tracks", {"keys": [{"value": 1}, {"value": 3}]})
        self.assertEqual(self.at(back, [1]), [[3, 0, 0]])
        self.assertIn("fewer than three", self.said)

    def test_a_part_moved_in_time_and_space(self):
        part = {"from": 0.5, "to": 1.5, "start": 10, "origin": "1,2,3"}
        for query in ({}, {"tolerance": 1e-3}):
            path, back = self.round_trip("cameras", CAMERAS["orbit"], **part, **query)
            expected = [[x - 1, y - 2, z - 3] for x, y, z in self.at(path, [0.5, 1.5, 1.5], "position")]
            self.assert_near(self.at(back, [10, 11, 12], "position"), expected, 1e-3)

    def test_names_stay_text(self):
        _, back = self.round_trip("cameras", CAMERAS["orbit"] | {"name": 'Кам "1"\0\1Model'})
        self.assertEqual(self.ok("GET", back).json["name"], 'Кам "1"  Model')

    def test_coarse_floats_are_said(self):
        self.round_trip("cameras",
                        {"keys": [{"position": [500_000.123, 0, 0]}, {"position": [500_001.456, 0, 0]}]})
        self.assertIn("origin", self.said)

    def test_what_does_not_fit_is_refused(self):
        for value, query, code in (([1, 2, 3, 4], {}, "bad_parameter"), ([1e300, 0, 0], {}, "overflow"),
                                   ([1, 2, 3], {"property": "rotation"}, "bad_parameter"),
                                   ([1, 2, 3], {"start": 1e9}, "out_of_range")):
            path = self.put("tracks", {"keys": [{"value": value}]})
            self.assertEqual(self.send("GET", path + "/export", format="fbx", **query).json["code"], code)
