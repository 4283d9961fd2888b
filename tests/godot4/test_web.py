"""The packaged add-on in a web export. One game runs through all of the tests, as starting it is slow."""

import unittest
from pathlib import Path

from manual import examples
from playback import TIMES, assert_plays_like_the_server, call, store_cases
from server import Server
from web import godot4

# More than the six connections that a browser opens to one host.
IDS = [f"shot{n}" for n in range(1, 9)]


def shot(x: float) -> dict[str, object]:
    return {"space": "blender", "position": [x, 2, 3], "target": [0, 0, 0], "fov": 20 + x}


class Game(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        cls.server = cls.enterClassContext(Server())
        cls.guarded = cls.enterClassContext(Server("--token", "writer", "--read-token", "reader"))
        cls.cases = store_cases(cls.server, "", "godot")
        for id in IDS:
            call(cls.server, "", f"/v1/cameras/{id}", shot(1))
            call(cls.guarded, "writer", f"/v1/cameras/{id}", shot(1))
        cameras = {id: {"camera_id": id, "url": cls.server.url} for id in [*IDS, "late"]}
        cameras["once"] = {**cameras["shot1"], "live": False}
        cameras["wrong token"] = {"camera_id": "shot1", "url": cls.guarded.url, "token": "no", "live": False}
        job = {
            "segments": [case["segments"] for case in cls.cases],
            "times": TIMES,
            "cameras": cameras,
            "switching": {"url": cls.guarded.url, "token": "reader", "ids": IDS},
        }
        example = examples("clients/godot.md", "gdscript")[0].replace("http://127.0.0.1:7420", cls.server.url)
        script = Path(__file__).with_name("game.gd")
        cls.game = cls.enterClassContext(godot4(script, job, {"example.gd": example}))

    def next_load(self, name: str, revision: int) -> dict[str, object]:
        while (report := self.game.expect(name)).get("revision") != revision:
            pass
        return report

    def streams_opened(self, server: Server) -> int:
        return self.game.log.count(f"GET {server.url}/v1/events\n")

    def test_the_engine_is_the_one_that_the_manual_names(self) -> None:
        self.assertRegex(self.game.expect("version")["text"], r"^4\.6")

    def test_the_player_agrees_with_the_server(self) -> None:
        for case in self.cases:
            played = self.game.expect("played")
            with self.subTest(case["id"]):
                assert_plays_like_the_server(self, case, played)

    def test_a_camera_loads_and_is_not_interpolated(self) -> None:
        expected = {"revision": 1, "position": [1, 3, -2], "fov": 21, "is_interpolated": False}
        self.assertEqual(self.game.expect("once"), expected)

    def test_the_manuals_example(self) -> None:
        self.assertEqual(self.game.expect("example")["position"], [1, 3, -2])

    def test_a_refusal_is_reported_with_its_cause(self) -> None:
        self.assertIn("token", self.game.expect("wrong token")["failure"])

    def test_a_long_camera_loads_once_it_exists(self) -> None:
        self.assertIn("late", self.game.expect("late")["failure"])
        keys = [{"position": [7 + n / 7, 3, n % 3 - 2]} for n in range(2000)]
        call(self.server, "", "/v1/cameras/late", {"rotation": [0, 0, 0, 1], "keys": keys})
        self.assertEqual(self.next_load("late", 1)["position"], [7, 3, -2])

    def test_nodes_that_come_and_go_reuse_one_stream(self) -> None:
        self.game.expect("switched")
        self.assertEqual(self.streams_opened(self.guarded), 1)

    def test_with_edits_and_a_restart_eight_cameras_stay_fresh_on_one_stream(self) -> None:
        for id in IDS:
            self.next_load(id, 1)
            call(self.server, "", f"/v1/cameras/{id}", shot(2))
        self.assertEqual([self.next_load(id, 2)["position"][0] for id in IDS], [2] * len(IDS))
        self.assertEqual(self.streams_opened(self.server), 1)

        self.server.process.terminate()
        while "No reply" not in self.game.expect("shot1").get("failure", ""):
            pass
        self.server.process.wait()
        with Server("--port", str(self.server.port), data=self.server.data) as restarted:
            call(restarted, "", "/v1/cameras/shot1", shot(-5))
            self.assertEqual(self.next_load("shot1", 3)["position"][0], -5)
