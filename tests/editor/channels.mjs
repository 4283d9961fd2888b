// An edit changes what it is aimed at and nothing else, and the keyboard is never trapped.

import assert from "node:assert/strict";
import { assertNear, clockShows, enter, framesOf, pixelsPerSecond } from "./hands.mjs";
import { eventually } from "./page.mjs";

const keys = [
  { time: 0, position: [-6, 2, 5] },
  { time: 2, position: [1, 3, 7] },
  { time: 4, position: [7, 2, 1] },
];
const hill = { keys: [0, 4, 1].map((value, i) => ({ time: 2 * i, value })) };

const samples = (api, id, revision) => api.cameras.sample(id, { from: 0, to: 4, count: 41, revision });

/** @type {import("./editor.test.mjs").Tests} */
export default {
  async "moving and easing the field of view's keys leaves the path alone"({ editor, page, api }) {
    await api.cameras.put("zoom", { target: [0, 1, 0], keys });
    await editor.open("cameras/zoom");
    await editor.click("Field of view");
    await page.keyboard.press("k");
    await editor.savedAs(2);
    await page.keyboard.press("End");
    await page.keyboard.press("k");
    await editor.savedAs(3);
    await enter(page, "Field of view", "20");
    await editor.savedAs(4);
    // The graph is fitted to the new value once its curve has arrived.
    const plot = await page.locator(".plot").boundingBox();
    await eventually(async () =>
      assert.ok((await editor.centreOf('[data-key="4:0"]')).y < plot.y + plot.height),
    );
    await editor.drag('[data-key="4:0"]', -101, 0);
    await editor.savedAs(5);
    await editor.select('[data-key="0:0"]');
    await enter(page, "Ease", "in-cubic");
    await editor.savedAs(6);

    const [before, after] = [await samples(api, "zoom", 1), await samples(api, "zoom", 6)];
    assert.deepEqual(after.position, before.position);
    const [, last] = await framesOf(api, "zoom", "fov");
    assert.ok(Number.isInteger(last) && last > 60 && last < 96, `the key is at frame ${last}`);
    assertNear([after.fov[10]], [50 - 30 * (24 / last) ** 3]);
  },

  async "keying the field of view at both ends of a loop leaves its seam closed"({ editor, page, api }) {
    const ring = [...keys, { ...keys[0], time: 6 }].map((key) => ({ ...key, fov: 50 }));
    await api.cameras.put("ring", { closed: true, target: [0, 1, 0], keys: ring });
    await editor.open("cameras/ring");
    await editor.click("Field of view");
    await editor.select('[data-key="6:0"]');
    await enter(page, "Field of view", "20");
    await editor.savedAs(2);
    await enter(page, "Time", "7");
    await page.getByText("This would change the length of the loop").waitFor();
    const [before, after] = [await samples(api, "ring", 1), await samples(api, "ring")];
    assert.deepEqual([after.position, after.fov[0]], [before.position, 20]);
  },

  async "easing a shared key's position keeps every other channel's motion, cuts too"({ editor, page, api }) {
    const shared = [
      { time: 0, position: [0, 1, 5], euler: [0, 0, 0], fov: 50, tension: 0.3 },
      { time: 1, position: [2, 2, 4], euler: [5, 30, 0], fov: 70 },
      { time: 2, position: [3, 1, 4], fov: 40 },
      { time: 3, position: [-3, 1, 4], euler: [0, -40, 0], fov: 30, cut: true },
      { time: 4, position: [-2, 1, 6], euler: [0, -10, 5], fov: 35 },
    ];
    await api.cameras.put("shared", { keys: shared });
    await editor.open("cameras/shared");
    const fields = { Position: "position", Angles: "rotation", "Field of view": "fov" };
    for (const [n, [tab, edited]] of Object.entries(fields).entries()) {
      await editor.click(tab);
      await editor.select('[data-key="0:0"]');
      await enter(page, "Ease", "out-quad");
      await editor.savedAs(n + 2);
      const [before, after] = [await samples(api, "shared", n + 1), await samples(api, "shared", n + 2)];
      assert.notDeepEqual(after[edited][5], before[edited][5]);
      for (const field of Object.values(fields)) {
        const from = field === edited ? 10 : 0;
        assertNear(after[field].slice(from), before[field].slice(from));
      }
    }
  },

  async "select all and slide takes every channel along, also its keys that are out of view"({
    editor,
    page,
    api,
  }) {
    const rotation = { kind: "rotation", keys: [0, 3].map((time) => ({ time, euler: [0, 20 * time, 0] })) };
    await api.cameras.put("all", {
      rotation,
      keys: [...keys, { time: 2.25, fov: 30 }, { time: 3, fov: 60 }],
    });
    await editor.open("cameras/all");
    const second = await pixelsPerSecond(editor, '[data-key="0:2"]', '[data-key="2:2"]', 2);
    await page.keyboard.press("+");
    await page.locator('[data-key="4:2"]').waitFor({ state: "detached" });
    await page.keyboard.press("Control+a");
    await editor.drag('[data-key="0:2"]', 2 * second, 0);
    await editor.savedAs(2);
    const [before, after] = await Promise.all(
      [1, 2].map((revision) => api.cameras.sample("all", { count: 9, revision })),
    );
    assert.deepEqual([after.time[0], after.time[8]], [1, 5]);
    for (const field of ["position", "rotation", "fov"]) assertNear(after[field], before[field]);
  },

  async "the timeline of a camera with no rate counts the frames of its export"({ editor, page, api }) {
    await api.cameras.put("unrated", { target: [0, 1, 0], keys });
    await editor.open("cameras/unrated");
    await page.keyboard.press("End");
    await clockShows(page, "4.00");
    const path = JSON.parse(
      await (await api.cameras.export("unrated", { format: "nerfstudio" })).blob.text(),
    );
    assert.equal(await page.locator(".clock small").textContent(), `frame ${4 * path.fps}`);
  },

  async "undo is still there after another document was open"({ editor, page, api }) {
    await api.tracks.put("first", hill);
    await api.tracks.put("second", hill);
    await editor.open("tracks/first");
    await editor.drag('[data-key="2:0"]', 0, 40);
    await editor.savedAs(2);
    await editor.open("tracks/second");
    await editor.open("tracks/first");
    await page.keyboard.press("Control+z");
    await editor.savedAs(3);
    assert.deepEqual((await api.tracks.get("first")).document.keys, hill.keys);
  },

  async "Shift+drag moves only the key under the pointer, and Shift+click adds one"({ editor, page, api }) {
    await api.tracks.put("shift", hill);
    await editor.open("tracks/shift");
    await editor.select('[data-key="0:0"]');
    await page.keyboard.down("Shift");
    await editor.drag('[data-key="2:0"]', 8, 40);
    await editor.savedAs(2);
    await editor.select('[data-key="4:0"]');
    await page.keyboard.up("Shift");
    await page.getByRole("heading", { name: "2 keys" }).waitFor();
    const [first, moved] = (await api.tracks.get("shift")).document.keys;
    assert.ok(first.value === 0 && moved.time === 2 && moved.value < 4, JSON.stringify([first, moved]));
  },

  async "Enter and Esc leave a field, a typed value stays in the graph, and a tab keeps the focus"({
    editor,
    page,
    api,
  }) {
    await api.cameras.put("typing", { target: [0, 1, 0], keys });
    await editor.open("cameras/typing");
    await editor.select('[data-key="2:2"]');
    await enter(page, "Position Z", "50");
    await editor.savedAs(2);
    const plot = await page.locator(".plot").boundingBox();
    await eventually(async () => assert.ok((await editor.centreOf('[data-key="2:2"]')).y > plot.y));
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("k");
    await editor.savedAs(3);

    await page.getByLabel("Position Y").click();
    await page.keyboard.type("77");
    await page.keyboard.press("Escape");
    await page.keyboard.press("Delete");
    await editor.savedAs(4);
    assert.deepEqual((await api.cameras.get("typing")).document.keys, [
      keys[0],
      { time: 2, position: [1, 3, 50] },
      keys[2],
    ]);

    await page.getByRole("button", { name: "Position", exact: true }).focus();
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: "Target", pressed: true }).waitFor();
    assert.equal(await page.evaluate(() => document.activeElement.textContent), "Target");
  },
};
