"""Shake, measured on a camera that otherwise stands still."""

import math

from support import RigCase, degrees_apart, distance_apart, keys

STILL = {"position": [0, 0, 0], "rotation": [0, 0, 0, 1]}
# Degrees of root mean square in recorded footage.
RECORDED = {"handheld": (0.1, 0.35), "walking": (0.3, 0.8), "running": (1.3, 2.2)}


def rms(numbers):
    return math.sqrt(sum(x * x for x in numbers) / len(numbers))


class Shake(RigCase):
    def axes(self, shake, seconds=600, count=12_000, **camera):
        """Pan, tilt and roll in degrees, and then x, y and z."""
        query = {"from": 0, "to": seconds, "count": count, "fields": "position,euler", "euler_order": "zxy"}
        got = self.ok("POST", "sample/camera", STILL | camera | {"shake": shake}, **query).json
        tilt, pan, roll = zip(*got["euler"])
        return pan, tilt, roll, *zip(*got["position"])

    def test_the_sizes_are_root_mean_squares_on_the_cameras_own_axes(self):
        sizes = [1, 0.5, 2, 0.1, 0.3, 0.02]
        shake = {"rotation": sizes[:3], "position": sizes[3:], "frequency": 2}
        for axis, size in zip(self.axes(shake), sizes, strict=True):
            self.assertAlmostEqual(rms(axis) / size, 1, delta=0.06)
            self.assertLess(abs(sum(axis) / len(axis)), 0.01 * size)
        *_, x, y, z = self.axes({"position": [1, 0, 0]}, rotation=[0, math.sqrt(0.5), 0, math.sqrt(0.5)])
        self.assertLess(rms(x) + rms(y), 1e-12)
        self.assertAlmostEqual(rms(z), 1, delta=0.06)

    def test_the_frequency_is_swings_per_second(self):
        for frequency in (0.5, 7):
            pan = self.axes({"rotation": 1, "frequency": frequency}, 300 / frequency)[0]
            self.assertAlmostEqual(sum(a < 0 <= b for a, b in zip(pan, pan[1:])) / 300, 1, delta=0.15)

    def test_presets_are_as_large_as_recorded_footage(self):
        for preset, (least, most) in RECORDED.items():
            for axis in self.axes(preset)[:3]:
                self.assertTrue(least < rms(axis) < most, (preset, rms(axis)))

    def test_a_preset_moves_as_far_in_every_space(self):
        metres = self.axes("vehicle", 10, 200)[3:]
        centimetres = self.axes("vehicle", 10, 200, space="unreal")[3:]
        self.assertAlmostEqual(sum(map(rms, centimetres)), 100 * sum(map(rms, metres)))

    def test_axes_and_seeds_are_unrelated(self):
        first, second = (self.axes({"rotation": 1, "position": 1, "frequency": 4, "seed": n}) for n in (0, 1))
        for other in (*first[1:], second[0]):
            self.assertLess(abs(sum(a * b for a, b in zip(first[0], other))) / len(other), 0.06)

    def test_the_amount_scales_it_and_may_be_a_track(self):
        def offsets(amount):
            return self.at(STILL | {"shake": {"position": 1, "amount": amount}}, [0, 1, 2], "position")[
                "position"
            ]

        whole = offsets(1)
        self.assertLess(distance_apart(offsets(3), [[3 * x for x in row] for row in whole]), 1e-12)
        rising = [[share * x for x in row] for share, row in zip((0, 0.5, 1), whole)]
        self.assertLess(distance_apart(offsets(keys((0, 0), (2, 1), interpolation="linear")), rising), 1e-12)

    def test_it_repeats_only_with_a_closed_cameras_lap(self):
        lap = keys((0, [9, 0, 0]), (1, [0, 0, 9]), (2.2, [-9, 0, 0]), field="position", target=[0, 0, 0])
        lap |= {"shake": "running"}
        closed, looping = lap | {"closed": True, "period": 3.3}, lap | {"after": "loop"}
        before, after = (
            self.at(closed, times, "rotation,acceleration") for times in ([0, 0.4], [3.3 - 1e-9, 3.7])
        )
        self.assertLess(degrees_apart(before["rotation"], after["rotation"]), 1e-5)
        first, second = self.at(looping, [0.4, 2.6], "rotation")["rotation"]
        self.assertGreater(degrees_apart([first], [second]), 0.1)

    def test_the_reports_jerk_is_that_of_the_samples(self):
        camera = keys(
            (0, [0, 0, 0]), (3, [0, 0, -3]), field="position", interpolation="linear", shake="walking"
        )
        report = self.ok("POST", "report/camera", camera).json
        rows = self.ok("POST", "sample/camera", camera, fps=2000, fields="acceleration").json["acceleration"]
        measured = 2000 * max(map(math.dist, rows, rows[1:]))
        self.assertAlmostEqual(report["peaks"]["jerk"]["value"] / measured, 1, delta=0.01)
        self.assertEqual(report["warnings"], [])

    def test_mistakes_are_pointed_at(self):
        self.refuses(STILL | {"shake": "handhold"}, "unknown_choice", "/shake", "handheld")
        self.refuses(STILL | {"shake": {"seed": 1}}, "missing_field", "/shake/rotation")
        self.refuses(STILL | {"shake": True}, "wrong_type", "/shake")
        for field, value in (("rotation", -1), ("frequency", 0), ("seed", 0.5), ("amount", -1)):
            self.refuses(STILL | {"shake": {"rotation": 1, field: value}}, "out_of_range", f"/shake/{field}")

    def test_a_shake_with_no_time_to_play_in_is_warned_of(self):
        warnings = self.ok("POST", "cameras", STILL | {"shake": "handheld"}).json["warnings"]
        self.assertEqual([warning["code"] for warning in warnings], ["no_length"])
