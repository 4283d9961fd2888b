"""Exports, and what comes back when they are imported."""

from stages import CAMERAS, UsdCase


class Export(UsdCase):
    def test_every_camera_comes_back_on_its_frames(self):
        for name, camera in CAMERAS.items():
            path = self.put("cameras", camera)
            for query in ({}, {"space": "blender", "fps": 48}):
                with self.subTest(name, **query):
                    self.assert_same_camera(path, self.imported(self.exported(path, **query)), 1e-7)
                    self.assertEqual(self.warnings, "")

    def test_a_tolerance_holds_between_frames(self):
        times = [0.0173 * i for i in range(230)]
        for name in ("orbit", "cut", "whole lens", "orthographic", "steps"):
            with self.subTest(name):
                path = self.put("cameras", CAMERAS[name])
                self.assert_same_camera(
                    path, self.imported(self.exported(path, tolerance=0.01)), 0.011, times
                )

    def test_steps_and_cuts_come_back_as_jumps(self):
        for name in ("steps", "cut"):
            path = self.put("cameras", CAMERAS[name])
            for query in ({}, {"tolerance": 0.01}):
                self.assert_same_camera(
                    path, self.imported(self.exported(path, **query)), 0.011, [0.7 - 1e-9, 0.7 + 1e-9]
                )

    def test_lens_lengths_are_tenths_of_a_metre_unless_millimetres_are_asked_for(self):
        path = self.put("cameras", CAMERAS["ride"])
        self.assertIn("focalLength = 0.35\n", self.exported(path))
        self.assertIn("verticalAperture = 0.24\n", self.exported(path))
        self.assertNotIn("fStop", self.exported(path))
        old = self.exported(path, lens_units="mm")
        self.assertIn("focalLength = 35\n", old)
        self.assert_same_camera(path, self.imported(old), 1e-7)
        self.assertIn("millimetres", self.warnings)

    def test_a_part_is_moved_in_time_and_space(self):
        path = self.put("cameras", CAMERAS["whole lens"])
        for query in ({}, {"tolerance": 1e-4}):
            copy = self.imported(
                self.exported(path, **{"from": 1, "to": 3}, start=10, origin="1,2,3", **query)
            )
            wanted = [[x - 1, y - 2, z - 3] for x, y, z in self.at(path, [1, 1, 2.5, 3], "position")]
            self.assert_near(self.at(copy, [0, 10, 11.5, 99], "position"), wanted, 1e-4)
            self.assert_near(self.at(copy, [11.5], "f_stop"), self.at(path, [2.5], "f_stop"), 1e-4)
