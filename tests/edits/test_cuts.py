"""The step `cuts`."""

import math

from support import FPS, TRACKS, EditCase, baked

CUTS = {"op": "cuts"}
CUT = 49 / FPS
JUST_BEFORE = 48.9 / FPS


def jumping(t):
    return [math.sin(t) + (40 if t > 2 else 0), 0.1 * t, 5]


class Cuts(EditCase):
    def test_the_earlier_frame_holds_until_the_later(self):
        track = baked(4, value=jumping)
        reply = self.edit("track", track, CUTS)
        self.assertEqual(reply["steps"][0]["cuts"], [CUT])
        track["keys"][48]["interpolation"] = "step"
        track["keys"][49]["cut"] = True
        track["keys"].insert(49, {"time": CUT, "value": jumping(2)})
        self.assertEqual(reply["document"], track)
        self.assertEqual(
            self.sampled("track", track, at=f"{JUST_BEFORE},{CUT}")["value"], [jumping(2), jumping(CUT)]
        )
        self.assertEqual(self.edit("track", track, CUTS)["steps"][0]["cuts"], [])

    def test_a_move_with_no_jump_is_unchanged(self):
        for track in (baked(4, 0.002, value=math.sin), TRACKS["curve"], TRACKS["constant"]):
            self.assertEqual(self.edited("track", track, CUTS), track)

    def test_a_rotation_is_cut(self):
        track = baked(4, euler=lambda t: [0, 5 * t + (70 if t > 2 else 0), 0]) | {"kind": "rotation"}
        self.assertEqual(self.edit("track", track, CUTS)["steps"][0]["cuts"], [CUT])

    def test_the_closing_segment_of_a_loop_is_cut(self):
        result = self.edited("track", baked(4, value=lambda t: t) | {"closed": True}, CUTS)
        self.assertEqual(self.sampled("track", result, at=4 + 0.9 / FPS)["value"], [4])

    def test_a_jump_in_one_channel_cuts_every_baked_one_but_no_sparse_one(self):
        turning = baked(4, euler=lambda t: [0, 5 * t, 0])
        on_own_keys = baked(4, position=jumping, euler=lambda t: [0, 5 * t, 0])
        on_own_keys["keys"][0]["fov"], on_own_keys["keys"][49]["fov"] = 30, 79
        zoom = {"interpolation": "linear", "keys": [{"time": 0, "value": 30}, {"time": CUT, "value": 79}]}
        in_tracks = {
            "position": baked(4, value=jumping),
            "rotation": turning | {"kind": "rotation"},
            "fov": zoom,
        }
        for camera in (on_own_keys, in_tracks):
            samples = self.sampled(
                "camera",
                self.edited("camera", camera, CUTS),
                at=f"1,{JUST_BEFORE}",
                fields="position,euler,fov",
            )
            self.assertEqual(samples["position"][1], jumping(2))
            self.assertAlmostEqual(samples["euler"][1][1], 10)
            self.assertAlmostEqual(samples["fov"][0], 54)

    def test_a_cut_stays_sharp_through_smoothing(self):
        result = self.edited(
            "track", baked(4, 0.002, value=jumping), CUTS, {"op": "smooth", "tolerance": 0.005}
        )
        before, after = self.sampled("track", result, at=f"{JUST_BEFORE},{CUT}")["value"]
        self.assertLess(max(math.dist(before, jumping(2)), math.dist(after, jumping(CUT))), 0.01)
        accelerations = self.sampled("track", result, count=200, to=1.999, fields="acceleration")
        self.assertLess(max(math.hypot(*a) for a in accelerations["acceleration"]), 1.5)
        self.assertLess(len(result["keys"]), 16)
