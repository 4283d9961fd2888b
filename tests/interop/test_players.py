"""Other programs play Keyrail's exports, and must show what the server samples."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "files"))
from gallery import CAMERAS, TRACKS  # noqa: E402
from support import ServerCase, degrees_apart, distance_apart  # noqa: E402

TOLERANCE = 1e-3
THREE = ["node", HERE / "three_player.mjs"]
BLENDER = ["blender", "-b", "--factory-startup", "--python-exit-code", "1"]
BLENDER += ["--python", str(HERE / "blender_player.py"), "--"]
# Blender takes its library from the first Python on the PATH, which must be the system's.
ENVIRONMENT = os.environ | {"PATH": "/usr/bin:" + os.environ["PATH"]}
# Between frames and keys, and beyond the end.
TIMES = [0.0173 * i for i in range(240)]


class Players(ServerCase):
    def play(self, player: list[Any], paths: list[str], **query: Any) -> Any:
        with tempfile.TemporaryDirectory() as folder:
            jobs = []
            for number, path in enumerate(paths):
                file = Path(folder, f"{number}.{query['format']}")
                file.write_bytes(self.ok("GET", path + "/export", tolerance=TOLERANCE, **query).body)
                jobs.append({"path": str(file), "times": TIMES})
            given, results = Path(folder, "jobs.json"), Path(folder, "results.json")
            given.write_text(json.dumps(jobs))
            command = [shutil.which(player[0]), *player[1:], given, results]
            run = subprocess.run(command, capture_output=True, text=True, timeout=240, env=ENVIRONMENT)
            self.assertEqual(run.returncode, 0, run.stdout[-2000:] + run.stderr[-2000:])
            return json.loads(results.read_text())

    def check_cameras(self, player: list[Any], seen_in: str, **query: Any) -> None:
        paths = [self.put("cameras", camera) for camera in CAMERAS.values()]
        for name, path, shown in zip(CAMERAS, paths, self.play(player, paths, **query), strict=True):
            with self.subTest(name, **query):
                wanted = self.samples(path, at=",".join(map(str, TIMES)), space=seen_in)
                self.assertEqual(shown.get("errors", []), [])
                self.assertLess(distance_apart(shown["position"], wanted["position"]), TOLERANCE)
                self.assertLess(degrees_apart(shown["rotation"], wanted["rotation"]), TOLERANCE)
                self.assertAlmostEqual(shown["fov"], wanted["fov"][0], delta=TOLERANCE)

    def test_three_plays_valid_cameras(self) -> None:
        self.check_cameras(THREE, "gltf", format="glb")
        self.check_cameras(THREE, "gltf", format="gltf", interpolation="linear")

    def test_three_plays_usd_cameras(self) -> None:
        self.check_cameras(THREE, "gltf", format="usda")

    def test_blender_plays_cameras(self) -> None:
        self.check_cameras(BLENDER, "blender", format="glb", interpolation="linear")

    def test_three_plays_valid_tracks(self) -> None:
        paths = [self.put("tracks", track) for track in TRACKS.values()]
        for query in ({"format": "gltf"}, {"format": "glb", "interpolation": "linear"}):
            for name, path, shown in zip(TRACKS, paths, self.play(THREE, paths, **query), strict=True):
                with self.subTest(name, **query):
                    wanted = self.samples(path, at=",".join(map(str, TIMES)))["value"]
                    self.assertEqual(shown["errors"], [])
                    if TRACKS[name].get("kind") == "rotation":
                        self.assertLess(degrees_apart(shown["rotation"], wanted), TOLERANCE)
                    else:
                        field = "weights" if shown["weights"][0] else "position"
                        self.assertLess(distance_apart(shown[field], wanted), TOLERANCE)
