"""Meshes as the set that a camera moves through: a glTF's with set=true, and OBJ faces with holes."""

import math
from typing import Any

from gltf_files import Gltf
from support import ServerCase, distance_apart

SQUARE = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]]


def scene(*nodes: dict[str, Any], mode: int = 4, indices: tuple[int, ...] = (0, 1, 2, 2, 1, 3)) -> Gltf:
    file = Gltf(*nodes)
    del file.json["animations"]
    primitive = {"attributes": {"POSITION": file.accessor(SQUARE)}, "mode": mode}
    if indices:
        primitive["indices"] = file.accessor(list(indices), "H")
        file.json["accessors"][-1]["normalized"] = False
    file.json["meshes"] = [{"primitives": [primitive]}]
    return file


class Sets(ServerCase):
    def mesh(self, file: Gltf) -> Any:
        return self.ok("GET", self.imported(file.glb(), set="true") + "/mesh").json

    def test_lists_strips_and_fans_face_the_same_way(self) -> None:
        for mode, indices in ((4, (0, 1, 2, 2, 1, 3)), (5, ()), (6, (0, 1, 3, 2))):
            mesh = self.mesh(scene({"mesh": 0}, mode=mode, indices=indices))
            self.assertEqual((len(mesh["faces"]), mesh["normals"]), (2, [[0, 0, 1]] * 4))

    def test_nodes_place_their_meshes_and_a_mirror_keeps_the_outside_out(self) -> None:
        parent = {"children": [1], "translation": [10, 0, 0], "scale": [-2, 1, 1]}
        file = scene(parent, {"mesh": 0, "translation": [1, 0, 5]}, {"mesh": 0})
        file.json["scenes"] = [{"nodes": [0]}]
        mesh = self.mesh(file)
        self.assertEqual(sorted(mesh["vertices"]), [[6, 0, 5], [6, 1, 5], [8, 0, 5], [8, 1, 5]])
        self.assertEqual(mesh["normals"], [[0, 0, 1]] * 4)

    def test_instances_are_placed_within_their_node(self) -> None:
        file = scene({"mesh": 0, "translation": [0, 0, 1]})
        half = math.sqrt(0.5)
        attributes = {
            "TRANSLATION": file.accessor([[0, 0, 0], [5, 0, 0]]),
            "ROTATION": file.accessor([[0, 0, 0, 1], [0, 0, half, half]]),
            "SCALE": file.accessor([[1, 1, 1], [3, 1, 1]]),
        }
        file.json["nodes"][0]["extensions"] = {"EXT_mesh_gpu_instancing": {"attributes": attributes}}
        self.assertLess(distance_apart(self.mesh(file)["vertices"][5:7], [[5, 3, 1], [4, 0, 1]]), 1e-6)

    def test_what_is_no_set_is_said(self) -> None:
        self.refused(scene({"mesh": 0}).glb(), "nothing_to_import", "set=true")
        self.refused(scene({"mesh": 0}, mode=1).glb(), "nothing_to_import", "no triangles", set="true")
        self.refused(scene({"mesh": 0}, indices=(0, 1, 4)).glb(), "bad_file", "does not exist", set="true")

    def test_an_obj_face_keeps_its_holes(self) -> None:
        squares = ((-9, 9, -3, 3), (-7, -5, -1, 1), (2, 6, -2, 2))
        text = "".join(
            f"v {x} {y} 0\n" for a, b, c, d in squares for x, y in ((a, c), (b, c), (b, d), (a, d))
        )
        surface = self.imported(text + "f 1 5 8 7 6 5 1 2 10 9 12 11 10 2 3 4").split("/")[1]
        for x, gap in ((-6, 1), (4, 2), (0, 0), (-8, 0), (8, 0)):
            camera = self.put("cameras", {"keys": [{"position": [x, 0, z]} for z in (-4, 4)]})
            clearance = self.ok("GET", camera + "/report", surface=surface).json["clearance"]
            self.assertAlmostEqual(clearance["gap"], gap, delta=0.002)


class SetLimits(ServerCase):
    flags = ("--max-reply-numbers", "20000")

    def test_a_mesh_that_many_nodes_share_counts_each_time(self) -> None:
        file = scene(*[{"mesh": 0}] * 200, indices=(0, 1, 2) * 100)
        self.refused(file.glb(), "too_much", "meshes", set="true")
