"""Live pushes. Headless Blender runs no timers, so the tests call the add-on's."""

import socket
import tempfile
import time
from pathlib import Path

import bpy
from fixture import FRAMES, BlenderTest
from keyrail_blender import live, status
from keyrail_blender.settings import preferences
from rigs import add_object, crane, keyed_camera

PATIENCE_SECONDS = 30


class Live(BlenderTest):
    def settle(self) -> int:
        """Runs Blender's loop until nothing is left to push, and returns the camera's revision."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while bpy.context.view_layer.update() or live.is_busy():
            self.assertLess(time.monotonic(), deadline, "The pushes never end.")
            time.sleep(live.tick())
        return self.client.cameras.get("shot")["revision"]

    def test_an_edit_is_pushed_once_and_nothing_else_is(self) -> None:
        self.assertTrue(bpy.app.timers.is_registered(live.tick))
        camera = crane()
        self.push()
        first = self.settle()
        camera.keyrail.live = True
        self.assertEqual(self.settle(), first + 1)

        add_object("bystander").location.x = 3
        self.scene.frame_set(12)
        self.assertEqual(self.settle(), first + 1)

        for owner in (camera, camera.data, camera.parent, bpy.data.objects["subject"]):
            before = self.settle()
            owner.animation_data.action.fcurves[0].keyframe_points[1].co_ui.y += 1
            self.assertEqual(self.settle(), before + 1, owner.name)
        self.assert_matches(camera, FRAMES)

        before = self.settle()
        self.scene.render.fps = 24
        self.assertEqual(self.settle(), before + 1)
        camera.keyrail.live = False
        camera.data.sensor_width = 20
        self.assertEqual(self.settle(), before + 1)

    def test_a_duplicate_does_not_overwrite_the_original(self) -> None:
        original = keyed_camera("zoom")
        original.keyrail.id, original.keyrail.live = "shot", True
        before = self.settle()
        bpy.ops.object.duplicate()
        copy = bpy.context.active_object
        copy.name, copy.data.sensor_width = "another", 10
        self.assertTrue(copy.keyrail.live)
        self.assertEqual(self.settle(), before)
        self.assertEqual((original.keyrail.live, copy.keyrail.live), (True, False))
        self.assertIn("zoom is also shot", status.latest["another"][0].text)
        self.assertRaisesRegex(RuntimeError, "another and zoom are both shot", bpy.ops.keyrail.push)

        copy.keyrail.id, copy.keyrail.live = "second", True
        self.assertEqual(self.settle(), before)
        self.assert_matches(copy, [1], id="second")
        copy.keyrail.id, copy.keyrail.live, original.keyrail.live = "shot", False, False
        self.assertIn("zoom has the same id", self.push())

    def test_a_silent_server_does_not_hold_blender_up_and_the_push_is_tried_again(self) -> None:
        camera = keyed_camera()
        with socket.create_server(("127.0.0.1", 0)) as silent:
            silent.settimeout(0.05)
            preferences().url = f"http://127.0.0.1:{silent.getsockname()[1]}"
            camera.keyrail.live = True
            bpy.context.view_layer.update()
            for _ in range(PATIENCE_SECONDS * 20):
                live.tick()
                try:
                    request, _ = silent.accept()
                    break
                except TimeoutError:
                    continue
            self.assertTrue(live.is_busy())
            request.close()
        preferences().url = self.server.url
        self.settle()
        self.assertIn("Pushed shot", status.latest["shot"][0].text)
        self.assert_matches(camera, FRAMES)

    def test_a_saved_file_holds_no_token_and_opens_with_live_off(self) -> None:
        keyed_camera().keyrail.live = True
        preferences().token = "a-secret-token"
        path = Path(self.enterContext(tempfile.TemporaryDirectory()), "shot.blend")
        bpy.ops.wm.save_as_mainfile(filepath=str(path), compress=False)
        self.assertNotIn(b"a-secret-token", path.read_bytes())
        bpy.ops.wm.open_mainfile(filepath=str(path))
        self.assertFalse(bpy.data.objects["shot"].keyrail.live)

    def test_the_add_on_can_be_turned_off_and_on(self) -> None:
        bpy.ops.preferences.addon_disable(module="keyrail_blender")
        self.assertFalse(bpy.app.timers.is_registered(live.tick) or bpy.app.handlers.depsgraph_update_post)
        bpy.ops.preferences.addon_enable(module="keyrail_blender")
        self.setUp()
        keyed_camera()
        self.assertIn("Pushed shot", self.push())
