"""The recipes of docs/conventions.md, each run in its own tool."""

import json
import tempfile
import unittest
from pathlib import Path

from blender import blender_command
from conversation import Program
from godot import godot
from manual import examples
from playback import call
from server import ROOT, Server

PAGE = "conventions.md"
HERE = Path(__file__).parent
TOLERANCE = 1e-4
SHOT = {
    "target": [0, 1, 0],
    "keys": [{"time": 0, "position": [8, 2, 0], "fov": 50}, {"time": 2, "position": [0, 3, 8], "fov": 30}],
}

IN_BLENDER = """
from rigs import clear_scene, poses
clear_scene()
{recipe}
print("REPORT", json.dumps(["poses", poses(camera, [0, 25, 59])]))
"""

IN_THREE = """
import {{ PerspectiveCamera }} from "{three}";
{recipe}
for (const order of ["XYZ", "YXZ", "ZXY", "ZYX", "YZX", "XZY"]) {{
  const camera = new PerspectiveCamera(40, 0.8, 0.1, 1000);
  camera.position.set(1, 2, 5);
  camera.rotation.set(0.5, -0.9, 0.3, order);
  camera.updateMatrixWorld();
  const seen = [describe(camera), camera.matrixWorld.elements, camera.projectionMatrix.elements];
  console.log("REPORT", JSON.stringify(["camera", seen]));
}}
"""


class Recipes(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        cls.server = cls.enterClassContext(Server())

    def sampled(self, document: object, query: str = "at=0&space=gltf") -> dict[str, list]:
        call(self.server, "", "/v1/cameras/shot1", document)
        return call(self.server, "", f"/v1/cameras/shot1/samples?fields=matrix,projection&{query}")

    def assert_close(self, ours: list[float], theirs: list[float]) -> None:
        error = max(abs(a - b) for a, b in zip(ours, theirs, strict=True))
        self.assertLessEqual(error, TOLERANCE, (ours, theirs))

    def test_blender_with_either_sensor(self) -> None:
        samples = self.sampled(SHOT, f"space=blender&at=0,{25 * 1.001 / 30},{59 * 1.001 / 30}")
        recipe = examples(PAGE, "python")[0].replace("http://127.0.0.1:7420", self.server.url)
        with_defaults = recipe.replace("=vertical&sensor_height=24", "=auto&sensor_width=36")
        with_defaults = with_defaults.replace('lens.sensor_fit, lens.sensor_height = "VERTICAL", 24', "")
        self.assertNotIn("vertical", with_defaults.lower())
        script = Path(self.enterContext(tempfile.TemporaryDirectory()), "recipe.py")
        script.write_text("".join(IN_BLENDER.format(recipe=text) for text in (recipe, with_defaults)))
        with blender_command(script) as command, Program(command, no_proxy="127.0.0.1") as blender:
            for _ in range(2):
                for n, pose in enumerate(blender.expect("poses")):
                    self.assert_close(pose["matrix"], samples["matrix"][n])
                    self.assert_close(pose["projection"][:10], samples["projection"][n][:10])

    def test_three_js_in_every_order(self) -> None:
        three = (ROOT / "clients/js/node_modules/three/build/three.module.js").as_uri()
        script = IN_THREE.format(three=three, recipe=examples(PAGE, "js")[0])
        with Program(["node", "--input-type=module", "--eval", script]) as game:
            for _ in range(6):
                document, matrix, projection = game.expect("camera")
                samples = self.sampled(document)
                self.assert_close(samples["matrix"][0] + samples["projection"][0], matrix + projection)

    def test_godot_keeping_either_side(self) -> None:
        with godot(HERE / "describe.gd", {}, {"recipe.gd": examples(PAGE, "gdscript")[0]}) as game:
            for _ in range(2):
                document, matrix, scales = game.expect("camera")
                samples = self.sampled(document)
                self.assert_close(samples["matrix"][0], matrix)
                self.assert_close(samples["projection"][0][0:6:5], scales)

    def test_the_other_tools_describe_one_camera(self) -> None:
        first, *others = (self.sampled(json.loads(text)) for text in examples(PAGE, "json"))
        self.assertEqual(len(others), 4)
        for samples in others:
            for field in ("matrix", "projection"):
                self.assert_close(samples[field][0], first[field][0])
