"""A glTF that gltfpack or Draco's encoder packed gives the motion and the set of the plain one."""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "files"))
from gltf_files import Gltf  # noqa: E402
from support import ServerCase, degrees_apart, distance_apart  # noqa: E402

HILL = {"type": "polynomial", "x": [[0], [4]], "y": [[0, 2]], "z": [[0, 0, 1], [1]]}


class Packed(ServerCase):
    def through(self, command: str, name: str, content: bytes, result: str) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / name).write_bytes(content)
            line = [*command.split(), "-i", name, "-o", result]
            subprocess.run(line, cwd=folder, check=True, capture_output=True, timeout=60)
            return (Path(folder) / result).read_bytes()

    def hill(self, format: str) -> bytes:
        return self.ok("GET", self.put("surfaces", HILL) + "/mesh", format=format, resolution=8).body

    def assert_is_hill(self, file: bytes) -> None:
        mesh = self.ok("GET", self.imported(file, set="true") + "/mesh").json
        self.assertEqual((len(mesh["vertices"]), len(mesh["faces"])), (81, 128))
        self.assertLess(max(abs(z - x / 4 - (y / 2) ** 2) for x, y, z in mesh["vertices"]), 0.01)

    def draco_scene(self, packed: bytes) -> Any:
        file = Gltf({"mesh": 0})
        del file.json["animations"]
        file.json["accessors"].append({"componentType": 5126, "count": 81, "type": "VEC3"})
        draco = {"bufferView": file.view("B", list(packed)), "attributes": {"POSITION": 0}}
        primitive = {"attributes": {"POSITION": 0}, "extensions": {"KHR_draco_mesh_compression": draco}}
        file.json["meshes"] = [{"primitives": [primitive]}]
        return file.glb()

    def test_meshopt_animation(self) -> None:
        keys = [{"position": [8 * math.cos(i), i, 8 * math.sin(i)]} for i in range(4)]
        path = self.put("cameras", {"target": [0, 0, 0], "keys": keys})
        plain = self.ok("GET", path + "/export", format="glb").body
        wanted = self.samples(path, fps=30)
        for flag in ("-c", "-cc"):
            packed = self.through(f"gltfpack {flag} -kn", "in.glb", plain, "out.glb")
            self.assertIn(b"EXT_meshopt_compression", packed)
            got = self.samples(self.imported(packed), fps=30)
            self.assertLess(distance_apart(got["position"], wanted["position"]), 0.002)
            self.assertLess(degrees_apart(got["rotation"], wanted["rotation"]), 0.1)
        length = int.from_bytes(packed[12:16], "little")
        view = json.loads(packed[20:20 + length])["bufferViews"][0]["extensions"]["EXT_meshopt_compression"]
        first = 28 + length + view.get("byteOffset", 0)
        self.refused(packed[:first] + b"\xa1" + packed[first + 1:], "unsupported_file", "gltfpack")
        self.refused(packed[:first] + b"\0" + packed[first + 1:], "bad_file", "unpacked")

    def test_meshopt_set(self) -> None:
        self.assert_is_hill(self.through("gltfpack -cc", "in.glb", self.hill("glb"), "out.glb"))

    def test_draco_set(self) -> None:
        for flags in ("-cl 7 --metadata", "-cl 7", "-cl 0"):
            packed = self.through(f"draco_encoder {flags}", "in.obj", self.hill("obj"), "out.drc")
            self.assert_is_hill(self.draco_scene(packed))
        self.refused(self.draco_scene(packed[:40]), "bad_file", set="true")
        self.refused(
            self.draco_scene(packed[:11] + b"\xff\xff\xff\x7f" + packed[13:]), "too_much", set="true"
        )
