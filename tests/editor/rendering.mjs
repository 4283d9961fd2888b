import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { assertNear } from "./hands.mjs";
import { assertSpot, markerGlb, middlePixels, probe, projected, redSpots } from "./media.mjs";

const MARKER = [0.8, 1.4, -0.5];

async function dropMarker({ editor, page }) {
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
    await editor.open("cameras/swing");
    await dropMarker(context);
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

  async "a sequence of cameras that follow and shake is rendered and exported as the server plays it"(
    context,
  ) {
    const { editor, page, api } = context;
    await api.tracks.put("hero", { keys: [0, 1].map((time) => ({ time, value: [2 * time, 1, 0] })) });
    const target = { follow: "hero", damping: 0.4 };
    await api.cameras.put("near", {
      position: { follow: "hero", offset: [0, 1, 5] },
      target,
      shake: "handheld",
    });
    await api.cameras.put("far", { position: [-4, 3, 5], target, fov: 35 });
    const shots = [{ camera: "near" }, { camera: "far", blend: 0.5 }, { camera: "near", from: 0.5 }];
    await api.cameras.put("edit", { fps: 8, shots });
    await page.goto(`${editor.url}/#cameras/edit`);
    await editor.savedAs(1);
    await dropMarker(context);
    await editor.pick("Export", "Render a video");
    await editor.retype("Width", "320");
    const spots = await assertFrames((await editor.download("Render")).path, api, "edit", { fps: 8 });
    assert.equal(spots.length, 17);

    await editor.pick("Export", "For another program");
    await page.getByLabel("Destination").selectOption({ label: "Keyrail document" });
    await page.getByText("It uses near and far, which the file does not hold.").waitFor();
    await page.getByLabel("Destination").selectOption({ label: "Nuke" });
    await page.getByText("The motion jumps at time 1.5.").waitFor();
    const rows = readFileSync((await editor.download("Download")).path, "utf8")
      .trim()
      .split("\n");
    const { position } = await api.cameras.sample("edit", { fps: 8 });
    assertNear(
      rows.map((row) => row.split(/\s+/).slice(1, 4).map(Number)),
      position,
      1e-5,
    );
  },

  async "the stand-in of a followed track moves in a video"({ editor, page, api }) {
    const ends = [
      [-2, 1, 0],
      [2, 1, 0],
    ];
    await api.tracks.put("hero", { keys: ends.map((value, time) => ({ time, value })) });
    await api.cameras.put("chase", {
      fps: 2,
      position: { follow: "hero", offset: [0, 0, 3] },
      target: { follow: "hero" },
    });
    await page.goto(`${editor.url}/#cameras/chase`);
    await editor.savedAs(1);
    await editor.pick("Export", "Render a video");
    await editor.retype("Width", "160");
    const middles = middlePixels((await editor.download("Render")).path);
    // The stand-in is purple. Nothing else has more red than green.
    assert.deepEqual(
      middles.map(([red, green]) => red > green + 15),
      [true, true, true],
      String(middles),
    );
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
    await editor.open("cameras/flat");
    await dropMarker(context);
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
