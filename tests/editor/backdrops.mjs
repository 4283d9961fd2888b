import assert from "node:assert/strict";
import { assertSpot, dracoGlb, markerGlb, projected, redSpots, splatPly } from "./media.mjs";
import { eventually, idsIn } from "./page.mjs";

const SIZE = [320, 180];
const pass = {
  fps: 24,
  target: [0, 1, 0],
  keys: [
    { frame: 0, position: [0, 1, 6] },
    { frame: 24, position: [0, 1, -6] },
  ],
};

/** Renders a still at the playhead, and finds the marker in it. */
async function spotInStill(editor) {
  await editor.page.locator(".backdrop-menu[data-state=shown]").waitFor();
  await editor.pick("Export", "Render a still");
  await editor.retype("Width", String(SIZE[0]));
  return redSpots((await editor.download("Render")).path)[0];
}

async function assertShownAt(editor, api, id, time, point) {
  const samples = await api.cameras.sample(id, { at: [time], space: "gltf", fields: ["view", "projection"] });
  assertSpot(await spotInStill(editor), projected(samples, 0, point, SIZE), `${id} at ${time} s`);
}

/** @type {import("./editor.test.mjs").Tests} */
export default {
  async "a model on an empty page becomes the backdrop of a new camera, and stays across a reload"({
    editor,
    page,
    api,
  }) {
    await page.goto(editor.url);
    await page.getByRole("button", { name: "Load the examples" }).waitFor();
    const name = "<i onclick=x>.glb";
    await editor.drop(name, markerGlb({ at: [3, 1, 0], radius: 0.1, slide: [4, 1, 0] }));
    await page.getByRole("dialog").getByText("2 tracks (Slide)").click();
    await editor.click("Bring it in");
    await page.getByText(`${name} is the backdrop`).waitFor();
    const [id] = await idsIn(api.cameras);
    const { document } = await api.cameras.get(id);
    assert.deepEqual([document.meta, document.target], [{ backdrop: name }, [3, 1, 0]]);
    assert.deepEqual([(await idsIn(api.tracks)).length, await idsIn(api.surfaces)], [2, []]);

    await page.getByLabel("Backdrop", { exact: true }).click();
    await editor.retype("Scale", "0.05");
    await editor.retype("Position X", "2.9");
    await editor.retype("Position Y", "0.98");
    await page.keyboard.press("Escape");
    await assertShownAt(editor, api, id, 0, [3.05, 1.03, 0]);
    await page.reload();
    await page.locator(".backdrop-menu[data-state=shown]").waitFor();
    // The model's own animation plays with the timeline.
    await page.keyboard.press("End");
    await assertShownAt(editor, api, id, 4, [3.1, 1.03, 0]);
    assert.equal(await page.locator("i[onclick]").count(), 0);

    await editor.pick("Backdrop", "Remove");
    await page.getByRole("dialog").getByRole("button", { name: "Remove" }).click();
    await editor.savedAs(2);
    assert.equal((await api.cameras.get(id)).document.meta, undefined);
    await page.keyboard.press("Control+z");
    await page.getByText(`${name} (missing)`).waitFor();
  },

  async "a new fly-through moves to see a scene that is dropped on it"({ editor, page, api }) {
    await page.goto(editor.url);
    await editor.click("Make a fly-through");
    await editor.savedAs(1);
    await editor.drop("far.glb", markerGlb({ at: [-300, 40, 200], radius: 20 }));
    await editor.click("Bring it in");
    await editor.savedAs(2);
    const { meta, target } = (await api.cameras.get("fly-through")).document;
    assert.deepEqual([meta.backdrop, target], ["far.glb", [-300, 40, 200]]);
    assert.ok(await spotInStill(editor), "The model is not in the picture.");
  },

  async "a model's meshes become the set where they are shown, and its documents are deleted together"({
    editor,
    page,
    api,
  }) {
    const keys = [-3, 3].map((x, time) => ({ time, position: [x, -2, 1] }));
    await api.cameras.put("z-up", { space: "blender", target: [0, 9, 1], keys });
    await editor.open("cameras/z-up");
    await editor.drop("prop.v2.glb", markerGlb({ at: [0, 1, 2], radius: 0.5, slide: [1, 1, 2] }));
    await page.getByLabel("Make its meshes the set").check();
    await page.getByLabel("Import its animation").check();
    await editor.click("Bring it in");
    await editor.savedAs(3);
    assert.deepEqual((await api.cameras.get("z-up")).document.meta, {
      backdrop: "prop.v2.glb",
      set: "prop-v2",
    });
    const { vertices } = await api.surfaces.mesh("prop-v2");
    const centre = [0, 1, 2].map(
      (c) => Math.round(vertices.reduce((sum, vertex) => sum + vertex[c], 0) / vertices.length) + 0,
    );
    assert.deepEqual(centre, [0, -2, 1]);
    const tracks = await idsIn(api.tracks);
    assert.equal(tracks.length, 2);

    await page.reload();
    await eventually(async () =>
      assert.equal(await page.getByLabel("Set", { exact: true }).inputValue(), "prop-v2"),
    );
    await editor.click("Delete the group prop-v2");
    await page.getByText("This deletes 2 tracks and 1 surface").waitFor();
    await editor.click("Delete");
    await page.getByText("Deleted 2 tracks and 1 surface.").waitFor();
    assert.deepEqual(
      [await idsIn(api.cameras), await idsIn(api.tracks), await idsIn(api.surfaces)],
      [["z-up"], [], []],
    );
    await editor.click("Recently deleted");
    await editor.click("Restore prop-v2");
    await page.getByText("Restored 2 tracks and 1 surface.").waitFor();
    assert.deepEqual([await idsIn(api.tracks), await idsIn(api.surfaces)], [tracks, ["prop-v2"]]);
  },

  async "a splat is the backdrop, sorted for each view, and its code is not in the first load"({
    editor,
    page,
    api,
  }) {
    await api.cameras.put("pass", pass);
    await editor.open("cameras/pass");
    await page.evaluate(() => document.fonts.ready);
    const loaded = await page.evaluate(() =>
      performance.getEntries().reduce((sum, { decodedBodySize = 0 }) => sum + decodedBodySize, 0),
    );
    assert.ok(loaded > 500_000 && loaded < 1_000_000, `The first load is ${loaded} bytes, uncompressed.`);

    // The file has Y down. From the far side, the green splat hides the red one.
    const red = { at: [0.5, -1.3, -1], colour: [1, 0, 0], radius: 0.08 };
    const green = { at: [0.4, -1.25, 0.5], colour: [0, 1, 0], radius: 0.4 };
    await editor.drop("garden.ply", splatPly([red, green]));
    await editor.savedAs(2);
    assert.deepEqual((await api.cameras.get("pass")).document.meta, { backdrop: "garden.ply" });
    await page.reload();
    await assertShownAt(editor, api, "pass", 0, [0.5, 1.3, 1]);
    await page.keyboard.press("End");
    assert.equal(await spotInStill(editor), undefined);

    // Another file of that name does not take its place.
    await editor.drop("garden.ply", splatPly([red, { ...green, at: [3, 0, 0] }]));
    await editor.click("Keep both");
    await editor.savedAs(3);
    assert.deepEqual((await api.cameras.get("pass")).document.meta, { backdrop: "garden-2.ply" });
    await assertShownAt(editor, api, "pass", 1, [0.5, 1.3, 1]);
    await page.getByLabel("Backdrop", { exact: true }).click();
    const files = await page.getByLabel("File", { exact: true }).locator("option").allTextContents();
    assert.deepEqual(files, ["None", "garden-2.ply", "garden.ply"]);
  },

  async "a damaged scene is refused, one that names other files fetches none, and Draco is decoded"({
    editor,
    page,
    api,
  }) {
    await api.cameras.put("pass", pass);
    await editor.open("cameras/pass");
    const marker = { at: [0, 1, 0], radius: 1 };
    await editor.drop("noise.ply", "ply\nnonsense");
    await page.getByText("noise.ply could not be brought in. It is not a Gaussian splat").waitFor();
    editor.complaints = editor.complaints.filter((text) => !/ply|header/i.test(text));
    await editor.drop("short.glb", markerGlb(marker).subarray(0, -9));
    await page.getByText("short.glb could not be brought in. It is cut off.").waitFor();
    assert.equal((await api.cameras.get("pass")).document.revision, 1);

    const asked = [];
    page.on("request", (request) => asked.push(request.url()));
    const change = (json) => Object.assign(json, { images: [{ uri: "beside.png" }] });
    await editor.drop("bare.glb", markerGlb({ ...marker, slide: [1, 1, 0], change }));
    await editor.click("Bring it in");
    await page.getByText("It is drawn without 1 texture.").waitFor();
    assert.deepEqual([await idsIn(api.tracks), await idsIn(api.surfaces)], [[], []]);
    assert.deepEqual(
      asked.filter((url) => url.includes("beside")),
      [],
    );

    await editor.drop("packed.glb", dracoGlb());
    await editor.click("Bring it in");
    await page.getByText(/packed.glb is the backdrop. It is about [1-9]/).waitFor();
  },
};
