"""Cameras and meshes come in where they are in the world, in metres."""

import math

import numpy as np

from case import FbxCase, frames
from fbx_files import CONSTANT, LINEAR, R, S, T, USER, Key, Scene
from scenes import random_rig

ORDERS = ("xyz", "xzy", "yzx", "yxz", "zxy", "zyx")
MAYA_CAMERA = {"RotationActive": 1, "PostRotation": (0, -90, 0)}
FULL_FRAME = {"FilmWidth": 36 / 25.4, "FilmHeight": 24 / 25.4, "AspectWidth": 2000.0, "AspectHeight": 1000.0}


def turn(degrees, order="xyz"):
    whole = np.eye(4)
    for axis in ("xyz".index(letter) for letter in order):
        one, (j, k), angle = np.eye(4), ((axis + 1) % 3, (axis + 2) % 3), math.radians(degrees[axis])
        one[[j, j, k, k], [j, k, j, k]] = math.cos(angle), -math.sin(angle), math.sin(angle), math.cos(angle)
        whole = one @ whole
    return whole


def move(offset):
    return np.vstack([np.column_stack([np.eye(3), offset]), [0, 0, 0, 1]])


def world_matrix(nodes, time):
    """The product that Autodesk's manual gives, for linear keys and a rig with one type of inheritance."""
    world, rotation, scale, parents_scale = (np.eye(4) for _ in range(4))
    for settings, keys in nodes:
        own = settings | {name: [np.interp(time, [key.time for key in axis], [key.value for key in axis])
                                 for axis in components] for name, components in keys.items()}
        order = ORDERS[own["RotationOrder"]]
        turned = turn(own["PreRotation"]) @ turn(own[R], order) @ turn(own["PostRotation"]).T
        grown = np.diag([*own[S], 1])
        pivot, scale_pivot = move(own["RotationPivot"]), move(own["ScalingPivot"])
        world = world @ (move(own[T]) @ move(own["RotationOffset"]) @ pivot @ turned @ np.linalg.inv(pivot)
                         @ move(own["ScalingOffset"]) @ scale_pivot @ grown @ np.linalg.inv(scale_pivot))
        rotation = rotation @ turned
        scale = (scale @ np.linalg.inv(parents_scale) if own["InheritType"] == 2 else scale) @ grown
        parents_scale = grown
        if own["InheritType"] != 1:
            world = move(world[:3, 3]) @ rotation @ scale
    return world


def degrees_across(size, focal_length):
    return math.degrees(2 * math.atan(size / 2 / focal_length))


