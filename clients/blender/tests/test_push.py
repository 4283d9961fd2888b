"""What is pushed samples like Blender."""

from types import SimpleNamespace

import bpy
from bpy_extras.io_utils import axis_conversion
from fixture import FPS, FRAMES, SUBFRAMES, TOLERANCE, BlenderTest
from keyrail_blender.actions import fcurves_of
from keyrail_blender.settings import preferences
from manual import examples
from mathutils import Euler, Matrix, Quaternion
from rigs import add_camera, add_object, animate, clear_scene, crane, keyed_camera, weight


class Keys(BlenderTest):
    def assert_exact(self, camera: bpy.types.Object) -> None:
        self.assertNotIn("Baked", self.push())
        self.assert_matches(camera, SUBFRAMES)

    def test_keys_keep_their_frames_handles_and_weights(self) -> None:
        self.assert_exact(keyed_camera())
        document = self.client.cameras.get("shot")
        self.assertEqual((document["fps"], document["space"]), (FPS, "blender"))
        self.assertEqual([key["frame"] for key in document["keys"]], [1, 25, 60])
        self.assertEqual(
            (document["keys"][1]["in_weight"], document["keys"][1]["out_weight"]), (15 / 24, 21 / 35)
        )

    def test_axes_may_differ_in_their_frames_and_interpolations(self) -> None:
        camera = add_camera()
        animate(camera, "location", {1: 0, 20: 3, 50: -1}, 0)
        animate(camera, "location", {10: 1, 33.5: 4, 60: 2}, 1)
        x, y, z = animate(camera, "location", {5: 2, 30: -2, 55: 6}, 2)
        y.keyframe_points[0].interpolation = "LINEAR"
        z.keyframe_points[0].interpolation = z.keyframe_points[1].interpolation = "CONSTANT"
        self.assert_exact(camera)

    def test_a_weighted_curve_is_cut_where_a_straight_one_has_keys(self) -> None:
        camera = add_camera()
        (x,) = animate(camera, "location", {1: 0, 60: 5}, 0)
        weight(x, 0, left=(-1, 0), right=(90, 2))
        for point in animate(camera, "location", {10: 1, 30: 4, 40: 0}, 1)[1].keyframe_points:
            point.interpolation = "LINEAR"
        self.assert_exact(camera)

    def test_every_euler_order(self) -> None:
        camera = keyed_camera()
        for camera.rotation_mode in ("XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"):
            with self.subTest(camera.rotation_mode):
                self.assertNotIn("Baked", self.push())
                self.assert_matches(camera, FRAMES[::7])

    def test_quaternions_are_mixed_by_component_even_when_linear(self) -> None:
        camera = add_camera()
        camera.rotation_mode = "QUATERNION"
        turns = {1: (0, 0, 0), 30: (1.5, 0.3, 2), 60: (0.2, 1, -1)}
        for fcurve in animate(
            camera, "rotation_quaternion", {f: Euler(e).to_quaternion() for f, e in turns.items()}
        ):
            fcurve.keyframe_points[0].interpolation = "LINEAR"
        self.assert_exact(camera)

    def test_a_still_camera_and_a_muted_curve_are_constants(self) -> None:
        camera = add_camera()
        animate(camera, "location", {1: 0, 60: 5}, 0)[0].mute = True
        camera.location, camera.rotation_mode, camera.rotation_euler = (1, 2, 3), "ZXY", (1, 0.5, 2)
        self.assert_exact(camera)
        self.assertEqual(self.client.cameras.get("shot")["position"], [1, 2, 3])

    def test_every_sensor_fit_in_wide_tall_and_squeezed_pictures(self) -> None:
        camera, render = keyed_camera(), self.scene.render
        camera.data.sensor_width, camera.data.sensor_height = 30, 17
        for camera.data.sensor_fit in ("AUTO", "HORIZONTAL", "VERTICAL"):
            for render.resolution_x, render.pixel_aspect_x in ((1920, 1), (600, 1), (600, 2)):
                with self.subTest(camera.data.sensor_fit, x=render.resolution_x, pixel=render.pixel_aspect_x):
                    self.push()
                    self.assert_matches(camera, [1, 17])

    def test_a_slotted_action_gives_only_its_owners_slot(self) -> None:
        # Blender 3.4 has no slots, so this is the shape that the reference of Blender 5.0 gives them.
        mine, theirs = (SimpleNamespace(data_path="location", array_index=2, owner=n) for n in range(2))
        bags = {"theirs": SimpleNamespace(fcurves=[theirs]), "mine": SimpleNamespace(fcurves=[mine])}
        action = SimpleNamespace(layers=[SimpleNamespace(strips=[SimpleNamespace(channelbag=bags.get)])])
        for slot, expected in (("mine", {2: mine}), ("unused", {}), (None, {})):
            owner = SimpleNamespace(animation_data=SimpleNamespace(action=action, action_slot=slot))
            self.assertEqual(fcurves_of(owner, "location"), expected)


