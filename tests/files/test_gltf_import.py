"""Reading glTF: accessors, cameras under parents, and damaged files."""

import math
from typing import Any

from gltf_files import Gltf, slide
from support import ServerCase, degrees_apart, distance_apart

HALF = math.sqrt(0.5)


class Channels(ServerCase):
    def value(self, file: Gltf, time: float) -> Any:
        return self.samples(self.imported(file.glb()), at=time)["value"][0]

    def test_the_three_interpolations(self) -> None:
        self.assertEqual(self.value(Gltf().animate(0, "weights", [0, 2], [1, 2, 3, 6]), 1), [2, 4])
        self.assertEqual(
            self.value(Gltf().animate(0, "weights", [0, 2], [1, 3], interpolation="STEP"), 1), [1]
        )
        cubic = Gltf().animate(0, "weights", [0, 2], [9, 0, 4, 0, 2, 9], interpolation="CUBICSPLINE")
        self.assertEqual(self.value(cubic, 1), [2])

    def test_normalised_integers(self) -> None:
        for code, number, value in (("b", -128, -1), ("B", 51, 0.2), ("h", 32767, 1), ("H", 13107, 0.2)):
            self.assertEqual(self.value(Gltf().animate(0, "weights", [0], [number], code), 0), [value])

    def test_strided_and_sparse_accessors(self) -> None:
        file = slide()
        output = file.json["accessors"][1]
        output |= {"bufferView": file.view("f", [9, 1, 1, 1, 9, 3, 3, 3], byteStride=16), "byteOffset": 4}
        self.assertEqual(self.value(file, 1), [2, 2, 2])
        indices = {"bufferView": file.view("B", [1]), "componentType": 5121}
        output["sparse"] = {
            "count": 1,
            "indices": indices,
            "values": {"bufferView": file.view("f", [5, 7, 9])},
        }
        self.assertEqual(self.value(file, 1), [3, 4, 5])
        del output["bufferView"], output["byteOffset"]
        self.assertEqual(self.value(file, 1), [2.5, 3.5, 4.5])

    def test_extensions_that_leave_animation_alone_are_no_obstacle(self) -> None:
        file = slide()
        file.json["extensionsRequired"] = ["KHR_draco_mesh_compression", "EXT_texture_webp"]
        file.json["accessors"].append({"componentType": 5126, "count": 900, "type": "VEC3"})
        file.json["images"] = [{"uri": "wall.webp"}]
        self.assertEqual(self.value(file, 1), [1, 2, 3])

    def test_ids_are_legal_and_unique(self) -> None:
        file = slide(
            {"name": "Tür.001"}, {"name": "Tür.001"}, {"name": "カメラ", "camera": 0}, {"name": "x" * 300}
        )
        for node in (1, 2, 3):
            file.animate(node, "translation", [0], [[0, 0, 0]])
        reply = self.ok("POST", "import", file.text(), prefix="p").json
        names = [
            "T-r-001.translation",
            "T-r-001.translation-2",
            "node-2.translation",
            "x" * 107 + ".translation",
        ]
        self.assertEqual(reply["tracks"], ["p.Take-1." + name for name in names])
        self.assertEqual(reply["cameras"], ["p.Take-1.camera-2"])
        self.ok("POST", "import", file.text(), prefix="p")
        self.assertEqual(self.ok("GET", "cameras/p.Take-1.camera-2").json["revision"], 2)


