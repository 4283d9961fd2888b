"""Cameras of a stage: their transforms, their lenses, and what is said about them."""

import math

from stages import UsdCase, order, prim, stage


def turned(point, axis, degrees):
    """A right-handed turn about axis 0, 1 or 2."""
    a, b = (axis + 1) % 3, (axis + 2) % 3
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    result = list(point)
    result[a], result[b] = cos * point[a] - sin * point[b], sin * point[a] + cos * point[b]
    return result


def camera(*lines):
    return prim("Camera", "Shot", *lines)


class Transforms(UsdCase):
    def test_each_order_of_rotation_and_its_inverse(self):
        angles = (20, -50, 110)
        for axes in ("XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"):
            op = f"xformOp:rotate{axes}:head"
            value = f"float3 {op}.timeSamples = {{ 0: (0, 0, 0), 2: {tuple(2 * x for x in angles)} }}"
            for prefix, sequence, sign in (("", axes, 1), ("!invert!", axes[::-1], -1)):
                forward = [0, 0, -1]
                for axis in map("XYZ".index, sequence):
                    forward = turned(forward, axis, sign * angles[axis])
                path = self.imported(stage(camera(value, order(prefix + op))))
                self.assert_near(self.at(path, [1], "forward"), [forward], 1e-5)

    def test_a_camera_swings_with_its_parent_about_a_pivot(self):
        arm = prim(
            "Xform",
            "Arm",
            "double3 xformOp:translate:pivot = (100, 0, 0)",
            "float xformOp:rotateZ.timeSamples = { 0: 0, 50: 720 }",
            "float xformOp:scaleX = 2",
            order(
                "xformOp:translate:pivot",
                "xformOp:rotateZ",
                "!invert!xformOp:translate:pivot",
                "xformOp:scaleX",
            ),
            prim("Scope", "Group", camera("double xformOp:translateX = 200", order("xformOp:translateX"))),
        )
        path = self.imported(stage(arm, 'upAxis = "Z"\nframesPerSecond = 25'))
        times = [0.07 * i for i in range(28)]
        wanted = [turned([3, 0, 0], 2, 360 * time) for time in times]
        self.assert_near(self.at(path, times, "position"), [[x + 1, y, z] for x, y, z in wanted], 1e-4)
        self.assert_near(self.at(path, times, "up"), [turned([0, 1, 0], 2, 360 * t) for t in times], 1e-5)
        self.assertEqual(self.ok("GET", path).json["space"], "blender")
        self.assertIn("centimetres", self.warnings)
        self.assertIn("not scaled", self.warnings)
        track = path.replace("cameras", "tracks").replace("Shot", "Arm.xformOp-rotateZ")
        self.assertEqual(self.at(track, [1]), [360])

    def test_a_reset_drops_the_parents_and_the_ops_before_it(self):
        moves = ["double3 xformOp:translate:a = (1, 0, 0)", "double3 xformOp:translate:b = (0, 2, 0)"]
        inner = camera(*moves, order("xformOp:translate:a", "!resetXformStack!", "xformOp:translate:b"))
        path = self.imported(stage(prim("Xform", "Top", *moves, order("xformOp:translate:a"), inner)))
        self.assertEqual(self.at(path, [0], "position"), [[0, 2, 0]])

    def test_sliding_below_a_still_parent_keeps_the_keys(self):
        inner = camera(
            "double3 xformOp:translate.timeSamples = { 0: (1, 5, 0), 1: (2, 5, 0), 4: (2, 5, 3) }",
            order("!invert!xformOp:translate"),
        )
        matrix = "matrix4d xformOp:transform = ((0, 1, 0, 0), (-1, 0, 0, 0), (0, 0, 1, 0), (10, 20, 30, 1))"
        path = self.imported(stage(prim("Xform", "Top", matrix, order("xformOp:transform"), inner)))
        keys = self.ok("GET", path).json["position"]["keys"]
        self.assert_near([key["value"] for key in keys], [[15, 19, 30], [15, 18, 30], [15, 18, 27]])

    def test_quaternions_slerp_the_short_way_and_matrices_blend_by_component(self):
        half = math.sqrt(0.5)
        orient = (
            f"quatd xformOp:orient.timeSamples = {{ 0: (1,0,0,0), 2: (1,0,0,0), 6: ({-half},0,{-half},0) }}"
        )
        path = self.imported(stage(camera(orient, order("xformOp:orient"))))
        self.assert_near(self.at(path, [1, 3], "forward"), [[0, 0, -1], turned([0, 0, -1], 1, 22.5)])
        matrices = """matrix4d xformOp:transform.timeSamples = {
            0: ((1,0,0,0), (0,1,0,0), (0,0,1,0), (0,0,0,1)), 4: ((0,0,-1,0), (0,1,0,0), (1,0,0,0), (8,0,0,1)),
            5: ((0,0,1,0), (0,1,0,0), (-1,0,0,0), (8,0,0,1)) }"""
        path = self.imported(stage(camera(matrices, order("xformOp:transform"))))
        wanted = [[-1 / math.sqrt(10), 0, -3 / math.sqrt(10)], [-1, 0, 0], [1, 0, 0]]
        self.assert_near(self.at(path, [1, 4.4, 4.6], "forward"), wanted, 1e-5)
        self.assert_near(self.at(path, [1], "position"), [[2, 0, 0]])

    def test_a_blocked_op_does_nothing_and_the_sample_before_it_holds(self):
        moves = "double xformOp:translateX.timeSamples = { 3: 7, 0: 1, 1: 3, 2: None }"
        path = self.imported(stage(camera(moves, order("xformOp:translateX", "xformOp:nothing"))))
        self.assertEqual([x for x, _, _ in self.at(path, [0.5, 1.9, 2.5, 3], "position")], [2, 3, 0, 7])
        self.assertIn("(None)", self.warnings)
        self.assertIn("Shot.xformOp:nothing", self.warnings)