class Poses(FbxCase):
    def assert_pose(self, time, **expected):
        for field, value in expected.items():
            self.assert_near(self.at(self.camera(), [time], field), [value])

    def test_the_whole_transform_stack(self):
        times = frames(2, 17)
        for seed in range(6):
            scene, nodes = random_rig(seed, seed % 3, [LINEAR])
            self.load(scene)
            matrices = [world_matrix(nodes, time) for time in times]
            self.assert_near(self.at(self.camera(), times, "position"),
                             [list(m[:3, 3] / 100) for m in matrices], 1e-4)
            forward = [list(m[:3, 0] / np.linalg.norm(m[:3, 0])) for m in matrices]
            self.assert_near(self.at(self.camera(), times, "forward"), forward)
            # A track is the node against its parent, with the pivots worked in.
            local = [list(world_matrix(nodes[1:2], time)[:3, 3]) for time in times]
            self.assert_near(self.at(self.track("arm.translation"), times), local, 2e-4)

    def test_a_maya_camera_keeps_its_keys(self):
        scene = Scene(UnitScaleFactor=1.0)
        node, _ = scene.camera(parent=scene.node("group", values={T: (0, 100, 0)}), values=MAYA_CAMERA)
        dolly = scene.curve([Key(0, 0, USER, (50, 0)), Key(2, 300, USER)], after="K")
        scene.animate(node, T, dolly, 0.0, 0.0)
        scene.animate(node, R, 0.0, [Key(0, 0, USER), Key(2, 450, USER)], 0.0)
        self.load(scene)
        camera = self.ok("GET", self.camera()).json
        self.assertEqual([key["value"] for key in camera["position"]["keys"]], [[0, 1, 0], [3, 1, 0]])
        self.assertEqual((camera["position"]["keys"][0]["out"], camera["position"]["after"]),
                         ([0.5, 0, 0], "linear"))
        self.assertEqual(len(camera["euler"]["keys"]), 2)
        self.assert_pose(0, forward=[0, 0, -1], up=[0, 1, 0])
        self.assert_pose(2, forward=[-1, 0, 0])

    def test_rotation_settings_need_rotation_active(self):
        scene = Scene()
        scene.camera(values={"PostRotation": (0, -90, 0)})
        self.load(scene)
        self.assertEqual(self.reply["cameras"], [self.prefix + ".cam"])
        self.assert_pose(0, forward=[1, 0, 0])

    def test_a_bake_below_a_parent_keeps_a_key_per_frame(self):
        scene = Scene()
        parent = scene.node("parent")
        scene.animate(parent, R, 0.0, [(time, 90 * time) for time in frames(1)], 0.0)
        scene.camera(parent=parent, values={T: (5, 0, 0)})
        self.load(scene)
        self.assertEqual(len(self.ok("GET", self.camera()).json["position"]["keys"]), 25)
        self.assertIn("exact on every frame", self.warnings)
        self.assert_pose(1, position=[0, 0, -5], forward=[0, 0, -1])

    def test_a_parents_steps_and_loops_carry_over(self):
        scene = Scene()
        parent = scene.node("parent")
        keys = [Key(0, 0, CONSTANT), Key(1, 90, CONSTANT), Key(2, 0)]
        scene.animate(parent, R, 0.0, scene.curve(keys, after="R"), 0.0)
        scene.camera(parent=parent, values={T: (5, 0, 0)})
        self.load(scene)
        self.assert_pose(10.99, position=[5, 0, 0], forward=[1, 0, 0])
        self.assert_pose(11, position=[0, 0, -5], forward=[0, 0, -1])

    def test_units_and_axes(self):
        z_up = {"UpAxis": 2, "FrontAxis": 1, "FrontAxisSign": -1}
        x_up = {"UpAxis": 0, "CoordAxis": 1, "CoordAxisSign": -1}
        for axes, space, position in (({}, "gltf", [1, 2, 3]), (z_up, "blender", [1, 2, 3]),
                                      (x_up, "gltf", [-2, 1, 3]),
                                      ({"FrontAxisSign": -1}, "gltf", [1, 2, -3])):
            scene = Scene(UnitScaleFactor=2.54, **axes)
            scene.camera(values={T: (1, 2, 3)})
            self.load(scene)
            self.assertEqual(self.ok("GET", self.camera()).json["space"], space)
            self.assert_pose(0, position=[0.0254 * x for x in position])
            self.assertEqual("converted" in self.warnings, position != [1, 2, 3])

    def aimed(self, **lens):
        scene = Scene()
        node, attribute = scene.camera(values={T: (0, 0, 5), R: (10, 20, 30)}, **lens)
        target = scene.node("target")
        scene.animate(target, T, [(0, 0), (1, 5)], 0.0, [(0, 0), (1, 5)])
        scene.connect(target, node, "LookAtProperty")
        return scene, node, attribute

    def test_a_target_aims_and_roll_is_clockwise(self):
        scene, _, attribute = self.aimed()
        scene.animate(attribute, "Roll", [(0, 0), (1, 90)])
        self.load(scene)
        self.assert_pose(0, forward=[0, 0, -1], up=[0, 1, 0], focus_distance=5)
        self.assert_pose(1, forward=[1, 0, 0], up=[0, 0, 1])

    def test_an_up_node(self):
        scene, node, _ = self.aimed()
        scene.connect(scene.node("up", values={T: (0, -3, 5)}), node, "UpVectorProperty")
        self.load(scene)
        self.assert_pose(1, forward=[1, 0, 0], up=[0, -1, 0])

    def test_an_up_vector_counts_unless_it_only_records_a_level_camera(self):
        self.load(self.aimed(UpVector=(0, -1, 0), Position=(0, 0, 5))[0])
        self.assert_pose(1, up=[0, -1, 0])
        self.load(self.aimed(UpVector=(0, 0.6, -0.8), Position=(0, 4, 3))[0])
        self.assert_pose(1, up=[0, 1, 0])