class Cameras(ServerCase):
    def test_a_camera_under_moving_parents_is_fitted_in_world_space(self) -> None:
        lift = {"matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 3, 0, 1], "children": [1]}
        file = Gltf(lift, {"scale": [2, 2, 2], "children": [2]}, {"camera": 0})
        file.animate(1, "rotation", [0, 2], [[0, 0, 0, 1], [0, HALF, 0, HALF]])
        file.animate(2, "translation", [0, 2], [[0, 0, 4], [0, 0, 6]])
        for query in ({}, {"tolerance": 0.05}):
            found = self.samples(self.imported(file.glb(), **query), count=301)
            turns = [(math.pi / 4 * time, 8 + 2 * time) for time in found["time"]]
            places = [[radius * math.sin(angle), 3, radius * math.cos(angle)] for angle, radius in turns]
            rotations = [[0, math.sin(angle / 2), 0, math.cos(angle / 2)] for angle, _ in turns]
            self.assertLess(distance_apart(found["position"], places), query.get("tolerance", 1e-4))
            self.assertLess(degrees_apart(found["rotation"], rotations), query.get("tolerance", 1e-4))

    def test_a_parents_step_is_a_jump(self) -> None:
        file = Gltf({"children": [1]}, {"camera": 0, "translation": [0, 1, 0]})
        file.animate(0, "translation", [0, 1, 2], [[0, 0, 0], [5, 0, 0], [9, 0, 0]], interpolation="STEP")
        found = self.samples(self.imported(file.glb()), at="0.9999999,1,2")["position"]
        self.assertEqual(found, [[0, 1, 0], [5, 1, 0], [9, 1, 0]])

    def test_zoom_comes_through_the_pointer(self) -> None:
        file = Gltf({"camera": 0}).animate(0, "/cameras/0/perspective/yfov", [1, 3], [0.5, 1])
        self.assertAlmostEqual(self.samples(self.imported(file.glb()), at=2)["fov"][0], math.degrees(0.75))


class Damage(ServerCase):
    def test_a_file_cut_off_anywhere_is_refused(self) -> None:
        for whole in (slide().glb(), slide().text().encode()):
            for length in range(0, len(whole), 7):
                reply = self.send("POST", "import", whole[:length], prefix="refused")
                self.assertIn(reply.status, (400, 422), length)
        self.refused(slide().glb()[:-4], "bad_file", "cut off")

    def test_inconsistent_files_point_at_their_fault(self) -> None:
        for name, index, change, pointer in (
            ("accessors", 1, {"count": 3}, "/accessors/1"),
            ("accessors", 1, {"count": 2**39}, "/accessors/1"),
            ("accessors", 1, {"byteOffset": -4}, "/accessors/1/byteOffset"),
            ("accessors", 1, {"count": 1}, "/animations/0/samplers/0/output"),
            ("accessors", 0, {"bufferView": 9}, "/accessors/0/bufferView"),
            ("bufferViews", 1, {"byteLength": 4000}, "/bufferViews/1"),
            ("bufferViews", 1, {"byteStride": 4}, "/bufferViews/1/byteStride"),
            ("nodes", 1, {"children": [0]}, "/nodes/0"),
            ("nodes", 1, {"children": [1]}, "/nodes/1/children/0"),
            ("nodes", 1, {"camera": "front"}, "/nodes/1/camera"),
        ):
            with self.subTest(pointer):
                file = slide({"children": [1]}, {})
                file.json[name][index] |= change
                self.assertEqual(self.refused(file.glb(), "bad_file")["pointer"], pointer)

    def test_one_bad_channel_stores_none(self) -> None:
        self.refused(slide().animate(0, "weights", [1, 0], [0, 0]).glb(), "bad_file", "backwards")
        self.refused(slide().animate(0, "weights", [0], [math.nan]).glb(), "bad_file", "NaN")
        self.refused(
            slide().animate(0, "rotation", [0], [[0, 0, 0, 0]]).glb(), "zero_quaternion", "samplers/1"
        )

    def test_a_small_file_cannot_ask_for_much(self) -> None:
        file = slide()
        file.json["accessors"][0] = {"componentType": 5126, "count": 2**39, "type": "SCALAR"}
        self.refused(file.glb(), "too_much")
        file = slide()
        file.animation["channels"] *= 50_000
        self.refused(file.glb(), "too_much")

    def test_a_rig_that_is_too_deep_to_fit_is_refused(self) -> None:
        file = Gltf(*({"children": [node + 1]} for node in range(1500)), {"camera": 0})
        for node in range(1500):
            file.animate(node, "translation", [node, node + 0.5], [[0, 0, 0], [1, 0, 0]])
        self.refused(file.glb(), "too_much")

    def test_the_server_opens_no_file_that_an_upload_names(self) -> None:
        for uri in ("scene.bin", __file__, self.url + "/healthz"):
            self.refused(slide().text(uri), "external_buffer", "GLB")


class Rigs(ServerCase):
    def rig(self, *moved: tuple[int, ...]) -> Any:
        """Imports a camera below a dolly. Each animation moves its nodes by 1 along an axis of its own."""
        file = Gltf({"name": "Dolly", "children": [1]}, {"name": "Eye", "camera": 0})
        file.json["animations"] = []
        for index, nodes in enumerate(moved):
            file.animation = {"samplers": [], "channels": []}
            file.json["animations"].append(file.animation)
            for node in nodes:
                file.animate(node, "translation", [0, 1], [[0, 0, 0], [int(i == index) for i in range(3)]])
        return self.ok("POST", "import", file.glb(), prefix="rig").json

    def test_parts_in_separate_animations_play_together(self) -> None:
        reply = self.rig((0,), (1,), (1,))
        self.assertIn("the first", reply["warnings"][0]["detail"])
        self.assertLess(
            distance_apart(self.samples("cameras/rig.all.Eye", at=1)["position"], [[1, 1, 0]]), 1e-9
        )

    def test_other_takes_are_not_mixed(self) -> None:
        for takes in (((0,), (0,)), ((0, 1), (0, 1)), ((1,), (0, 1))):
            self.assertNotIn("rig.all.Eye", self.rig(*takes)["cameras"])
