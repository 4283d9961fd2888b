"""What is pulled plays like the server, on keys that can be edited."""

import bpy
from fixture import FPS, FRAMES, SUBFRAMES, TOLERANCE, BlenderTest
from playback import MODES
from rigs import crane, keyed_camera

ORBIT = {
    "interpolation": "centripetal",
    "target": [0, 1, 0],
    "keys": [
        {"time": 0, "position": [8, 2, 0], "fov": 70, "roll": 0},
        {"time": 0.8, "position": [0, 3, 8]},
        {"time": 2, "position": [-6, 1, 0], "fov": 15, "roll": 20},
    ],
}


def keys_of(owner: bpy.types.ID, path: str) -> list[list[float]]:
    """Each key of each of the property's curves, with the handles between keys."""
    return [
        [round(x, 4) for p in fcurve.keyframe_points for x in (*p.handle_left, *p.co, *p.handle_right)][2:-2]
        for fcurve in owner.animation_data.action.fcurves
        if fcurve.data_path == path
    ]


class Pulling(BlenderTest):
    def pull(self, document: object = None, **options: float) -> bpy.types.Object:
        if document is not None:
            self.client.cameras.put("shot", document)
        self.assertEqual(bpy.ops.keyrail.pull(id="shot", **options), {"FINISHED"})
        return bpy.context.active_object

    def test_pushed_keys_come_back_as_they_were_on_a_new_camera(self) -> None:
        original = keyed_camera()
        original.rotation_mode = "ZXY"
        self.push()
        pulled = self.pull()
        self.assertNotEqual(pulled, original)
        for path in ("location", "rotation_euler"):
            self.assertEqual(keys_of(pulled, path), keys_of(original, path))
        self.assertEqual(keys_of(pulled.data, "lens"), keys_of(original.data, "lens"))
        self.assert_matches(pulled, SUBFRAMES)

    def test_a_baked_rig_comes_back(self) -> None:
        crane()
        self.push()
        self.assert_matches(self.pull(), FRAMES)

    def test_a_camera_from_any_space_with_any_pacing(self) -> None:
        for settings in ({}, {"space": "unity", "pacing": "constant"}, {"space": "unreal", "closed": True}):
            with self.subTest(settings):
                self.assert_matches(self.pull({**ORBIT, **settings}), SUBFRAMES)

    def test_a_lens_that_the_positions_pacing_retimes(self) -> None:
        def track(*values: object) -> dict[str, object]:
            return {"interpolation": "linear", "keys": [{"value": value} for value in values]}

        position = {**track([0, 0, 0], [1, 0, 0], [9, 0, 0]), "pacing": "constant"}
        document = {"space": "blender", "position": position, "focal_length": track(20, 80, 30)}
        self.assert_matches(self.pull(document), FRAMES)

    def test_exact_keys_stay_few_and_a_loose_tolerance_thins_the_rest(self) -> None:
        fine, loose = self.pull(ORBIT), self.pull(tolerance=0.01)
        counts = [[len(f.keyframe_points) for f in c.animation_data.action.fcurves] for c in (fine, loose)]
        self.assertEqual(counts[0][:3], [3, 3, 3])
        self.assertLess(counts[1][3], counts[0][3] / 2)
        self.assert_matches(loose, FRAMES, 0.01)

    def test_a_pulled_camera_can_be_edited_and_pushed_back(self) -> None:
        camera = self.pull(ORBIT)
        camera.animation_data.action.fcurves[2].keyframe_points[1].co_ui.y += 2
        self.assertNotIn("Baked position", self.push())
        self.assert_matches(camera, FRAMES)

    def test_jumps_and_steps(self) -> None:
        places = [(1, 9), (1, 0), (20, 3), (20, -4), (40, 1), (50, 6), (60, 2), (60, 8)]
        keys = [
            {"frame": frame, "position": [x, 1, 0], "fov": 40 + x, "cut": n > 0 and frame == places[n - 1][0]}
            for n, (frame, x) in enumerate(places)
        ]
        keys[4]["interpolation"] = "step"
        self.assert_matches(self.pull({"fps": 29.97, "euler": [10, 20, 30], "keys": keys}), SUBFRAMES)

    def test_a_vertical_tangent_just_beside_a_frame(self) -> None:
        self.assert_matches(self.pull({**ORBIT, "interpolation": "ease", "ease": "in-out-circ"}), FRAMES)

    def test_each_way_of_going_on_outside_the_keys(self) -> None:
        keys = [{"frame": f, "position": p} for f, p in ((20, [0, 0, 0]), (26, [1, 2, 0]), (35, [2, 1, 1]))]
        for before, after in zip(MODES, MODES[1:] + MODES[:1]):
            with self.subTest(before=before, after=after):
                document = {"fps": 29.97, "euler": [0, 0, 0], "keys": keys, "before": before, "after": after}
                self.assert_matches(self.pull(document), [frame + 0.5 for frame in FRAMES])

    def test_the_lens_and_the_focus(self) -> None:
        keys = [{"frame": frame, "focus_distance": distance} for frame, distance in ((1, 2), (41, 10))]
        document = {"fps": 29.97, "position": [1, 2, 3], "focal_length": 35, "near": 0.5, "keys": keys}
        camera = self.pull({**document, "sensor_height": 18})
        self.scene.frame_set(21)
        self.assertEqual((camera.data.lens, camera.data.sensor_height, camera.data.clip_start), (35, 18, 0.5))
        (focus,) = self.client.cameras.samples("shot", at=21 / FPS, fields="focus_distance")["focus_distance"]
        self.assertAlmostEqual(camera.data.dof.focus_distance, focus, delta=TOLERANCE)

    def test_a_missing_camera_adds_nothing(self) -> None:
        self.assertRaisesRegex(RuntimeError, "404.*missing", bpy.ops.keyrail.pull, id="missing")
        self.assertEqual(len(bpy.data.objects) + len(bpy.data.cameras), 0)
