"""The examples in the manual's pages on edits, run as a reader would paste them."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

from support import BINARY, EditCase

from manual import examples  # Importing support has put its folder on the path.


class Manual(EditCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def paste(self, script):
        strict = 'set -eo pipefail; curl() { command curl -s --noproxy "*" --fail-with-body "$@"; }\n'
        return subprocess.run(
            ["bash", "-c", strict + script.replace("http://127.0.0.1:7420", self.url)],
            cwd=self.folder,
            env=os.environ | {"PATH": f"{Path(BINARY).parent}:{os.environ['PATH']}"},
            check=True,
            capture_output=True,
            text=True,
            timeout=60,
        ).stdout

    def test_the_first_example_gives_the_reply_that_is_shown(self):
        reply = json.loads(self.paste(examples("edits.md", "sh")[0]))
        shown = json.loads(examples("edits.md", "json")[0])
        self.assertAlmostEqual(reply["steps"][0].pop("max_error"), shown["steps"][0].pop("max_error"))
        self.assertEqual(reply, shown)

    def test_the_example_of_limit_keeps_to_its_limits(self):
        self.paste(examples("limit.md", "sh")[0])
        peaks = self.ok("GET", "cameras/drone/report").json["peaks"]
        for name, limit in (("speed", 3), ("acceleration", 2), ("jerk", 4)):
            self.assertLessEqual(peaks[name]["value"], limit)

    def test_the_guide_ends_with_a_move_that_keeps_to_the_limits(self):
        outputs = [self.paste(script) for script in examples("mending.md", "sh")]
        self.assertIn('"code":"jitter"', outputs[0])
        self.assertLess(json.loads(outputs[1])["steps"][0]["channels"]["position"]["keys"], 20)
        report = self.ok("GET", "cameras/phone/report").json
        self.assertEqual(report["warnings"], [])
        for name, limit in (("speed", 0.7), ("acceleration", 0.4), ("jerk", 0.8), ("angular_speed", 0.3)):
            self.assertLessEqual(report["peaks"][name]["value"], limit)
        rows = (self.folder / "rig.csv").read_text().splitlines()[1:]
        self.assertAlmostEqual(len(rows), 100 * report["end"], delta=2)
