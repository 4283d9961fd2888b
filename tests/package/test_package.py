"""The packages, unpacked elsewhere, and the library as another project takes it."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
import urllib.request
from pathlib import Path
from typing import Any

from server import BINARY, ROOT, Server

GAME = Path(__file__).parent / "game"
RELEASED = Path(__file__).parent / "released"
# The track, the rotation and the camera that game/main.cpp plays.
DOCUMENTS = ("tracks/bouncing-ball", "tracks/barrel-roll", "cameras/crane-shot")
# What released/main.cpp.frozen builds.
SHOT = {"interpolation": "centripetal", "pacing": "constant",
        "keys": [{"time": 0, "position": [8, 2, 0]}, {"time": 2, "position": [0, 3, 8]},
                 {"time": 5, "position": [-6, 1, 0]}]}


def run(*command: str | Path, **options: Any) -> str:
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)
    assert result.returncode == 0, result.stdout
    return str(result.stdout)


def without_json(switch: str) -> list[str]:
    """CMake flags that hide the dependencies of keyrail::document, or show them again."""
    return [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}={switch}" for name in ("nlohmann_json", "dragonbox")]


class Packages(unittest.TestCase):
    home: Path
    served: list[float]
    played: list[float]

    @classmethod
    def setUpClass(cls) -> None:
        cls.home = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        run("cpack", "--config", Path(BINARY).parent / "CPackConfig.cmake", "-B", cls.home)
        for package in cls.home.glob("*.deb"):
            run("dpkg-deb", "--extract", package, cls.home / "root")
        with Server(binary=cls.home / "root/usr/bin/keyrail") as server:
            shot = server.url + "/v1/cameras/shot"
            request = urllib.request.Request(shot, json.dumps(SHOT).encode(), method="PUT")
            urllib.request.urlopen(request).close()
            cls.served = []
            for query in ("at=0.5,1.25,4", "at=1.25&space=unity"):
                with urllib.request.urlopen(f"{shot}/samples?{query}") as reply:
                    cls.served += [number for point in json.load(reply)["position"] for number in point]
            cls.played = cls.save_documents(server)

    @classmethod
    def save_documents(cls, server: Server) -> list[float]:
        """Saves each document as the server sends it, and returns the numbers that the game should print."""
        columns = []
        for name in DOCUMENTS:
            url = f"{server.url}/v1/{name}"
            body = (ROOT / "proto/examples" / f"{name}.json").read_bytes()
            urllib.request.urlopen(urllib.request.Request(url, body, method="PUT")).close()
            urllib.request.urlretrieve(url, cls.home / Path(name).name)
            query = "&space=unity&fields=position,matrix,projection" if name.startswith("cameras") else ""
            with urllib.request.urlopen(f"{url}/samples?at=0.5,1.25,4&format=csv{query}") as reply:
                columns.append([line.split(",")[1:] for line in reply.read().decode().splitlines()[1:]])
        track = f"{server.url}/v1/{DOCUMENTS[0]}"
        urllib.request.urlopen(f"{track}/edit", b'{"steps": [{"op": "smooth", "tolerance": 0.1}]}').close()
        with urllib.request.urlopen(f"{track}/samples?at=1.25") as reply:
            smoothed = json.load(reply)["value"]
        return [*(float(cell) for row in zip(*columns) for cells in row for cell in cells), *smoothed]

    def test_the_server_package_names_its_libraries_and_has_a_sound_unit(self) -> None:
        (package,) = self.home.glob("keyrail_*.deb")
        self.assertRegex(run("dpkg-deb", "--field", package, "Depends"), "libpq5.*libsqlite3")
        self.assertEqual(run("dpkg-deb", "--info", package, "conffiles"), "/etc/default/keyrail\n")
        root = self.home / "root"
        self.assertEqual((root / "etc/default/keyrail").stat().st_mode & 0o777, 0o600)
        unit = self.home / "keyrail.service"
        text = (root / "lib/systemd/system/keyrail.service").read_text()
        unit.write_text(text.replace("/usr", f"{root}/usr"))
        self.assertNotIn("keyrail.service", run("systemd-analyze", "verify", "--man=no", unit))

    def build(self, project: Path, name: str, *flags: str) -> Path:
        """Builds a project in the folder `name`, reusing what was compiled there before."""
        build = self.home / name
        build.mkdir(exist_ok=True)
        for file in project.iterdir():
            # The suffix keeps formatters and linters away from the released example.
            shutil.copy(file, build / file.name.removesuffix(".frozen"))
        cache = ["-DCMAKE_CXX_COMPILER_LAUNCHER=ccache"] if shutil.which("ccache") else []
        run("cmake", "-S", build, "-B", build, "-G", "Ninja", *flags, *cache)
        run("cmake", "--build", build, "--parallel", os.environ.get("JOBS", "2"),
            env={**os.environ, "CCACHE_BASEDIR": str(build)})
        return build

    def assert_released_example_agrees_with_the_server(self, name: str, *flags: str) -> Path:
        build = self.build(RELEASED, name, *flags)
        self.assertEqual([float(word) for word in run(build / "game").split()], self.served)
        return build

    def assert_game_plays_what_the_server_sent(self, name: str, *flags: str) -> None:
        game = self.build(GAME, name, *flags) / "game"
        files = [self.home / Path(document).name for document in DOCUMENTS]
        self.assertEqual([float(word) for word in run(game, *files).split()], self.played)
        (self.home / "wrong").write_text('{"keys": [{"time": 0, "value": 0, "tenson": 1}]}')
        with self.assertRaisesRegex(AssertionError, "Did you mean 'tension'"):
            run(game, self.home / "wrong", *files[1:])

    def test_find_package_needs_only_glm_and_highway(self) -> None:
        flags = (f"-DCMAKE_PREFIX_PATH={self.home}/root/usr", *without_json("ON"))
        self.assert_released_example_agrees_with_the_server("installed", *flags)
        self.assert_game_plays_what_the_server_sent("installed")

    def test_fetch_content_builds_only_what_is_linked(self) -> None:
        # A repository of the files as they stand, committed or not.
        origin = self.home / "origin"
        shutil.copytree(ROOT / "server", origin / "server")
        shutil.copy(ROOT / "CMakeLists.txt", origin)
        git = ("git", "-C", str(origin), "-c", "user.name=test", "-c", "user.email=test@localhost")
        run(*git, "init", "--initial-branch=main")
        run(*git, "add", ".")
        run(*git, "commit", "--no-gpg-sign", "--message=Keyrail")
        for hidden in ("ON", "OFF"):
            build = self.assert_released_example_agrees_with_the_server(
                "fetched", f"-DKEYRAIL_GIT={origin.as_uri()}", *without_json(hidden))
            libraries = {path.name for path in build.rglob("*.a")}
            self.assertEqual(libraries, {"libkeyrail_curve.a", "libkeyrail_camera.a"})
        self.assert_game_plays_what_the_server_sent("fetched")
        self.assertNotRegex((build / "CMakeCache.txt").read_text(), "Boost|SQLite|spdlog")
