"""The manual's curl examples must work when pasted, and its links must lead somewhere."""

import re
import subprocess
import tempfile
import unittest

from manual import examples
from server import ROOT, Server


class Manual(unittest.TestCase):
    def paste(self, page):
        """Runs a page's curl examples against a new server, and returns what each printed."""
        with Server() as server, tempfile.TemporaryDirectory() as folder:
            scripts = [block for block in examples(page, "sh") if block.startswith("curl")]
            self.assertTrue(scripts)
            strict = 'set -eo pipefail; curl() { command curl --noproxy "*" --fail-with-body "$@"; }\n'
            return [
                subprocess.check_output(
                    ["bash", "-c", strict + script.replace(":7420", f":{server.port}")], cwd=folder, text=True
                )
                for script in scripts
            ]

    def test_the_readme_gives_the_samples_that_it_shows(self):
        self.assertIn(examples("../README.md", "json")[0], "".join(self.paste("../README.md")))

    def test_sampling_gives_the_reply_that_it_shows(self):
        self.assertEqual(self.paste("sampling.md"), examples("sampling.md", "json"))

    def test_the_camera_walk_through_finds_its_flaw_and_cures_it(self):
        _, report, cured, frames, zoom = self.paste("cameras.md")
        self.assertIn('"code":"speed_jump","time":2,', report)
        self.assertIn('"pacing":"smooth"', cured)
        self.assertIn("time,position_x,position_y,position_z,euler_x", frames)
        self.assertIn('"ease":"in-quad"', zoom)

    def test_the_film_blends_into_its_second_shot(self):
        rows = self.paste("rigs.md")[1].splitlines()[-7:]
        self.assertEqual([row.split(",")[1] for row in rows], list("0011111"))

    def test_links_lead_to_files(self):
        for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
            for target in re.findall(
                r"\]\((?!https?:)([^)#]+)", re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
            ):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