class Lenses(UsdCase):
    LENS = ("float focalLength = 35", "float horizontalAperture = 36", "float verticalAperture = 24")

    def test_the_whole_lens_in_centimetres(self):
        lines = [
            "float horizontalApertureOffset = 9",
            "float verticalApertureOffset = -12",
            "float fStop = 4",
        ]
        lines += ["float focusDistance.timeSamples = { 0: 100, 48: 300 }", "float2 clippingRange = (5, 900)"]
        path = self.imported(stage(camera(*self.LENS, *lines), "metersPerUnit = 0.01"))
        self.assertEqual(self.warnings, "")
        wanted = {"focal_length": 35, "shift": [0.25, -0.5], "f_stop": 4, "focus_distance": 2}
        for field, value in wanted.items():
            self.assert_near(self.at(path, [1], field), [value])
        document = self.ok("GET", path).json
        self.assert_near([document[name] for name in ("aspect", "near", "far")], [1.5, 0.05, 9])

    def test_millimetres_in_a_stage_of_metres_are_told_from_tenths(self):
        old = stage(camera(*self.LENS))
        self.assertEqual(self.at(self.imported(old), [0], "focal_length"), [35])
        self.assertIn("lens_units=tenths", self.warnings)
        self.assertEqual(self.at(self.imported(old, lens_units="tenths"), [0], "focal_length"), [3500])
        long_lens = camera(
            "float focalLength = 12", "float horizontalAperture = 0.36", "float verticalAperture = 0.24"
        )
        self.assertEqual(self.at(self.imported(stage(long_lens)), [0], "focal_length"), [1200])
        self.assertEqual(self.warnings, "")

    def test_an_orthographic_picture_is_in_tenths_of_a_unit(self):
        path = self.imported(stage(camera(*self.LENS, 'token projection = "orthographic"')))
        self.assert_near(self.at(path, [0], "ortho_height"), [2.4])

    def test_an_animated_aperture_keeps_the_field_of_view(self):
        path = self.imported(stage(camera("float verticalAperture.timeSamples = { 0: 20, 48: 80 }"), ""))
        self.assert_near(self.at(path, [1], "fov"), [math.degrees(2 * math.atan(0.5))], 1e-4)
        self.assertIn("one aspect", self.warnings)

    def test_what_a_camera_cannot_hold_is_said(self):
        for line, words in (
            ("float2 clippingRange.timeSamples = { 0: (1, 5), 1: (2, 9) }", "animated clippingRange"),
            ("float2 clippingRange = (0, 5)", "Clipping planes"),
            ("float focalLength = 0", "Shot.focalLength"),
            ("float fStop.timeSamples = { 0: 0, 1: 2 }", "Shot.fStop"),
            ("double shutter:close = 0.25", "Shot.shutter:close"),
            ('token projection.timeSamples = { 0: "perspective", 1: "orthographic" }', "Shot.projection"),
        ):
            self.imported(stage(camera(line)))
            self.assertIn(words, self.warnings)