class Lenses(FbxCase):
    def lens(self, curves=None, creator="Tests", **settings):
        scene = Scene(creator, UnitScaleFactor=1.0)
        _, attribute = scene.camera(**FULL_FRAME | settings)
        for name, keys in (curves or {}).items():
            scene.animate(attribute, name, keys)
        self.load(scene)

    def value(self, field, time=0):
        return self.at(self.camera(), [time], field)[0]

    def test_gate_fits(self):
        # The picture is wider than the film. With no fit, or a stretch, the whole film shows.
        for gate, (width, height) in enumerate(((36, 24), (48, 24), (36, 18), (36, 18), (48, 24), (36, 24))):
            self.lens(ApertureMode=3, GateFit=gate, FocalLength=50.0)
            self.assert_near([self.value(field) for field in ("horizontal_fov", "fov", "focal_length")],
                             [degrees_across(width, 50), degrees_across(height, 50), 50])

    def test_an_anamorphic_lens_is_wider(self):
        self.lens(ApertureMode=3, FocalLength=50.0, FilmSqueezeRatio=2.0)
        self.assertAlmostEqual(self.value("horizontal_fov"), degrees_across(72, 50))

    def test_aperture_modes_and_their_curves(self):
        zoom = [Key(0, 20, USER, (0, 0)), Key(1, 60, USER)]
        for mode, name, field in ((0, "FieldOfViewY", "fov"), (1, "FieldOfView", "horizontal_fov"),
                                  (2, "FieldOfView", "fov"), (3, "FocalLength", "focal_length")):
            self.lens({name: zoom}, ApertureMode=mode)
            self.assertAlmostEqual(self.value(field, 0.25), 26.25)
            self.assertEqual(self.warnings, "")
        self.lens({"FocalLength": zoom}, ApertureMode=2)
        self.assertAlmostEqual(self.value("focal_length", 0.25), 26.25)
        self.assertIn("aperture mode", self.warnings)
        self.lens(ApertureMode=0, FieldOfViewX=70.0, FieldOfViewY=30.0)
        self.assert_near([self.value("horizontal_fov"), self.value("fov")], [70, 30])

    def test_film_offset_is_shift(self):
        self.lens({"FilmOffsetX": [(0, 0), (1, 9 / 25.4)]}, ApertureMode=3, GateFit=2, FilmOffsetY=-9 / 25.4)
        self.assert_near([self.value("shift", 1)], [[0.25, -0.5]])

    def test_orthographic(self):
        self.lens({"OrthoZoom": [(0, 10), (1, 20)]}, CameraProjectionType=1, GateFit=2)
        self.assertAlmostEqual(self.value("ortho_height", 1), 3)

    def test_focus_and_planes_are_in_metres(self):
        self.lens({"FocusDistance": [(0, 200), (1, 400)]}, NearPlane=5.0, FarPlane=9000.0)
        camera = self.ok("GET", self.camera()).json
        self.assert_near([self.value("focus_distance", 0.5), camera["near"], camera["far"]], [3, 0.05, 90])

    def test_blenders_focus(self):
        for version, written in (("3.4.1", 300_000.0), ("4.5.0", 300_000.0), ("4.5.0", 300.0)):
            self.lens(creator=f"Blender (stable FBX IO) - {version} - 5.0.0", FocusDistance=written)
            self.assertAlmostEqual(self.value("focus_distance"), 3)

    def test_templates_give_defaults_to_their_own_class(self):
        for title, fov in (("FbxCamera", 33), ("FbxLight", 25.115)):
            scene = Scene()
            scene.templates = {
                "NodeAttribute": (title, {"FieldOfView": 33.0}), "Model": ("FbxNode", {T: (1, 2, 3)})}
            scene.camera()
            self.load(scene)
            self.assert_near([self.value("fov"), self.value("position")], [fov, [1, 2, 3]])

    def test_an_impossible_lens_is_a_warning(self):
        self.lens(ApertureMode=3, FocalLength=0.0, NearPlane=0.0, FilmRollValue=3.0)
        for words in ("no lens can have", "Clipping planes", "pre-scale"):
            self.assertIn(words, self.warnings)


class Sets(FbxCase):
    def mesh(self, scene):
        self.load(scene, set="true")
        self.assertEqual(self.reply["surfaces"], [self.prefix])
        return self.ok("GET", f"surfaces/{self.prefix}/mesh").json

    def test_instances_offsets_and_mirrors(self):
        scene = Scene(UnitScaleFactor=10.0)
        parent = scene.node("parent", values={T: (0, 0, 10), "GeometricTranslation": (99, 99, 99)})
        plain = scene.node("a", parent, {"GeometricTranslation": (10, 0, 0)}, "Mesh")
        mirrored = scene.node("b", parent, {S: (-1, 1, 1)}, "Mesh")
        scene.mesh([(0, 0, 0), (10, 0, 0), (0, 10, 0)], [(0, 1, 2), (0, 1)], plain, mirrored)
        mesh = self.mesh(scene)
        self.assert_near(sorted(mesh["vertices"]),
                         [[-1, 0, 1], [0, 0, 1], [0, 1, 1], [1, 0, 1], [1, 1, 1], [2, 0, 1]])
        self.assert_near(mesh["normals"], [[0, 0, 1]] * 6)

    def test_a_hole_stays_open(self):
        scene = Scene()
        square = [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]
        points = [(3 * x, 3 * y, 0) for x, y, _ in square] + square
        scene.mesh(points, [(0, 1, 2, 3, 0, 4, 7, 6, 5, 4)], scene.node("wall", subclass="Mesh"))
        scene.animate(scene.camera()[0], T, 0.0, 0.0, [(0, -2), (1, 2)])
        self.mesh(scene)
        report = self.ok("GET", self.camera() + "/report", surface=self.prefix).json
        self.assertAlmostEqual(report["clearance"]["gap"], 1, 3)
