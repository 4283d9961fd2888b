"""The packaged add-on in Godot 3. One game runs through all of the tests, as starting it is slow."""

import tempfile
import time
import unittest
from pathlib import Path

from godot import godot
from lagging import lagging
from manual import examples
from playback import TIMES, assert_plays_like_the_server, call, store_cases
from server import Server

FLAGS = ("--token", "writer", "--read-token", "reader", "--idle-timeout", "1")


def shot(x: float, fov: float = 50) -> dict[str, object]:
    keys = [{"time": 10, "position": [x, 2, 3]}, {"time": 1010, "position": [x, 2, 1003]}]
    return {"space": "blender", "target": [0, 0, 0], "fov": fov, "keys": keys}


class Game(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        cls.data = cls.enterClassContext(tempfile.TemporaryDirectory())
        cls.server = cls.enterClassContext(Server(*FLAGS, data=cls.data))
        cls.cases = store_cases(cls.server, "writer", "godot")
        for id in ("shot1", "edited"):
            call(cls.server, "writer", f"/v1/cameras/{id}", shot(1))
        balancer = cls.enterClassContext(lagging(cls.server))
        for x in (1, 2):
            call(balancer, "writer", "/v1/cameras/behind", shot(x))
        cameras = {
            "behind": {"camera_id": "behind", "url": balancer.url},
            "live": {"camera_id": "edited"},
            "once": {"camera_id": "edited", "live": False},
            "paused": {"camera_id": "shot1", "playing": False, "time": 510},
            "late": {"camera_id": "late"},
            "wrong token": {"camera_id": "shot1", "token": "wrong"},
            "wrong id": {"camera_id": "a/b"},
            "wrong url": {"camera_id": "shot1", "url": "127.0.0.1"},
        }
        job = {
            "segments": [case["segments"] for case in cls.cases],
            "times": TIMES,
            "cameras": {name: {"url": cls.server.url, **settings} for name, settings in cameras.items()},
        }
        example = examples("clients/godot.md", "gdscript")[0].replace("http://127.0.0.1:7420", cls.server.url)
        script = Path(__file__).with_name("game.gd")
        cls.game = cls.enterClassContext(godot(script, job, {"example.gd": example}, KEYRAIL_TOKEN="reader"))

    def next_load(self, name: str, revision: int) -> dict[str, object]:
        while (report := self.game.expect(name)).get("revision") != revision:
            pass
        return report

    def test_the_player_agrees_with_the_server(self) -> None:
        for case in self.cases:
            played = self.game.expect("played")
            numbers = {channel: [list(map(float, row)) for row in rows] for channel, rows in played.items()}
            with self.subTest(case["id"]):
                assert_plays_like_the_server(self, case, numbers)

    def test_a_time_that_was_set_is_kept_and_shown_in_godots_space(self) -> None:
        shown = self.game.expect("paused")
        self.assertEqual((shown["time"], shown["position"]), (510, [1, 503, -2]))

    def test_a_lagging_replica_is_made_to_catch_up(self) -> None:
        self.assertEqual(self.next_load("behind", 2)["position"][0], 2)

    def test_mistakes_are_named(self) -> None:
        for name, words in (
            ("wrong token", "token"),
            ("wrong id", "'a/b' is not"),
            ("wrong url", "URL must"),
        ):
            self.assertIn(words, self.game.expect(name)["failure"])

    def test_a_camera_of_many_reads_is_taken_up_once_it_exists(self) -> None:
        self.assertIn("late", self.game.expect("late")["failure"])
        keys = [{"position": [7 + n / 7, 3, n % 3 - 2]} for n in range(2000)]
        call(self.server, "writer", "/v1/cameras/late", {"rotation": [0, 0, 0, 1], "keys": keys})
        self.assertEqual(self.game.expect("late")["position"], [7, 3, -2])

    def test_the_manuals_example(self) -> None:
        self.assertEqual(self.game.expect("example")["position"], [1, 3, -2])

    def test_with_edits_and_a_restart_the_camera_plays_on_and_stays_fresh(self) -> None:
        self.assertEqual(self.game.expect("live")["time"], 10)
        self.assertEqual(self.game.expect("once")["revision"], 1)
        time.sleep(1.5)  # The server closes the idle connection.
        for x in range(2, 12):
            call(self.server, "writer", "/v1/cameras/edited", shot(x, fov=20))
        edited = self.next_load("live", 11)
        self.assertEqual((edited["position"][0], edited["fov"]), (11, 20))
        self.assertGreater(edited["time"], 10)
        self.assertFalse([line for line in self.game.log if '"live"' in line and "failure" in line])

        self.server.process.terminate()
        while "No reply" not in self.game.expect("live").get("failure", ""):
            pass
        self.server.process.wait()
        with Server(*FLAGS, data=self.data) as elsewhere:
            call(elsewhere, "writer", "/v1/cameras/edited", shot(-5))
        with Server(*FLAGS, "--port", str(self.server.port), data=self.data):
            self.assertEqual(self.next_load("live", 12)["position"][0], -5)
        self.assertEqual(len([line for line in self.game.log if '"once"' in line]), 1)
