import assert from "node:assert/strict";
import { assertSpot, markerGlb, probe, projected, redSpots } from "./media.mjs";

const MARKER = [0.8, 1.4, -0.5];

/** Opens the camera with the marker as its backdrop. */
async function openWithMarker({ editor, page }, id) {
  await editor.open(`cameras/${id}`);
  await editor.drop("marker.glb", markerGlb({ at: MARKER, radius: 0.15 }));
  await editor.click("Bring it in");
  await page.locator(".backdrop-menu[data-state=shown]").waitFor();
}

/** Every frame must show the marker where the server's matrices put it. Gives the places. */
async function assertFrames(path, api, id, times) {
  const { width, height } = probe(path);
  const samples = await api.cameras.sample(id, { ...times, space: "gltf", fields: ["view", "projection"] });
  const spots = redSpots(path);
  assert.equal(spots.length, samples.time.length);
  for (const [i, spot] of spots.entries())
    assertSpot(spot, projected(samples, i, MARKER, [width, height]), `Frame ${i}`);
  return spots;
}

/** @type {import("./editor.test.mjs").Tests} */
export default {
  async "a video has the camera's length, the chosen size and the server's view on every frame"(context) {
    const { editor, api } = context;
    const keys = [
      { frame: 6, position: [-3, -5, 2], fov: 50, roll: 0 },
      { frame: 20, position: [3, -4, 1], fov: 35, roll: 15 },
    ];
    await api.cameras.put("swing", {
      space: "blender",
      fps: "30000/1001",
      aspect: 2,
      shift: [0.1, -0.05],
      target: [0, 0, 1],
      keys,
    });
    await openWithMarker(context, "swing");
    await editor.pick("Export", "Render a video");
    await editor.retype("Height", "160");
    const { name, path } = await editor.download("Render");
    const { container, width, height, nb_read_frames, r_frame_rate, seconds } = probe(path);
    assert.deepEqual(
      [name, width, height, nb_read_frames, r_frame_rate],
      ["swing.mp4", 320, 160, "15", "30000/1001"],
    );
    assert.match(container, /mp4/);
    assert.ok(Math.abs(seconds - (15 * 1001) / 30000) < 0.002, `It lasts ${seconds} s.`);
    await assertFrames(path, api, "swing", { fps: "30000/1001" });
  },

  async "a render can be cancelled, and a still shows an orthographic camera"(context) {
    const { editor, page, api } = context;
    const keys = [0, 600].map((time) => ({ time, position: [time / 100, 2, 6] }));
    await api.cameras.put("flat", {
      fps: 24,
      aspect: 0.75,
      ortho_height: 5,
      shift: [-0.1, 0.1],
      target: [0, 1, 0],
      keys,
    });
    await openWithMarker(context, "flat");
    let downloads = 0;
    page.on("download", () => downloads++);
    await editor.pick("Export", "Render a video");
    await editor.retype("Width", "120");
    await page.keyboard.press("Enter");
    await page.getByText(/^Frame \d+ of 14401$/).waitFor();
    await page.keyboard.press("Escape");

    await editor.pick("Export", "Render a still");
    await editor.retype("Width", "150");
    const { name, path } = await editor.download("Render");
    const { codec_name, width, height } = probe(path);
    assert.deepEqual([downloads, name, codec_name, width, height], [1, "flat-0.png", "png", 150, 200]);
    await assertFrames(path, api, "flat", { at: [0] });
  },
};
