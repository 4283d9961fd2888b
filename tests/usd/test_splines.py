"""Splines, against values that are worked out here from their definitions."""

import math

from stages import UsdCase, order, prim, stage

RAMP = "0: 1; post linear, 2: 5; post linear, 4: 3; post held"


def bezier(points, u):
    return sum(math.comb(3, i) * u**i * (1 - u) ** (3 - i) * point for i, point in enumerate(points))


class Splines(UsdCase):
    def check(self, spline, wanted, tolerance=1e-9):
        metadata = "timeCodesPerSecond = 2; startTimeCode = -12; endTimeCode = 20"
        path = self.imported(stage(prim("", "A", f"double x.spline = {{ {spline} }}"), metadata))
        with self.subTest(spline):
            self.assert_near(self.at(path, [code / 2 for code in wanted]), list(wanted.values()), tolerance)

    def check_bezier(self, widths, used, tolerance=1e-9):
        times, values = (0, used[0], 10 - used[1], 10), (1, 1 + 2 * used[0], 4 + used[1], 4)
        wanted = {bezier(times, i / 13): bezier(values, i / 13) for i in range(14)}
        self.check(
            f"bezier, 0: 1; post curve ({widths[0]}, 2), 10: 4; pre ({widths[1]}, -1)", wanted, tolerance
        )

    def test_tangents_of_any_width(self):
        for widths in ((2, 7), (0, 0), (9.5, 9.5), (12, 3), (2, 13)):
            self.check_bezier(widths, widths, 1e-7)

    def test_tangents_that_would_run_back_in_time_are_shortened(self):
        self.check_bezier((30, 30), (9.9999, 9.9999), 1e-6)

    def test_hermite_and_automatic_tangents(self):
        self.check("hermite, 0: 0; post curve (1), 4: 0; pre (-1)", {2: 1})
        knots = "0: 0; post curve (9, 9, autoEase), 3: 3; pre (9, 9, autoEase); post curve (9, 9, autoEase),"
        self.check(knots + "6: 9; pre (9, 9, autoEase)", {1.5: 1.5 - 4.5 / 8, 4.5: 6 + 4.5 / 8})

    def test_held_dual_and_blocked_knots(self):
        knots = '0: 9 & 1; post held; { string a = "}" }, 2: 3; post linear, 4: 5 & 0; post none, 6: 2,'
        self.check(knots, {-1: 9, 1: 1, 3: 4, 5: 0, 7: 2})
        self.assertIn("(None)", self.warnings)

    def test_extrapolation(self):
        for mode, early, late in (
            ("held", 1, 3),
            ("linear", -9, -2),
            ("sloped(0.5)", -1.5, 5.5),
            ("loop reset", 4, 3),
            ("loop repeat", 0, 7),
            ("loop oscillate", 4, 3),
        ):
            self.check(f"pre: {mode}, post: {mode}, {RAMP}", {-5: early, 1: 3, 9: late})
            self.assertEqual(self.warnings, "")
        self.check(f"post: loop oscillate, {RAMP}", {5: 4, 1001: 3})
        self.check("post: sloped(2), 1: 3", {0: 3, 101: 203})
        self.check("post: linear, 0: 0; post curve (1, 0), 2: 2; pre (0, 3)", {4: 8})

    def test_loops_that_a_track_cannot_hold_are_followed_over_the_stage(self):
        self.check(f"pre: loop repeat(2), post: loop reset(2), {RAMP}", {-3: -5, 3: 4, 4.5: 4.5, 19: 4})
        self.assertIn("hold beyond", self.warnings)
        self.check(f"pre: loop oscillate, post: sloped(1), {RAMP}", {-3: 4, -7: 3, -11: 4, 104: 103})
        self.check("pre: loop repeat, post: loop repeat, 0: 0 & 1; post linear, 2: 3 & 7", {3: 8, -1: -1})

    def test_an_inner_loop_replaces_the_knots_that_it_covers(self):
        knots = "-9: 0; post held, -3: 99, 0: 1; post linear, 1: 4; post linear, 4: 99, 20: 0"
        self.check(f"loop: (0, 4, 1, 2, 6), {knots}", {-5: 0, -3: -2, 2: 5, 5: 10, 12: 19, 16: 9.5})
        self.check(f"loop: (0.5, 4, 1, 2, 6), {RAMP}", {1: 3, 9: 3})

    def test_a_camera_that_stays_in_place_turns_for_ever(self):
        turn = "double xformOp:rotateY.spline = { post: loop repeat, 0: 0; post linear, 1: 90 }"
        path = self.imported(stage(prim("Camera", "Shot", turn, order("xformOp:rotateY")), "endTimeCode = 5"))
        self.assert_near(self.at(path, [402 / 24], "forward"), [[0, 0, 1]])

    def test_a_camera_loops_with_its_spline(self):
        lines = [
            f"double xformOp:translateY.spline = {{ post: loop repeat, {RAMP} }}",
            order("xformOp:translateY"),
        ]
        path = self.imported(stage(prim("Camera", "Shot", *lines)))
        self.assert_near(self.at(path, [401], "position"), [[0, 203, 0]])
