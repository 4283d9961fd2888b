import assert from "node:assert/strict";
import { eventually } from "./page.mjs";

const hill = [
  { time: 0, value: 0 },
  { time: 2, value: 4 },
  { time: 4, value: 1 },
];
const MANY = 100_000;

const keysOf = async (collection, id) => (await collection.get(id)).document.keys;

/** @type {import("./editor.test.mjs").Tests} */
export default {
  async "a dragged key is previewed by the server, saved, undone and redone"({ editor, page, api }) {
    await api.tracks.put("hill", { keys: hill });
    await editor.open("tracks/hill");
    const before = await editor.pathData(".curve");
    await editor.drag('[data-key="2:0"]', 60, 40, async () => {
      await eventually(async () => assert.notEqual(await editor.pathData(".curve"), before));
      assert.deepEqual(await keysOf(api.tracks, "hill"), hill);
    });
    await editor.savedAs(2);
    const moved = await keysOf(api.tracks, "hill");
    assert.ok(moved[1].time > 2.2 && moved[1].time < 3 && moved[1].value < 3.8, JSON.stringify(moved));

    await page.keyboard.press("Control+z");
    await editor.savedAs(3);
    assert.deepEqual(await keysOf(api.tracks, "hill"), hill);
    await page.keyboard.press("Control+Shift+z");
    await editor.savedAs(4);
    assert.deepEqual(await keysOf(api.tracks, "hill"), moved);

    await editor.drag('[data-key="0:0"]', 0, -40, () => page.keyboard.press("Escape"));
    await editor.savedAs(4);
  },

  async "keys are added, shaped and deleted, and a refused value changes nothing"({ editor, page, api }) {
    await api.tracks.put("shape", { keys: hill });
    await editor.open("tracks/shape");
    const { x, y } = await editor.centreOf('[data-key="2:0"]');
    await page.mouse.dblclick(x - 150, y + 60);
    await editor.savedAs(2);
    const added = (await keysOf(api.tracks, "shape"))[1];
    const [onCurve] = (await api.tracks.sample("shape", { at: [added.time], revision: 1 })).value;
    assert.ok(Math.abs(added.value - onCurve) < 1e-5);

    await page.getByRole("slider", { name: "Tension" }).fill("0.5");
    await editor.type("Ease", "easeOutBack");
    await editor.savedAs(4);
    assert.deepEqual((await keysOf(api.tracks, "shape"))[1], {
      ...added,
      tension: 0.5,
      interpolation: "ease",
      ease: "out-back",
    });
    await editor.type("Ease", "wobbly");
    await page.locator(".toast.error", { hasText: "wobbly" }).waitFor();
    await editor.savedAs(4);
    await page.keyboard.press("Control+z");
    await editor.savedAs(5);
    await page.keyboard.press("Delete");
    await editor.savedAs(6);
    assert.deepEqual(await keysOf(api.tracks, "shape"), hill);
    editor.assertNoComplaints(422);
  },

  async "a typed value goes to its own key when the next click selects another"({ editor, page, api }) {
    await api.tracks.put("typed", { keys: hill });
    await editor.open("tracks/typed");
    await editor.select('[data-key="2:0"]');
    await page.getByLabel("Value", { exact: true }).fill("3");
    await editor.select('[data-key="4:0"]');
    await editor.savedAs(2);
    assert.deepEqual(
      (await keysOf(api.tracks, "typed")).map(({ value }) => value),
      [0, 3, 1],
    );
  },

  async "a handle turns both sides of its key, or with Alt only its own"({ editor, page, api }) {
    for (const interpolation of ["catmull-rom", "bezier"]) {
      await api.tracks.put(interpolation, { interpolation, keys: hill });
      const slopes = async () =>
        (await api.tracks.sample(interpolation, { at: [2 - 1e-9, 2], fields: ["velocity"] })).velocity;
      await editor.open(`tracks/${interpolation}`);
      await editor.select('[data-key="2:0"]');
      await editor.drag('[data-handle="2:0:out"]', 20, 50);
      await editor.savedAs(2);
      const [arriving, leaving] = await slopes();
      assert.ok(leaving < -0.5 && Math.abs(arriving - leaving) < 0.01, `${arriving}, ${leaving}`);

      await page.keyboard.down("Alt");
      await editor.drag('[data-handle="2:0:out"]', 0, 40);
      await page.keyboard.up("Alt");
      await editor.savedAs(3);
      const broken = await slopes();
      assert.ok(broken[1] < leaving - 0.5 && Math.abs(broken[0] - arriving) < 0.01, `${broken}`);
    }
  },

  async "in 3D, a nested channel's key and the target are dragged in the camera's own space"({
    editor,
    page,
    api,
  }) {
    const position = {
      keys: [
        [-6, -5, 2],
        [0, -7, 3],
        [6, -2, 2],
      ].map((value) => ({ value })),
    };
    await api.cameras.put("nested", { space: "blender", position, target: [0, 0, 1] });
    await editor.open("cameras/nested");
    await editor.drag('[data-grip="position:1"]', 0, -40);
    await editor.savedAs(2);
    await page.keyboard.down("Shift");
    await editor.drag('[data-grip="target:"]', 30, 0);
    await page.keyboard.up("Shift");
    await editor.savedAs(3);
    const { document } = await api.cameras.get("nested");
    assert.ok(document.position.keys[1].value[2] > 4, "up the screen is +Z");
    assert.ok(document.target[0] > 0.5);
    assert.equal(document.target[2], 1);
  },

  async "a track of 100,000 keys is viewed and edited with little traffic"({ editor, page, api }) {
    const keys = Array.from({ length: MANY }, (_, time) => ({
      time,
      value: Math.round(1000 * Math.sin(time / 3)),
    }));
    await api.tracks.put("long", { keys });
    const sizes = [];
    const measure = (request) => request.url().includes("/v1/") && sizes.push(request.sizes());
    page.on("requestfinished", measure);

    await editor.open("tracks/long");
    await page.getByText("Zoom in to edit them").waitFor();
    await page.getByRole("button", { name: "Measure and look for flaws" }).waitFor();
    const middle = await editor.centreOf(".plot");
    await page.mouse.move(middle.x, middle.y);
    await page.mouse.wheel(0, -5500);
    await page.locator(".plot .key").first().waitFor();
    const name = await page.locator(".plot .key").nth(5).getAttribute("data-key");
    const time = Number.parseFloat(name);
    await editor.drag(`[data-key="${name}"]`, 8, 25);
    await editor.savedAs(3);
    const near = async () => (await api.tracks.keys("long", { from: time - 0.1, to: time + 0.9 })).keys;
    const moved = await near();
    assert.ok(
      moved.length === 1 && moved[0].time > time && moved[0].value < keys[time].value,
      JSON.stringify(moved),
    );
    await page.keyboard.press("Control+z");
    await editor.savedAs(5);
    assert.deepEqual(await near(), [keys[time]]);

    page.off("requestfinished", measure);
    const largest = Math.max(
      ...(await Promise.all(sizes)).map((size) => size.requestBodySize + size.responseBodySize),
    );
    assert.ok(largest > 0 && largest < JSON.stringify(keys).length / 30, `an exchange took ${largest} bytes`);
  },
};