def first_curve(camera: bpy.types.Object) -> bpy.types.FCurve:
    return camera.animation_data.action.fcurves[0]


def drive_by_the_scenes_frame(camera: bpy.types.Object) -> None:
    driver = camera.driver_add("location", 2).driver
    target = driver.variables.new().targets[0]
    target.id_type, target.id, target.data_path = "SCENE", bpy.context.scene, "frame_current"
    driver.expression = "var / 10"


def push_down_to_a_strip(camera: bpy.types.Object) -> None:
    animation = camera.animation_data
    animation.nla_tracks.new().strips.new("strip", 10, animation.action).scale = 0.7
    animation.action = None


OBSTACLES = {
    "an F-curve modifier": lambda camera: first_curve(camera).modifiers.new("NOISE"),
    "easing": lambda camera: setattr(first_curve(camera).keyframe_points[0], "interpolation", "BOUNCE"),
    "extrapolation": lambda camera: setattr(first_curve(camera), "extrapolation", "LINEAR"),
    "handles that differ": lambda camera: weight(first_curve(camera), 1, left=(-2, 1), right=(3, 1)),
    "a delta transform": lambda camera: setattr(camera, "delta_rotation_euler", (0.2, 0, 0.4)),
    "axis-angle": lambda camera: setattr(camera, "rotation_mode", "AXIS_ANGLE"),
    "an animated sensor": lambda camera: animate(camera.data, "sensor_width", {1: 36, 60: 20}),
    "a driver": drive_by_the_scenes_frame,
    "the NLA": push_down_to_a_strip,
}


class Baking(BlenderTest):
    def test_a_rig_is_baked_and_reduced_but_its_zoom_keeps_its_keys(self) -> None:
        camera = crane()
        self.assertIn("because of a parent", self.push())
        self.assert_matches(camera, FRAMES)
        self.assertEqual(len(self.client.cameras.get("shot")["focal_length"]["keys"]), 3)
        camera.keyrail.tolerance = 0.01
        self.push()
        self.assert_matches(camera, FRAMES, 0.01)
        self.assertLess(len(self.client.cameras.get("shot")["keys"]), len(FRAMES) / 4)

    def test_tracking_alone_leaves_the_position_its_keys(self) -> None:
        camera = crane()
        camera.parent = None
        self.assertNotIn("Baked position", self.push())
        self.assert_matches(camera, FRAMES)

    def test_whatever_keys_cannot_say_is_baked_and_named(self) -> None:
        for cause, add in OBSTACLES.items():
            with self.subTest(cause):
                clear_scene()
                camera = keyed_camera()
                add(camera)
                self.assertIn(f"because of {cause}", self.push())
                self.assert_matches(camera, FRAMES)

    def test_a_jump_stays_a_jump_between_frames(self) -> None:
        camera = crane()
        for fcurve in animate(camera.parent, "location", {30: (20, 0, 0)}):
            for point in fcurve.keyframe_points:
                point.interpolation = "CONSTANT"
        self.push()
        self.assert_matches(camera, FRAMES)
        self.assert_matches(camera, [28.5, 29.5, 30.5], 0.01)

    def test_the_focus_follows_its_object(self) -> None:
        camera = crane()
        subject = bpy.data.objects["subject"]
        camera.data.dof.use_dof, camera.data.dof.focus_object = True, subject
        self.push()
        self.scene.frame_set(20)
        (focus,) = self.client.cameras.samples("shot", at=20 / FPS, fields="focus_distance")["focus_distance"]
        distance = (subject.matrix_world.translation - camera.matrix_world.translation).length
        self.assertAlmostEqual(focus, distance, delta=TOLERANCE)

    def test_the_focus_follows_a_hidden_object_that_nothing_else_depends_on(self) -> None:
        marker = add_object("marker")
        animate(marker, "location", {1: (1, 0, -2), 60: (0, 3, -7)})
        marker.hide_viewport = True
        dof = add_camera().data.dof
        dof.use_dof, dof.focus_object = True, marker
        self.push()
        samples = self.client.cameras.samples("shot", at=[1 / FPS, 60 / FPS], fields="focus_distance")
        self.assertEqual([round(distance, 3) for distance in samples["focus_distance"]], [2, 7])
        self.assertEqual(len(bpy.data.objects), 2)

    def test_the_focus_follows_a_bone(self) -> None:
        rig = add_object("rig", bpy.data.armatures.new("rig"))
        rig.location, rig.scale = (0, 0, -3), (2, 2, 2)
        bpy.ops.object.mode_set(mode="EDIT")
        bone = rig.data.edit_bones.new("eye")
        bone.head, bone.tail = (0, 0, -1), (0, 1, -1)
        bpy.ops.object.mode_set(mode="OBJECT")
        for frame, z in ((1, 0), (60, -2)):
            rig.pose.bones["eye"].location.z = z
            rig.pose.bones["eye"].keyframe_insert("location", frame=frame)
        dof = add_camera().data.dof
        dof.use_dof, dof.focus_object, dof.focus_subtarget = True, rig, "eye"
        self.push()
        samples = self.client.cameras.samples("shot", at=[1 / FPS, 60 / FPS], fields="focus_distance")
        self.assertEqual([round(distance, 3) for distance in samples["focus_distance"]], [5, 9])

    def test_the_frame_and_a_pose_that_is_not_keyed_yet_are_left_alone(self) -> None:
        camera = crane()
        for make_it_harder in (lambda _: None, drive_by_the_scenes_frame):
            make_it_harder(camera)
            self.scene.frame_set(12)
            camera.location.x, camera.data.lens = 9, 99
            bpy.context.view_layer.update()
            self.push()
            bpy.context.view_layer.update()
            self.assertEqual((self.scene.frame_current, camera.location.x, camera.data.lens), (12, 9, 99))
            self.assertEqual(len(bpy.data.scenes), 1)


