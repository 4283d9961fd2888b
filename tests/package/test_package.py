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
# What game/main.cpp builds.
SHOT = {"interpolation": "centripetal", "pacing": "constant",
        "keys": [{"time": 0, "position": [8, 2, 0]}, {"time": 2, "position": [0, 3, 8]},
                 {"time": 5, "position": [-6, 1, 0]}]}


def run(*command: str | Path, **options: Any) -> str:
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)
    assert result.returncode == 0, result.stdout
    return str(result.stdout)


class Packages(unittest.TestCase):
    home: Path
    served: list[float]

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

    def assert_game_agrees_with_the_server(self, name: str, flag: str) -> Path:
        build = self.home / name
        shutil.copytree(GAME, build)
        cache = ["-DCMAKE_CXX_COMPILER_LAUNCHER=ccache"] if shutil.which("ccache") else []
        run("cmake", "-S", build, "-B", build, "-G", "Ninja", flag, *cache)
        run("cmake", "--build", build, "--parallel", os.environ.get("JOBS", "2"),
            env={**os.environ, "CCACHE_BASEDIR": str(build)})
        self.assertEqual([float(word) for word in run(build / "game").split()], self.served)
        return build

    def test_find_package(self) -> None:
        self.assert_game_agrees_with_the_server("installed", f"-DCMAKE_PREFIX_PATH={self.home}/root/usr")

    def test_fetch_content_builds_only_the_library(self) -> None:
        # A repository of the files as they stand, committed or not.
        origin = self.home / "origin"
        shutil.copytree(ROOT / "server", origin / "server")
        shutil.copy(ROOT / "CMakeLists.txt", origin)
        git = ("git", "-C", str(origin), "-c", "user.name=test", "-c", "user.email=test@localhost")
        run(*git, "init", "--initial-branch=main")
        run(*git, "add", ".")
        run(*git, "commit", "--no-gpg-sign", "--message=Keyrail")
        build = self.assert_game_agrees_with_the_server("fetched", f"-DKEYRAIL_GIT={origin.as_uri()}")
        libraries = {path.name for path in build.rglob("*.a")}
        self.assertEqual(libraries, {"libkeyrail_curve.a", "libkeyrail_camera.a"})
        self.assertNotRegex((build / "CMakeCache.txt").read_text(), "Boost|SQLite|spdlog")
