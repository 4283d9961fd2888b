"""Autodesk's FBX library, inside FBX2glTF, as the judge of imports and exports. Run `./check autodesk`.

FBX2glTF bakes each frame into a glTF, which the server then reads like any other.
"""

import random
import subprocess
import tempfile
from pathlib import Path

from case import FbxCase, degrees_apart, distance_apart, frames
from fbx_files import R, S, T, Scene
from scenes import CAMERAS, KEY_MODES, random_keys, random_rig

CONVERTER = Path(__file__).resolve().parent / "node_modules/fbx2gltf/bin/Linux/FBX2glTF"
# The glTF's times are floats, so a sample at a frame could fall just before a jump there.
TIMES = [time + 2e-7 for time in frames(2)]


class Autodesk(FbxCase):
    def converted(self, file):
        """Imports what Autodesk's library makes of a file. Returns the documents' paths by their endings."""
        CONVERTER.chmod(0o755)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "in.fbx").write_bytes(file)
            subprocess.run([CONVERTER, "--binary", "--anim-framerate", "bake24", "-i", "in.fbx", "-o", "out"],
                           cwd=folder, check=True, capture_output=True, timeout=60)
            self.load(Path(folder, "out.glb").read_bytes())
        return {
            name.split(".", 2)[2]: f"{kind}/{name}"
            for kind in ("tracks", "cameras") for name in self.reply[kind]}

    def assert_same_poses(self, ours, theirs):
        """FBX2glTF leaves a camera's node as it is, looking along its X axis."""
        found, expected = (self.at(path, TIMES, "matrix", space="gltf") for path in (theirs, ours))
        self.assert_near([m[12:15] for m in found], [m[12:15] for m in expected], 3e-4)
        self.assert_near([m[0:7] for m in found], [[-x for x in m[8:12]] + m[4:7] for m in expected], 2e-5)

    def assert_same_tracks(self, scene, *names):
        theirs = self.converted(scene.text())
        self.load(scene)
        for name in names:
            found, expected = (self.at(path, TIMES) for path in (self.track(name), theirs[name]))
            if name.endswith("rotation"):
                self.assertLess(degrees_apart(found, expected), 5e-3, name)
            else:
                # FBX2glTF turns centimetres into metres.
                unit = 100 if name.endswith("translation") else 1
                self.assertLess(distance_apart(found, [[unit * x for x in row] for row in expected]), 5e-4,
                                name)

    def test_exported_cameras(self):
        for name, camera in CAMERAS.items():
            for query in ({}, {"tolerance": 2e-4}):
                with self.subTest(name=name, **query):
                    path = self.put("cameras", camera | {"name": "cam"})
                    theirs = self.converted(self.ok("GET", path + "/export", format="fbx", **query).body)
                    self.assert_same_poses(path, theirs["cam"])

    def test_an_exported_track(self):
        path = self.put("tracks", {"name": "node", "keys": [{"value": [0, 1, 2]}, {"value": [5, 3, 1]},
                                                            {"value": [1, 1, 4]}]})
        theirs = self.converted(self.ok("GET", path + "/export", format="fbx").body)
        self.assert_near(self.at(theirs["node.translation"], TIMES), self.at(path, TIMES))

    def test_imported_tangents(self):
        for mode in KEY_MODES:
            for seed in range(3):
                with self.subTest(mode=hex(mode), seed=seed):
                    chance, scene = random.Random(seed), Scene(UnitScaleFactor=1.0)
                    scene.animate(scene.node("node"), T, *(random_keys(chance, 5, [mode]) for _ in "xyz"))
                    self.assert_same_tracks(scene, "node.translation")

    def test_imported_extrapolation(self):
        for code in "KRAM":
            with self.subTest(code=code):
                scene = Scene(UnitScaleFactor=1.0)
                keys = [(0.81, 1), (0.9, 4), (1.13, 2)]
                # FBX2glTF bakes the time that the first curve covers.
                scene.animate(scene.node("node"), T, [(0, 0), (2, 1)], scene.curve(keys, code, code),
                              scene.curve(keys, code, code, cycles=1))
                self.assert_same_tracks(scene, "node.translation")

    def test_imported_transforms(self):
        for seed in range(6):
            with self.subTest(seed=seed):
                scene, _ = random_rig(seed, 1, KEY_MODES)
                self.assert_same_tracks(scene, "top.translation", "top.rotation", "arm.translation",
                                        "arm.rotation")

    def test_imported_layers(self):
        for settings in ({}, {"Weight": 30.0}, {"BlendMode": 1, "Weight": 30.0},
                         {"BlendMode": 2, "Weight": 30.0},
                         {"RotationAccumulationMode": 1, "ScaleAccumulationMode": 1, "Weight": 30.0}):
            with self.subTest(**settings):
                chance, scene = random.Random(1), Scene(UnitScaleFactor=1.0)
                node = scene.node("node")
                scene.take()
                for layer in (scene.base, scene.layer(**settings)):
                    for name, size, middle in ((T, 5, 0), (R, 40, 0), (S, 0.3, 1)):
                        components = (random_keys(chance, size, KEY_MODES[:3], middle) for _ in "xyz")
                        scene.animate(node, name, *components, layer=layer)
                self.assert_same_tracks(scene, "node.translation", "node.rotation", "node.scale")
