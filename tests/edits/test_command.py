"""keyrail edit."""

import json
import math
import subprocess
import tempfile
from pathlib import Path

from support import BINARY, TRACKS, EditCase, gap


class Command(EditCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def keyrail(self, *arguments, status=0, given=None):
        done = subprocess.run(
            [BINARY, *arguments], cwd=self.folder, input=given, capture_output=True, text=True, timeout=60
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def test_typed_steps_are_the_routes_steps(self):
        done = self.keyrail(
            "edit",
            "-",
            "--step",
            "orbit radius=5  center=0,1,-2 space=blender",
            "--step",
            'set name="a, b" meta={"x": [1, 2]} closed=null after=loop retime',
            "--step",
            '{"op": "cuts"}',
        )
        values = {"name": "a, b", "meta": {"x": [1, 2]}, "closed": None, "after": "loop", "retime": True}
        orbit = {"op": "orbit", "radius": 5, "center": [0, 1, -2], "space": "blender"}
        written = json.loads(done.stdout)
        written.pop("id", None)
        self.assertEqual(written, self.edited("camera", None, orbit, {"op": "set", "values": values}))
        self.assertIn("keys 17", done.stderr)

    def test_it_reads_and_writes_any_format(self):
        (self.folder / "take, 1.chan").write_text(
            "".join(f"{k} {math.sin(k / 25)} 0 {(-1) ** k / 1000} 0 {k} 0\n" for k in range(100))
        )
        self.keyrail("edit", "--step", "smooth tolerance=0.01", "take, 1.chan", "calm.glb", "--fps", "25")
        before = json.loads(self.keyrail("convert", "take, 1.chan", "-", "--fps", "25").stdout)
        after = json.loads(self.keyrail("convert", "calm.glb", "-").stdout)
        self.assertLess(gap(before, *(self.sampled("camera", d, count=300) for d in (before, after))), 0.0101)
        self.assertLess(self.report("camera", after)["peaks"]["acceleration"]["value"], 1.2)

    def test_it_edits_a_track_from_standard_input(self):
        done = self.keyrail(
            "edit", "-", "-", "--step", "set pacing=constant", given=json.dumps(TRACKS["spline"])
        )
        self.assertEqual(json.loads(done.stdout)["pacing"], "constant")

    def test_a_mistake_names_its_step_and_leaves_the_file(self):
        (self.folder / "shot.json").write_text(json.dumps(TRACKS["spline"]))
        for arguments, words in (
            (
                ["shot.json", "--step", "cuts", "--step", "smooth tolerance=0"],
                "--step 'smooth tolerance=0': tolerance must",
            ),
            (["shot.json", "--step", "smoth"], "Did you mean 'smooth'?"),
            (["shot.json", "--step", "set meta={oops}"], "--step 'set meta={oops}': "),
            (["--step", "cuts"], "IN and OUT"),
            (["shot.json", "a.json", "--step", "cuts"], "IN and OUT"),
            (["shot.json"], "--step"),
        ):
            with self.subTest(arguments):
                self.assertIn(words, self.keyrail("edit", "shot.json", *arguments, status=1).stderr)
                self.assertEqual(json.loads((self.folder / "shot.json").read_text()), TRACKS["spline"])
