"""The syntax of a stage, its tracks, and files that are broken or too large."""

from pathlib import Path

from damage import check_damage
from stages import UsdCase, order, prim, stage

SEEDS = Path(__file__).resolve().parents[1] / "fuzz/inputs/usda"
CRANE = (SEEDS / "crane.usda").read_text()


class Files(UsdCase):
    def test_a_stage_gives_cameras_and_tracks_and_says_what_it_leaves(self):
        for file in (CRANE, CRANE.replace("\n", "\r\n").encode("utf-16"), CRANE.encode("utf-8-sig")):
            reply = self.ok("POST", "import", file, prefix="p").json
            self.assertEqual(reply["cameras"], ["p.Shot"])
            tracks = ["p.Arm.level", "p.Arm.weights", "p.Crane.xformOp-rotateZ", "p.Crane.xformOp-translate"]
            self.assertEqual(sorted(reply["tracks"]), tracks)
            said = " ".join(warning["detail"] for warning in reply["warnings"])
            for words in ("Sublayers", "References", "Variants", "Arm.points"):
                self.assertIn(words, said)
        self.assertEqual(self.at("tracks/p.Arm.level", [0.19, 0.2]), [1, 3])
        self.assert_near(self.at("tracks/p.Arm.weights", [0.1]), [[0.5, 0.5]])
        self.assertEqual(self.at("tracks/p.Crane.xformOp-translate", [9]), [[100, 50, 20]])
        self.assertEqual(self.at("cameras/p.Shot", [0.39999999, 0.4], "focal_length"), [35, 50])

    def test_syntax_that_other_programs_write(self):
        body = """
            // A comment, /* and another */
            reorder rootPrims = ["b", "a"]
            class Camera "Template" {}
            def Camera "Off" (active = false) {}
            over "a" ( delete apiSchemas = ["X"]; payload = None; doc = '''it's (here''' ) {
                reorder nameChildren = ["Cam"] /* } */
                custom uniform asset file = @@@a@b}.png@@@ (colorSpace = "raw")
                prepend rel proxy = [</a/b{v=x}c>, </d>]
                color3f inputs:tint.connect = </a.outputs:rgb>
                custom rel empty
                string text = "quote \\" and # and }"
                int[] sparse = edit [resize 2]
                quath spin.timeSamples = {-1e0:(0,1,0,0),}
                double none.timeSamples = {}
                def Camera 'Cam' { float focalLength = None; float fStop (doc = "unset") }
                def Camera "Caméra" {}
            }
            def "b" { def Camera "Cam" {} }"""
        reply = self.ok("POST", "import", stage(body), prefix="q").json
        self.assertEqual(sorted(reply["cameras"]), ["q.Cam", "q.Cam-2", "q.Cam-ra"])
        self.assertEqual(reply["tracks"], ["q.a.spin"])
        self.assertEqual(self.at("tracks/q.a.spin", [0]), [[1, 0, 0, 0]])
        self.assertIn("'Template', 'Off'", str(reply["warnings"]))

    def test_a_tolerance_reduces_a_baked_camera(self):
        samples = ", ".join(f"{i}: ({i * i / 1000}, 0, 0)" for i in range(200))
        lines = [f"double3 xformOp:translate.timeSamples = {{ {samples} }}", order("xformOp:translate")]
        path = self.imported(stage(prim("Camera", "Shot", *lines)), tolerance=0.01)
        self.assertLess(len(self.ok("GET", path).body), 2000)
        self.assert_near(self.at(path, [100], "position"), [[10, 0, 0]], 0.01)

    def test_a_fault_is_named_with_its_line(self):
        self.refused(CRANE[:-3], "bad_file", "cut off")
        self.refused(CRANE.replace("(5, 0, 0)", "(5, 0)"), "bad_file", "Line 16", "3 numbers")
        self.refused(CRANE.replace("20: 40", "20: nan"), "bad_file", "Line 17", "'nan'")
        self.refused(CRANE.replace("= 25", "= 0"), "bad_file", "framesPerSecond")
        self.refused(stage('def "a" (payload = @shot.usd@) {}'), "nothing_to_import", "usdcat --flatten")
        self.refused("1,2\n3,4\n", "bad_file", "#usda", format="usda")

    def test_numbers_that_are_not_finite_spoil_only_their_attribute(self):
        lines = ["float2 clippingRange = (1, inf)", "float noise.timeSamples = { 0: 1, 1: nan }"]
        self.assertGreater(
            self.ok("GET", self.imported(stage(prim("Camera", "a", *lines)))).json["far"], 1e38
        )
        self.assertIn("a.clippingRange", self.warnings)
        self.assertIn("a.noise", self.warnings)

    def test_binary_kinds_name_the_converter(self):
        for start in (b"PXR-USDC", b"Ogawa\xff", b"PK\x03\x04" + bytes(22) + b"\x0a\0\0\0scene.usdc"):
            self.refused(start + bytes(40) + b"\x01", "unknown_format", "usdcat")

    def test_damaged_files(self):
        for seed in sorted(SEEDS.glob("*.usda")):
            check_damage(self, seed.read_text(), "usda", 30)


class Oversized(UsdCase):
    flags = ("--max-keys", "2000", "--max-reply-numbers", "100000")

    def test_depth(self):
        self.refused(stage('def "a" {' * 100_000), "too_deep", "--max-nesting")
        self.refused(stage(prim("", "a", "int x = " + "(" * 100_000)), "too_deep")

    def test_small_files_that_stand_for_much(self):
        loop = "double x.spline = { loop: (0, 1, 2000000000, 2000000000, 1), 0: 1 }"
        self.refused(stage(prim("", "a", loop)), "too_many_keys")
        loop = "double x.spline = { post: loop reset(1), 0: 1, 1: 2, 2: 0 }"
        self.refused(stage(prim("", "a", loop), "endTimeCode = 1e14"), "too_many_keys")
        spin = "float xformOp:rotateX.timeSamples = { 0: 0, 1: 1e9 }"
        ops = order("xformOp:rotateX", "xformOp:rotateX")
        self.refused(stage(prim("Camera", "a", spin, ops)), "too_much")

    def test_many_keys_and_many_prims(self):
        samples = ", ".join(f"{i}: {i % 7}" for i in range(2001))
        self.refused(stage(prim("", "a", f"float x.timeSamples = {{ {samples} }}")), "too_many_keys")
        self.refused(stage('def Camera "a" {}\n' * 1000), "too_much")
        self.imported(
            stage('def Mesh "a" { float3 xformOp:scale = (1, 1, 1) }\n' * 5000 + 'def Camera "b" {}')
        )
