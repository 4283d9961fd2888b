"""A key moves in Blender, a camera follows that object, a sequence cuts to it, and released games show it."""

import json
import math
import shutil
import tempfile
import unittest
from pathlib import Path

from blender import blender_command
from conversation import Program
from godot import godot
from playback import call
from released import released, released_javascript
from server import Server
from test_pipeline import SEGMENTS_TOLERANCE, worst_error

HERE = Path(__file__).parent
CUT = 1
# A few times in the first shot, and then each of Blender's frames in the second.
TIMES = [0, 0.5, CUT - 0.001, *(CUT + frame * 1001 / 30000 for frame in range(61))]
CAMERAS = {
    "wide": {"position": [0, 9, 20], "target": [0, 0, 0]},
    "chase": {
        "position": {"follow": "hero.position", "offset": [0, 2, 6], "damping": 1},
        "target": {"follow": "hero.position"},
    },
    "shot": {"shots": [{"camera": "wide", "to": CUT}, {"camera": "chase"}]},
}


class Story(unittest.TestCase):
    def test_running_games_on_released_clients_show_the_new_move(self):
        self.server = self.enterContext(Server())
        cue = Path(self.enterContext(tempfile.TemporaryDirectory()), "cue")
        command = self.enterContext(blender_command(HERE / "subject_artist.py", self.server.url, cue))
        blender = self.enterContext(Program(command))
        first = blender.expect("places")
        for name, camera in CAMERAS.items():
            call(self.server, "", f"/v1/cameras/{name}", camera)

        job = {"url": self.server.url, "times": TIMES}
        # The game finds the client by its own place in the tree.
        folder = released_javascript(self) / "tests/pipeline"
        folder.mkdir(parents=True)
        self.games = {
            "three.js": self.enterContext(
                Program(["node", shutil.copy(HERE / "game.mjs", folder), json.dumps(job)])
            ),
            "Godot": self.enterContext(godot(HERE / "game.gd", job, {}, released(self, "clients/godot"))),
        }
        self.shown = {}
        self.assert_all_look_at(first)

        cue.touch()
        moved = blender.expect("places")
        self.assertGreater(math.dist(first[30], moved[30]), 2.9)
        self.assert_all_look_at(moved)

    def assert_all_look_at(self, places):
        path = f"/v1/cameras/shot/samples?fields=matrix,fov&at={','.join(map(str, TIMES))}"
        samples = call(self.server, "", path)
        served = [{"matrix": matrix, "fov": fov} for matrix, fov in zip(samples["matrix"], samples["fov"])]
        for name, game in self.games.items():
            shown = game.expect("revision 1")
            if shown == self.shown.get(name):  # Godot fetches once more when its subscription begins.
                shown = game.expect("revision 1")
            self.shown[name] = shown
            self.assertLessEqual(worst_error(served, shown), SEGMENTS_TOLERANCE, name)
            self.assertLess(math.dist(shown[2]["matrix"][12:15], CAMERAS["wide"]["position"]), 1e-5, name)
            for pose, place in zip(shown[3:], places, strict=True):
                back, position = pose["matrix"][8:11], pose["matrix"][12:15]
                seen = [p - b * math.dist(position, place) for p, b in zip(position, back)]
                self.assertLess(math.dist(seen, place), 1e-3, name)
