"""The manual's curl examples must work when pasted, and its links must lead somewhere."""

import re
import subprocess
import tempfile
import unittest

from server import ROOT, Server


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.S)


class Manual(unittest.TestCase):
    def paste(self, page):
        """Runs a page's curl examples against a new server, and returns what each printed."""
        with Server() as server, tempfile.TemporaryDirectory() as folder:
            scripts = [block for block in blocks(page, "sh") if block.startswith("curl")]
            self.assertTrue(scripts)
            strict = 'set -eo pipefail; curl() { command curl --noproxy "*" --fail-with-body "$@"; }\n'
            return [
                subprocess.check_output(
                    ["bash", "-c", strict + script.replace(":7420", f":{server.port}")], cwd=folder, text=True
                )
                for script in scripts
            ]

    def test_the_readme_gives_the_samples_that_it_shows(self):
        self.assertIn(blocks("README.md", "json")[0], "".join(self.paste("README.md")))

    def test_sampling_gives_the_reply_that_it_shows(self):
        self.assertEqual(self.paste("docs/sampling.md"), blocks("docs/sampling.md", "json"))

    def test_the_camera_walk_through_finds_its_flaw_and_cures_it(self):
        _, report, cured, frames = self.paste("docs/cameras.md")
        self.assertIn('"code":"speed_jump","time":2,', report)
        self.assertIn('"pacing":"smooth"', cured)
        self.assertIn("time,position_x,position_y,position_z,euler_x", frames)

    def test_links_lead_to_files(self):
        for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
            for target in re.findall(
                r"\]\((?!https?:)([^)#]+)", re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
            ):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
