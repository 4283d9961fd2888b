"""Few keys, within a tolerance that is a true bound."""

import math
import random
from typing import Any

from gallery import CAMERAS, TRACKS
from support import ServerCase, gap


def baked(values: list[Any], **settings: Any) -> dict[str, Any]:
    keys = [{"time": frame / 30, "value": value} for frame, value in enumerate(values)]
    return {"interpolation": "linear", "keys": keys, **settings}


class Reduce(ServerCase):
    def bake(self, kind: str, document: Any) -> Any:
        samples = self.ok("POST", f"sample/{kind}", document, fps=30).json
        keys = [dict(zip(samples, row)) for row in zip(*samples.values())]
        kept = {name: document[name] for name in ("kind", "space") if name in document}
        return {"interpolation": "linear", "keys": keys, **kept}

    def reduce(self, kind: str, document: Any, tolerance: float, **query: Any) -> Any:
        """Reduces it, and checks the bound against dense samples."""
        reply = self.ok("POST", f"reduce/{kind}", document, tolerance=tolerance, **query).json
        before, after = (
            self.ok("POST", f"sample/{kind}", one, count=1499).json for one in (document, reply["document"])
        )
        self.assertEqual(before["time"], after["time"])
        self.assertLessEqual(gap(document, before, after), reply["max_error"] + 1e-12)
        self.assertLessEqual(reply["max_error"], tolerance)
        return reply

    def test_the_bound_holds_for_every_kind_of_motion(self) -> None:
        for kind, gallery in (("track", TRACKS), ("camera", CAMERAS)):
            for name, document in gallery.items():
                with self.subTest(name):
                    self.reduce(kind, document, 0.3)
                    self.reduce(kind, self.bake(kind, document), 0.02)
                    self.reduce(kind, self.bake(kind, document), 25, tangents="broken")

    def test_the_bound_holds_on_noise_at_any_scale(self) -> None:
        for seed, scale in enumerate((1e-9, 1, 1e12)):
            noise = random.Random(seed)
            values = [
                [scale * (math.sin(i / 20) + noise.gauss(0, 0.004)), scale * i / 99] for i in range(300)
            ]
            reply = self.reduce("track", baked(values), 0.02 * scale)
            self.assertLess(len(reply["document"]["keys"]), 15)

    def test_a_baked_spline_gets_about_its_own_keys_back(self) -> None:
        keys = self.reduce("track", self.bake("track", TRACKS["spline"]), 0.01)["document"]["keys"]
        self.assertLessEqual(len(keys), 6)
        self.assertTrue(all(key["in"] == key["out"] for key in keys[1:-1]))
        self.assertTrue(all(math.isclose(key["time"] * 30, round(key["time"] * 30)) for key in keys))

    def test_a_sharp_corner_gets_one_key_with_two_tangents(self) -> None:
        keys = self.reduce("track", baked([abs(i - 40) for i in range(100)]), 0.01)["document"]["keys"]
        self.assertEqual([key["value"] for key in keys], [40, 0, 59])
        self.assertAlmostEqual(keys[1]["out"] - keys[1]["in"], 60)

    def test_even_a_small_cut_is_kept(self) -> None:
        track = baked([i / 100 for i in range(100)])
        track["keys"].insert(51, {"time": 50 / 30, "value": 0.501, "cut": True})
        keys = self.reduce("track", track, 0.1)["document"]["keys"]
        self.assertEqual([key["value"] for key in keys], [0, 0.5, 0.501, 0.99])
        self.assertTrue(keys[2]["cut"])

    def test_what_lies_outside_the_keys_is_kept(self) -> None:
        track = baked([math.sin(i / 30) for i in range(100)], before="ping-pong", after="linear", name="Wave")
        reduced = self.reduce("track", track, 0.01)["document"]
        before, after = (self.ok("POST", "sample/track", one, at="-1,500").json for one in (track, reduced))
        self.assertLess(gap(track, before, after), 0.01)
        self.assertEqual(reduced["name"], "Wave")

    def test_a_document_with_few_keys_comes_back_as_it_is(self) -> None:
        reply = self.reduce("camera", CAMERAS["orbit"], 0.001)
        self.assertEqual((reply["reduced"], reply["document"]["target"]), (False, [0, 1, 0]))

    def test_angles_may_have_their_own_tolerance(self) -> None:
        camera = self.bake("camera", CAMERAS["orbit"])
        channels = self.ok("POST", "reduce/camera", camera, tolerance=0.01, angle_tolerance=1).json[
            "channels"
        ]
        self.assertLessEqual(channels["position"]["max_error"], 0.01)
        self.assertTrue(0.01 < channels["rotation"]["max_error"] <= 1)

    def test_lens_keys_stay_in_their_range(self) -> None:
        lens = [max(0, 9 * math.sin(frame / 9)) for frame in range(200)]
        keys = [{"time": i / 30, "fov": 0.01 + x, "focus_distance": x} for i, x in enumerate(lens)]
        self.reduce("camera", {"position": [0, 0, 0], "interpolation": "linear", "keys": keys}, 1)

    def test_import_reduces_on_the_way_in(self) -> None:
        rows = "".join(f"{i / 30},{math.sin(i / 30)}\n" for i in range(200))
        self.assertLess(len(self.ok("GET", self.imported(rows, tolerance=0.01)).json["keys"]), 8)

    def test_a_tolerance_must_be_given_and_within_reach(self) -> None:
        path = self.put("tracks", TRACKS["spline"])
        for query in ({}, {"tolerance": 0}, {"tolerance": 1e-300}):
            reply = self.send("GET", path + "/reduced", **query)
            self.assertEqual((reply.status, reply.json["parameter"]), (400, "tolerance"))
