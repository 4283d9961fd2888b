"""Sensor fit, shift, orthographic cameras and depth of field, pushed and pulled."""

import itertools

import bpy
from fixture import FPS, TOLERANCE, BlenderTest
from keyrail_blender import pull
from rigs import animate, clear_scene, poses, shifted_camera, weight
from test_pull import keys_of

FRAMES = [1, 12, 29, 44, 60]
# Where a column-major projection has its scale and its shift. The others depend only on the clip planes.
FRAMING = (0, 5, 8, 9, 11, 12, 13)


class Lenses(BlenderTest):
    def pull(self) -> bpy.types.Object:
        self.assertEqual(bpy.ops.keyrail.pull(id="shot"), {"FINISHED"})
        return bpy.context.active_object

    def assert_same_lens(self, camera: bpy.types.Object) -> None:
        fields, times = "projection,focus_distance,f_stop", [frame / FPS for frame in FRAMES]
        samples = self.client.cameras.samples("shot", at=times, fields=fields, space="blender")
        for n, frame in enumerate(FRAMES):
            (pose,) = poses(camera, [frame])
            pairs = [(pose["projection"][i], samples["projection"][n][i]) for i in FRAMING]
            pairs.append((camera.data.dof.focus_distance, samples["focus_distance"][n]))
            pairs.append((camera.data.dof.aperture_fstop, samples["f_stop"][n]))
            for ours, theirs in pairs:
                self.assertAlmostEqual(ours, theirs, delta=2 * TOLERANCE * max(1, abs(theirs)), msg=frame)

    def test_every_kind_fit_and_shape_goes_both_ways_as_keys(self) -> None:
        fits, shapes = ("AUTO", "HORIZONTAL", "VERTICAL"), ((1920, 1), (600, 1), (600, 2))
        for kind, fit, shape in itertools.product(("PERSP", "ORTHO"), fits, shapes):
            with self.subTest(kind=kind, fit=fit, shape=shape):
                render = clear_scene().render
                render.resolution_x, render.pixel_aspect_x = shape
                camera = shifted_camera("shot", kind)
                camera.data.sensor_fit, camera.data.sensor_width, camera.data.sensor_height = fit, 30, 17
                self.assertNotIn("Baked", self.push())
                self.assert_same_lens(camera)
                self.assert_same_lens(self.pull())

    def test_the_sensor_and_the_keys_come_back_as_they_were(self) -> None:
        self.scene.render.resolution_x = 600
        original = shifted_camera("shot", "PERSP").data
        original.sensor_width = 22
        self.push()
        pulled = self.pull().data
        self.assertEqual((pulled.sensor_fit, pulled.sensor_width, pulled.dof.use_dof), ("AUTO", 22, True))
        for path in ("lens", "dof.focus_distance", "dof.aperture_fstop"):
            self.assertEqual(keys_of(pulled, path), keys_of(original, path))
        frames = [key.co.x for key in pulled.animation_data.action.fcurves.find("shift_x").keyframe_points]
        self.assertEqual(frames, [1, 10, 35, 50, 60])

    def test_a_shift_that_keys_cannot_describe_is_baked(self) -> None:
        camera = shifted_camera("shot", "ORTHO")
        weight(camera.data.animation_data.action.fcurves.find("shift_y"), 1, (-20, 0), (2, 0))
        self.assertIn("Baked shift", self.push())
        self.assert_same_lens(camera)

    def test_cameras_that_were_not_made_in_blender(self) -> None:
        self.scene.render.resolution_x = 540
        for channel, first, last in (("horizontal_fov", 60, 25), ("ortho_height", 900, 300)):
            with self.subTest(channel):
                keys = [
                    {"time": 0, "position": [-800, 0, 100], channel: first, "shift": [0.2, 0], "f_stop": 2},
                    {"time": 2, "position": [-500, 300, 200], channel: last, "shift": [0, -0.3], "f_stop": 8},
                ]
                document = {"space": "unreal", "aspect": 0.5, "target": [0, 0, 0], "keys": keys}
                self.client.cameras.put("shot", document)
                self.assert_same_lens(self.pull())

    def test_intrinsic_orders_unwrapped_angles_and_matrices_are_pulled_right(self) -> None:
        angles = [{"time": 0, "euler": [10, 20, 350]}, {"time": 2, "euler": [40, -30, 15]}]
        turning = {"kind": "rotation", "interpolation": "linear", "keys": angles}
        rows = [[0, -1, 0, 4], [1, 0, 0, 5], [0, 0, 1, 6]]
        mixed = [{"time": t, "position": [t, 0, 0], "rotation": [0, 0, 0, 1]} for t in (0, 2)]
        for document in (
            {"position": [1, 2, 3], "rotation": {**turning, "euler_order": "intrinsic-yxz"}},
            {"position": [1, 2, 3], "rotation": {**turning, "unwrap": True}},
            {"interpolation": "linear", "keys": [mixed[0], {"time": 1, "matrix": rows}, mixed[1]]},
        ):
            with self.subTest(document):
                self.client.cameras.put("shot", {"space": "blender", **document})
                self.assert_matches(self.pull(), FRAMES)

    def test_what_is_lost_is_reported(self) -> None:
        camera = shifted_camera("shot", "PANO").data
        animate(camera, "clip_start", {1: 0.1, 60: 2})
        self.assertRegex(self.push(), "cannot animate the clip start.*no panoramic")

        lens = {"aspect": 0.5, "sensor_fit": "auto", "focal_length": 0.5}
        self.client.cameras.put("shot", {"position": [0, 0, 0], **lens})
        warnings = pull.fetch("shot", FPS, TOLERANCE, self.client).warnings(self.scene)
        self.assertRegex(" ".join(warnings), "0.5 times as wide.*under 1 mm")
