// Cleaning a move up, and working on many keys at once.

import assert from "node:assert/strict";
import { assertNear, enter, framesOf, pixelsPerSecond, slide } from "./hands.mjs";
import { eventually } from "./page.mjs";

/** A walk of four seconds with a tracker's noise. */
const recording = {
  fps: 30,
  interpolation: "linear",
  keys: Array.from({ length: 121 }, (_, frame) => {
    const [angle, noise] = [frame / 100, 0.01 * Math.sin(frame * frame)];
    const position = [4 * Math.sin(angle) + noise, 1.5 - noise, 4 * Math.cos(angle)];
    return { frame, position, euler: [20 * noise, 57.3 * angle, 0] };
  }),
};

const move = {
  fps: 24,
  keys: [
    { frame: 0, position: [-6, 2, 5], target: [0, 1, 0], fov: 50 },
    { frame: 48, position: [1, 3, 7], ease: "in-quad" },
    { frame: 72, fov: 30 },
    { frame: 96, position: [7, 2, 1], target: [1, 1, 0] },
  ],
};

const outcome = (page, text) => page.locator('.outcome[data-state="good"]', { hasText: text }).waitFor();

/** @type {import("./editor.test.mjs").Tests} */
export default {
  async "a recording is cured, smoothed, reduced and limited, each with one undo"({ editor, page, api }) {
    await api.cameras.put("walk", recording);
    await editor.open("cameras/walk");
    const codes = async () => (await api.cameras.report("walk")).warnings.map(({ code }) => code);
    assert.ok((await codes()).includes("jitter"));
    await editor.click("Remove the jitter");
    await editor.savedAs(2);
    assert.ok(!(await codes()).includes("jitter"));
    await page.keyboard.press("Control+z");
    await editor.savedAs(3);
    const { id, revision, ...undone } = (await api.cameras.get("walk")).document;
    assert.deepEqual(undone, recording);

    await editor.click("Smooth");
    await outcome(page, "121 keys →");
    await page.locator(".plot .ghost").first().waitFor({ state: "attached" });
    const [original, first] = [await editor.pathData(".ghost"), await editor.pathData(".curve")];
    await slide(page, "Stray by, m slider", 0.85, () =>
      eventually(async () => assert.notEqual(await editor.pathData(".curve"), first)),
    );
    assert.equal(await editor.pathData(".ghost"), original);
    const tolerance = Number(await page.getByLabel("Stray by, m", { exact: true }).inputValue());
    await editor.savedAs(3);
    await page.keyboard.press("Enter");
    await editor.savedAs(4);
    const positions = async (at) => (await api.cameras.sample("walk", { fps: 30, revision: at })).position;
    assertNear(await positions(4), await positions(1), tolerance);
    assert.ok((await framesOf(api, "walk", "position")).length < 20);

    await editor.click("Limit");
    await enter(page, "Speed, m/s", "0.6");
    await enter(page, "Accel., m/s²", "0.5");
    await outcome(page, "4 s →");
    await editor.click("Apply");
    await editor.savedAs(5);
    const { peaks, end } = await api.cameras.report("walk");
    assert.ok(
      peaks.speed.value < 0.601 && peaks.acceleration.value < 0.501 && end > 7,
      JSON.stringify(peaks),
    );

    await page.keyboard.press("Control+z");
    await page.keyboard.press("Control+z");
    await editor.savedAs(7);
    await editor.click("Reduce");
    await outcome(page, "121 keys →");
    await page.keyboard.press("Escape");
    await editor.click("Reduce");
    await enter(page, "Stray by, m", "0.05");
    await editor.click("Apply");
    await editor.savedAs(8);
    assertNear(await positions(8), await positions(1), 0.05);
    assert.ok((await framesOf(api, "walk", "position")).length < 20);
  },

  async "a warning's cure is a button, in words that name no field of the API"({ editor, page, api }) {
    const keys = [
      [0, 0.1, 0],
      [1, 8, 170],
      [3, 3, -170],
    ].map(([time, y, roll]) => ({ time, position: [time - 1, y, 0.01], roll }));
    await api.cameras.put("flawed", { interpolation: "centripetal", target: [0, -1, 0], keys });
    await editor.open("cameras/flawed");
    const cures = {
      speed_jump: "Even out the speed",
      angle_wrap: "Turn the short way",
      pole: "Let the horizon tilt",
    };
    const codes = async () => (await api.cameras.report("flawed")).warnings.map(({ code }) => code);
    for (const [n, [code, label]] of Object.entries(cures).entries()) {
      assert.ok((await codes()).includes(code), code);
      await page.getByRole("button", { name: label }).waitFor();
      assert.doesNotMatch(await page.locator("main").textContent(), /"\w+":|\w_\w/);
      await editor.click(label);
      await editor.savedAs(n + 2);
      assert.ok(!(await codes()).includes(code), code);
    }
  },

  async "a shake outlasts Reduce, and a path through its target is given a key to drag"({
    editor,
    page,
    api,
  }) {
    const keys = [0, 0.5, 1, 2, 4].map((time) => ({ time, position: [time - 3, 1, 0] }));
    await api.cameras.put("through", { target: [0, 1, 0], shake: "handheld", keys });
    await editor.open("cameras/through");
    await editor.click("Add a key here");
    await editor.savedAs(2);
    assert.deepEqual(await framesOf(api, "through", "position"), [0, 12, 24, 48, 72, 96]);
    await page.getByLabel("Position Z").waitFor();

    await api.cameras.put("through", { target: [9, 1, 0], shake: "handheld", keys });
    await editor.savedAs(3);
    await editor.click("Reduce");
    await outcome(page, "5 keys → 2 keys");
    await page.getByText("a rotation in place of its target").waitFor();
    await page.keyboard.press("Enter");
    await editor.savedAs(4);
    assert.equal((await api.cameras.get("through")).document.shake, "handheld");
    assert.deepEqual(await framesOf(api, "through", "position"), [0, 96]);
  },

  async "the dope sheet slides and scales the keys of several channels, and stretches the move"({
    editor,
    page,
    api,
  }) {
    await api.cameras.put("sheet", move);
    await editor.open("cameras/sheet");
    await editor.click("Dope sheet");
    const frames = () =>
      Promise.all(["position", "target", "fov"].map((name) => framesOf(api, "sheet", name)));
    const second = await pixelsPerSecond(editor, '[data-key="all:0"]', '[data-key="all:4"]', 4);
    await editor.drag('[data-key="all:4"]', -second / 2, 0);
    await editor.savedAs(2);
    assert.deepEqual(await frames(), [
      [0, 48, 84],
      [0, 84],
      [0, 72],
    ]);

    const [from, to] = [
      await editor.centreOf('[data-key="position:2"]'),
      await editor.centreOf('[data-key="fov:3"]'),
    ];
    await page.mouse.move(from.x - 30, from.y - 8);
    await page.mouse.down();
    await page.mouse.move(to.x + 20, to.y + 8, { steps: 2 });
    await page.mouse.up();
    await editor.drag('[data-grip="start"]', -second, 0);
    await editor.savedAs(3);
    assert.deepEqual(await frames(), [
      [0, 24, 84],
      [0, 84],
      [0, 72],
    ]);

    await page.keyboard.press("Control+a");
    await editor.drag('[data-grip="end"]', -1.75 * second, 0);
    await editor.savedAs(4);
    assert.deepEqual(await frames(), [
      [0, 12, 42],
      [0, 42],
      [0, 36],
    ]);
    const poses = (revision) => api.cameras.sample("sheet", { count: 15, revision });
    for (const field of ["position", "rotation", "fov"])
      assertNear((await poses(4))[field], (await poses(3))[field]);
  },

  async "keys are copied, and pasted at the playhead in this document or another"({ editor, page, api }) {
    await api.cameras.put("source", move);
    await api.tracks.put("point", {
      keys: [
        { time: 0, value: [0, 0, 0] },
        { time: 1, value: [1, 1, 1] },
      ],
    });
    await editor.open("cameras/source");
    await editor.click("Dope sheet");
    await editor.select('[data-key="all:0"]');
    await page.keyboard.press("Control+c");
    await page.keyboard.press("End");
    await page.keyboard.press("Shift+ArrowRight");
    await page.keyboard.press("Control+v");
    await editor.savedAs(2);
    assert.deepEqual((await api.cameras.get("source")).document.keys, [
      ...move.keys,
      { ...move.keys[0], frame: 106 },
    ]);
    await page.locator('[data-key^="all:4.41"]').waitFor();

    await editor.click("Position");
    await editor.select('[data-key="2:2"]');
    await page.keyboard.press("Control+x");
    await editor.savedAs(3);
    assert.deepEqual(await framesOf(api, "source", "position"), [0, 96, 106]);
    await editor.click("Field of view");
    await page.keyboard.press("Control+v");
    await page.getByText("Keys of Position hold another kind of value than Field of view.").waitFor();
    await editor.open("tracks/point");
    await page.keyboard.press("Control+v");
    await editor.savedAs(2);
    assert.deepEqual((await api.tracks.get("point")).document.keys[0], {
      time: 0,
      value: [1, 3, 7],
      ease: "in-quad",
    });
  },
};