class Objects(BlenderTest):
    def test_an_object_is_three_tracks_with_either_axis_up(self) -> None:
        door = add_object("Tür 1")
        door.rotation_mode = "YXZ"
        animate(door, "location", {1: (0, 1, 2), 60: (3, -1, 0)})
        animate(door, "rotation_euler", {1: (0.3, 0.2, 0), 60: (1, -2, 4)})
        animate(door, "scale", {1: (1, 2, 3), 60: (2, 1, 0.5)})
        frame = bpy.data.objects.new("frame", None)
        frame.rotation_euler = (0.5, 0, 1)
        y_up = axis_conversion(to_forward="-Z", to_up="Y").to_4x4()
        for door.parent, mirror in ((None, 1), (frame, 1), (None, -1)):
            animate(door, "scale", {1: mirror, 60: 2 * mirror}, 0)
            for door.keyrail.up, axes in (("Z", Matrix()), ("Y", y_up)):
                self.push()
                self.scene.frame_set(23)
                tracks = self.client.samples(prefix="Tur-1.", at=23 / FPS)["tracks"]
                p, q, s = (tracks[f"Tur-1.{name}"]["value"][0] for name in ("position", "rotation", "scale"))
                error = (
                    Matrix.LocRotScale(p, Quaternion((q[3], *q[:3])), s)
                    - axes @ door.matrix_world @ axes.inverted()
                )
                self.assertLess(max(abs(x) for row in error for x in row), 4 * TOLERANCE)


class Mistakes(BlenderTest):
    def test_each_is_named(self) -> None:
        self.assertRaisesRegex(RuntimeError, "Select a camera", bpy.ops.keyrail.push)
        camera = add_camera("相机")
        self.assertRaisesRegex(RuntimeError, "No id can be made", bpy.ops.keyrail.push)
        camera.keyrail.id = "my shot"
        self.assertRaisesRegex(RuntimeError, "is not an id", bpy.ops.keyrail.push)
        camera.keyrail.id = "twin"
        twin = add_camera("twin")
        camera.select_set(True)
        self.assertRaisesRegex(RuntimeError, "are both twin", bpy.ops.keyrail.push)
        twin.select_set(False)
        preferences().token = "wrong"
        self.assertRaisesRegex(RuntimeError, "401 token_wrong", bpy.ops.keyrail.push)
        preferences().url = "localhost"
        self.assertRaisesRegex(RuntimeError, "URL must look like", bpy.ops.keyrail.push)


class Manual(BlenderTest):
    def test_the_example(self) -> None:
        self.scene.camera = camera = keyed_camera("Camera")
        exec(examples("clients/blender.md", "python")[0], {})
        self.assertNotEqual(bpy.context.active_object, camera)
        self.assert_matches(bpy.context.active_object, FRAMES, id="shot1")
