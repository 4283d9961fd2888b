"""The C# client under Mono. One program runs through all of the tests."""

import json
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from conversation import Program
from lagging import lagging
from manual import examples
from playback import TIMES, assert_plays_like_the_server, call, store_cases
from server import Server

CLIENT = Path(__file__).resolve().parents[1]
FLAGS = ("--token", "writer", "--read-token", "reader", "--idle-timeout", "1")
LENSES = (
    {"focal_length": 18, "sensor_fit": "auto", "shift": [0.25, -0.5], "f_stop": 4, "focus_distance": 7},
    {"ortho_height": 8, "shift": [0.25, -0.5]},
    {"fov": 30},
)


def shot(x: float) -> dict[str, object]:
    keys = [{"time": 10, "position": [x, 2, 3]}, {"time": 1010, "position": [x, 1002, 3]}]
    return {"rotation": [0, 0.6, 0, 0.8], "fov": 20, "keys": keys}


def compiled(folder: Path, *sources: Path) -> list[object]:
    subprocess.run([CLIENT / "compile", folder, *sources], check=True)
    return ["mono", folder / "Program.exe"]


class Game(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.server = cls.enterClassContext(Server(*FLAGS, data=cls.folder / "data"))
        silent = cls.enterClassContext(socket.create_server(("127.0.0.1", 0)))
        cls.cases = store_cases(cls.server, "writer", "unity")
        for id in ("shot1", "edited"):
            call(cls.server, "writer", f"/v1/cameras/{id}", shot(1))
        lenses = []
        for lens in LENSES:
            pose = {"space": "unity", "position": [1, 2, 3], "euler": [0, 90, 0], "aspect": 0.5}
            call(cls.server, "writer", "/v1/cameras/lens", {**pose, **lens})
            lenses.append(call(cls.server, "writer", "/v1/cameras/lens/segments"))
        job = {
            "lenses": lenses,
            "url": cls.server.url,
            "silent": f"http://127.0.0.1:{silent.getsockname()[1]}",
            "lagging": cls.enterClassContext(lagging(cls.server)).url,
            "times": TIMES,
            "cases": [{"collection": case["collection"], "id": case["id"]} for case in cls.cases],
        }
        (cls.folder / "job.json").write_text(json.dumps(job))
        sources = [*CLIENT.glob("tests/*.cs"), *CLIENT.glob("*/Runtime/Unity/*.cs")]
        command = [*compiled(cls.folder / "game", *sources), cls.folder / "job.json"]
        cls.game = cls.enterClassContext(Program(command, KEYRAIL_TOKEN="reader"))

    def shown(self, revision: int) -> dict[str, object]:
        while (report := self.game.expect("shown"))["revision"] != revision:
            pass
        return report

    def test_the_player_agrees_with_the_server(self) -> None:
        for case in self.cases:
            played = self.game.expect("played")
            with self.subTest(case["id"]):
                assert_plays_like_the_server(self, case, played)

    def test_the_component_sets_each_kind_of_lens(self) -> None:
        shifted = self.game.expect("lens")["lens"]
        expected = {
            "usePhysicalProperties": True,
            "sensorSize": {"numbers": [18, 36]},
            "fieldOfView": 90,
            "lensShift": {"numbers": [0.25, -0.5]},
            "aperture": 4,
            "focusDistance": 7,
        }
        self.assertEqual({name: shifted[name] for name in expected}, expected)

        # It looks along +X, so its right is -Z.
        flat = self.game.expect("lens")
        self.assertEqual((flat["lens"]["orthographic"], flat["lens"]["orthographicSize"]), (True, 4))
        self.assertEqual(flat["localPosition"]["numbers"], [1, -2, 2])

        plain = self.game.expect("lens")["lens"]
        self.assertEqual((plain["orthographic"], plain["lensShift"]["numbers"]), (False, [0, 0]))

    def test_a_document_is_stored_as_it_is_and_deleted(self) -> None:
        stored = self.game.expect("stored")
        self.assertEqual((stored["name"], stored["keys"][0]["value"]), ("2020-01-02T03:04:05+02:00", 0.1))
        self.assertIsNone(self.game.expect("deleted"))

    def test_failures_carry_their_details(self) -> None:
        document = self.game.expect("bad document")
        self.assertEqual((document["Status"], document["Pointer"]), (422, "/interpolation"))
        self.assertIn("linear", document["Message"])
        self.assertEqual(self.game.expect("bad query")["Parameter"], "space")
        self.assertEqual(self.game.expect("bad token")["Code"], "token_wrong")
        self.assertEqual(self.game.expect("timeout")["Code"], "unreachable")

    def test_a_lagging_replica_is_told_of_the_latest_write_or_event(self) -> None:
        self.assertEqual(self.game.expect("behind"), {"writer": 2, "stranger": 1, "watcher": 2})

    def test_a_quiet_watch_can_be_cancelled(self) -> None:
        self.assertIs(self.game.expect("cancelled"), True)

    def test_the_manuals_example(self) -> None:
        source = self.folder / "Example.cs"
        source.write_text(examples("clients/unity.md", "csharp")[0].replace(":7420", f":{self.server.port}"))
        with Program(compiled(self.folder / "example", source), KEYRAIL_TOKEN="reader") as example:
            example.wait_for_line("Starts at (1, 2, -3) with a field of view of 20")

    def test_with_edits_and_a_restart_the_camera_plays_on_and_stays_fresh(self) -> None:
        first = self.shown(1)
        self.assertEqual((first["time"], first["position"], first["fov"]), (10, [1, 2, -3], 20))
        self.assertEqual((first["rotation"], first["gateFit"]), ([0, -0.6, 0, 0.8], "Vertical"))
        self.assertEqual(self.game.expect("watch")["Kind"], "reload")
        time.sleep(1.5)  # The server closes the idle connection.
        for x in range(2, 12):
            call(self.server, "writer", "/v1/cameras/edited", shot(x))
        self.assertEqual(self.shown(11)["position"][0], 11)
        self.assertFalse([line for line in self.game.log if '"warning"' in line])

        self.server.process.terminate()
        self.assertIn("No reply", self.game.expect("warning"))
        self.server.process.wait()
        with Server(*FLAGS, data=self.server.data) as elsewhere:
            call(elsewhere, "writer", "/v1/cameras/edited", shot(-5))
        with Server(*FLAGS, "--port", str(self.server.port), data=self.server.data):
            last = self.shown(12)
            self.assertEqual([self.game.expect("watch")["Revision"] for _ in range(11)], list(range(2, 13)))
        self.assertEqual(last["position"][0], -5)
        self.assertGreater(last["time"], 10)
