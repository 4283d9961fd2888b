"""Clips as tracks, against values that are worked out here, and clips that are broken or too large."""

import math
from pathlib import Path

from clips import HEAD, clip, curve, key
from damage import check_damage
from support import ServerCase, degrees_apart, distance_apart

SEED = (Path(__file__).resolve().parents[1] / "fuzz/inputs/unity/shot.anim").read_text()
RAMP = [key(0, 0, 2), key(1, 2, 2)]


def bezier(points, u):
    return sum(math.comb(3, i) * u**i * (1 - u) ** (3 - i) * point for i, point in enumerate(points))


def floats(keys, **settings):
    return [curve(keys, attribute="m_Value", **settings)]


class Clips(ServerCase):
    def values(self, path, times):
        return self.samples(path, at=",".join(map(str, times)))["value"]

    def check(self, file, wanted, tolerance=1e-9, apart=distance_apart):
        found = self.values(self.imported(file), wanted)
        self.assertLess(apart(found, list(wanted.values())), tolerance, found)

    def test_ids_and_no_second_copy_from_the_editor(self):
        for file in (SEED, SEED.replace("\n", "\r\n").encode("utf-16")):
            reply = self.ok("POST", "import", file, prefix="p").json
            wanted = [
                "p.Null.scale",
                "p.Rig-Arm.rotation",
                "p.Rig-Camera.field-of-view",
                "p.position",
                "p.rotation",
            ]
            self.assertEqual((sorted(reply["tracks"]), reply["warnings"]), (wanted, []))
        self.assertEqual(self.ok("GET", "tracks/p.position").json["fps"], 60)

    def test_a_weight_counts_only_where_the_mode_says(self):
        for mode, out, into in ((0, 1 / 3, 1 / 3), (1, 1 / 3, 0.1), (2, 0.8, 1 / 3), (3, 0.8, 0.1)):
            weights = {"weightedMode": mode, "inWeight": 0.1, "outWeight": 0.8}
            times, values = (0, 2 * out, 2 - 2 * into, 2), (1, 1 + 6 * out, 5 + 2 * into, 5)
            wanted = {bezier(times, i / 7): bezier(values, i / 7) for i in range(8)}
            self.check(clip(Float=floats([key(0, 1, 3, **weights), key(2, 5, -1, **weights)])), wanted)

    def test_components_with_their_own_weights_are_fitted(self):
        keys = [key(0, (0, 0, 0), weightedMode=2, outWeight=(0.9, 0.1, 0.5)), key(1, (1, 1, 0))]
        times = [bezier((0, weight, 2 / 3, 1), 0.5) for weight in (0.9, 0.1)]
        first, second = self.values(self.imported(clip(Position=[curve(keys)])), times)
        self.assertLess(distance_apart([first[0], second[1]], [0.5, 0.5]), 1e-4)
        self.assertIn("keys were added", self.warnings)

    def test_an_infinite_slope_steps_its_own_component(self):
        keys = [key(0, 1, outSlope="Infinity"), key(1, 2), key(2, 5, inSlope="-Infinity")]
        self.check(clip(Float=floats(keys)), {0.99: 1, 1: 2, 1.99: 2, 2: 5})
        keys = [
            key(0, (0, 0, 0), ("Infinity", 1, 0)),
            key(1, (4, 1, 0), (0, 1, 0)),
            key(2, (4, 2, 0), (0, 1, 0)),
        ]
        self.check(clip(Position=[curve(keys)]), {0.75: [0, 0.75, 0], 1: [4, 1, 0], 1.5: [4, 1.5, 0]})

    def test_quaternions_blend_by_component_and_keep_their_signs(self):
        keys = [key(0, (0, 0, 0, 1)), key(1, (0, 0.8, 0, -0.6))]
        share = 3 * 0.25**2 - 2 * 0.25**3
        self.check(
            clip(Rotation=[curve(keys)]), {0.25: [0, 0.8 * share, 0, 1 - 1.6 * share]}, 1e-6, degrees_apart
        )

    def test_euler_angles_make_whole_turns_in_the_curves_order(self):
        keys = [key(0, (90, 0, 90)), key(1, (90, 720, 90))]
        self.check(clip(Euler=[curve(keys)]), {0.5: [0.5, -0.5, 0.5, 0.5]}, 1e-6, degrees_apart)
        self.check(clip(Euler=[curve(keys, order=0)]), {0.5: [0.5, 0.5, 0.5, 0.5]}, 1e-6, degrees_apart)
        path = self.imported(clip(Euler=[curve(keys)]))
        self.assertEqual(self.samples(path, at=0.5, fields="euler")["euler"], [[90, 360, 90]])

    def test_wrap_modes_of_curves_and_of_clips(self):
        self.check(clip(Float=floats(RAMP)), {-1: 0, 5.25: 2})
        self.check(clip(Float=floats(RAMP, wrap=1)), {-0.25: 1.5, 5.25: 0.5})
        self.check(clip(Float=floats(RAMP, wrap=0)), {-0.25: 0.5, 5.25: 1.5})
        self.check(clip(Float=floats(RAMP), loop=1, stop=3), {2.5: 2, 3.25: 0.5})
        self.check(clip(Float=floats(RAMP), wrap=2), {1.25: 2})
        self.check(clip(Float=floats(RAMP), legacy=1, wrap=2), {1.25: 0.5})
        self.check(clip(Float=floats(RAMP), legacy=1, wrap=4), {1.25: 1.5})

    def test_the_editors_curves_stand_in_for_missing_and_compressed_ones(self):
        def editor(stem):
            return [curve(RAMP, "Arm", f"{stem}.{component}") for component in "zxy"]

        self.check(clip(Editor=editor("m_LocalPosition")), {0.5: [1, 1, 1]})
        packed = [f"  - m_Path: {path}\n    m_Times:\n      m_Data: 0a\n" for path in ("Arm", "Leg")]
        file = clip(
            Float=floats(RAMP), CompressedRotation=packed, Editor=editor("localEulerAnglesRaw") + floats(RAMP)
        )
        reply = self.ok("POST", "import", file, prefix="c").json
        self.assertEqual(sorted(reply["tracks"]), ["c.Arm.rotation", "c.m_Value"])
        self.assertIn("('Leg')", reply["warnings"][0]["detail"])

    def test_several_clips_among_other_objects(self):
        file = HEAD + "--- !u!4 &-12 stripped\nTransform:\n  m_Father: {fileID: 0}\n"
        file += "".join(
            clip(name, head="", Float=floats(RAMP, path='"\\u00C9: a"')) for name in ("In", "Out")
        )
        reply = self.ok("POST", "import", file, prefix="s").json
        self.assertEqual(reply["tracks"], ["s.In.a.m_Value", "s.Out.a.m_Value"])
        self.assertEqual(self.ok("GET", "tracks/s.In.a.m_Value").json["meta"]["unity"]["path"], "É: a")

    def test_what_is_left_out_is_said(self):
        file = clip(Float=floats(RAMP), PPtr=["  - attribute: m_Sprite\n"]).replace(
            "m_Mirror: 0", "m_Mirror: 1"
        )
        self.imported(
            file.replace("m_Events: []", "m_Events:\n  - time: 1\n    data: 'a\n\n'\n    functionName: Hit")
        )
        for words in ("sprites", "events", "m_Mirror"):
            self.assertIn(words, self.warnings)
        self.refused(clip(), "nothing_to_import", "no curve")
        self.refused(
            HEAD + "--- !u!1 &1\nGameObject:\n  m_Name: A\n", "nothing_to_import", "no AnimationClip"
        )

    def test_a_clip_that_is_cut_off_anywhere_is_refused(self):
        for length in (*range(150, len(SEED) - 3, 61), len(SEED) - 2, len(SEED) - 4):
            self.refused(SEED[:length], "bad_file", "cut off")

    def test_a_fault_is_named_with_its_line(self):
        self.refused(clip(Float=floats([key(0, "NaN")])), "bad_file", "Line 21", "'NaN'")
        self.refused(clip(Position=[curve([key(0, (1, 2))])]), "bad_file", "lacks a finite")
        self.refused(SEED.replace("  m_SampleRate", "<<<<<<< HEAD\n  m_SampleRate"), "bad_file", "indented")

    def test_damaged_files(self):
        check_damage(self, SEED, "unity-anim")


class Oversized(ServerCase):
    flags = ("--max-keys", "100", "--max-reply-numbers", "2000000")

    def test_aliases_are_never_expanded(self):
        bomb = ["  - &a0 [x, x]\n", *(f"  - &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60))]
        self.refused(clip(Float=bomb), "bad_file", "alias")
        self.refused(clip(Float=["  - &a [*a]\n"]), "bad_file", "alias")

    def test_depth(self):
        self.refused(clip(Float=["  " + "- " * 100_000 + "x\n"]), "too_deep")
        self.refused(clip(Float=["  - " + "[" * 1000 + "]" * 1000 + "\n"]), "too_deep")

    def test_size(self):
        self.refused(clip(Float=["  - [" + "1," * 500_000 + "]\n"]), "bad_file", "longer than any")
        self.refused(clip(Float=["  - a\n" * 500_000]), "too_much")
        self.refused(clip(Float=floats([key(i, i) for i in range(101)])), "too_many_keys")
        self.refused(clip(Float=floats(RAMP, wrap=1), loop=1, stop=1e30), "too_many_keys")
