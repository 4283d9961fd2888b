// Making a fly-through.

import assert from "node:assert/strict";
import { assertNear, choose, clockShows, enter, framesOf, gap, slide } from "./hands.mjs";

/** Where the mark of the target is in the picture, in shares of its width and height. */
async function markInPicture(editor) {
  const [mark, gate] = [
    await editor.centreOf(".gate .aim"),
    await editor.page.locator(".gate").boundingBox(),
  ];
  return [(mark.x - gate.x) / gate.width, (mark.y - gate.y) / gate.height];
}

/** @type {import("./editor.test.mjs").Tests} */
export default {
  async "a fly-through is made from the welcome page, by flying and pressing K"({ editor, page, api }) {
    await page.goto(editor.url);
    await editor.click("Make a fly-through");
    await page.locator(".gate .aim").waitFor();
    assertNear([await markInPicture(editor)], [[0.5, 0.5]], 0.01);
    const { document: start } = await api.cameras.get("fly-through");
    await page.keyboard.press("k");
    await editor.savedAs(2);
    await clockShows(page, "2.00");

    const gate = await editor.centreOf(".gate");
    await page.mouse.move(gate.x, gate.y);
    await page.mouse.wheel(0, -400);
    await page.getByText("Not keyed yet").waitFor();
    assert.equal((await api.cameras.get("fly-through")).document.revision, 2);
    await page.keyboard.press("k");
    await editor.savedAs(3);
    await clockShows(page, "4.00");

    await editor.drag(".gate", 90, 0);
    for (const key of "ddde") await page.keyboard.press(key);
    await page.keyboard.press("k");
    await editor.savedAs(4);
    assert.deepEqual(await framesOf(api, "fly-through", "position"), [0, 48, 96]);
    const query = { at: [0, 2, 4], fields: ["position", "forward"] };
    const { position, forward } = await api.cameras.sample("fly-through", query);
    assertNear([position[0]], [start.position]);
    assert.ok(
      gap(position[1], start.target) < gap(start.position, start.target) - 2,
      "the wheel went forward",
    );
    assertNear([forward[1]], [forward[0]], 1e-5);
    assert.ok(forward[2][0] > forward[1][0] + 0.1, "the drag turned right");
    assert.ok(position[2][0] > position[1][0] && position[2][1] > position[1][1], "D went right, and E up");

    await page.keyboard.press("w");
    await page.getByText("Not keyed yet").waitFor();
    await page.keyboard.press("Escape");
    await page.getByText("Not keyed yet").waitFor({ state: "hidden" });

    await choose(page, "Frame rate", "30");
    await choose(page, "Aspect", "2.39:1");
    await enter(page, "Lens, mm", "50");
    await editor.savedAs(7);
    await enter(page, "Length, s", "8");
    await editor.savedAs(8);
    const { document } = await api.cameras.get("fly-through");
    assert.deepEqual([document.fps, document.aspect, document.focal_length], [30, 2.39, 50]);
    assert.deepEqual(await framesOf(api, "fly-through", "position", 30), [0, 120, 240]);
    assertNear((await api.cameras.sample("fly-through", { ...query, at: [0, 4, 8] })).position, position);
    for (let n = 0; n < 4; n++) await page.keyboard.press("Control+z");
    await editor.savedAs(12);
    assert.deepEqual(await framesOf(api, "fly-through", "position"), [0, 48, 96]);
  },

  async "a flown view is keyed in the camera's own space and angles, and keeps its roll"({
    editor,
    page,
    api,
  }) {
    const keys = [0, 1].map((time) => ({ time, position: [time, -6, 2], euler: [85, 0, 350 + time] }));
    await api.cameras.put("angles", { space: "blender", roll: 10, keys });
    await editor.open("cameras/angles");
    await page.locator(".caption", { hasText: "50.0°" }).waitFor();
    await editor.drag(".gate", -100, 0);
    await page.keyboard.press("e");
    await page.keyboard.press("k");
    await editor.savedAs(2);
    const [{ position, euler }, second] = (await api.cameras.get("angles")).document.keys;
    assert.deepEqual(second, keys[1]);
    assertNear([[position[0], position[1], euler[0], euler[1]]], [[0, -6, 85, 0]], 1e-3);
    assert.ok(position[2] > 2 && euler[2] > 360 && euler[2] < 400, JSON.stringify({ position, euler }));
  },

  async "orbit and dolly zoom start from the view, and are previewed before they are stored"({
    editor,
    page,
    api,
  }) {
    await api.cameras.put("preset", { name: "Kept", position: [6, 3, 0], target: [0, 1, 0], fov: 40 });
    await editor.open("cameras/preset", "Kept");
    await editor.click("Orbit");
    await page.getByText("17 keys, in place").waitFor();
    await enter(page, "Angle, °", "180");
    await page.getByText("9 keys, in place").waitFor();
    await editor.savedAs(1);
    await editor.click("Apply");
    await editor.savedAs(2);
    const orbit = await api.cameras.sample("preset", { count: 3 });
    assertNear(
      orbit.position,
      [
        [6, 3, 0],
        [0, 3, -6],
        [-6, 3, 0],
      ],
      1e-3,
    );
    assert.deepEqual(orbit.fov, [40, 40, 40]);

    await editor.click("Dolly zoom");
    await slide(page, "End at, m slider", 0.75);
    await page.keyboard.press("Enter");
    await editor.savedAs(3);
    const { position, fov } = await api.cameras.sample("preset", { count: 2 });
    const heights = position.map((eye, i) => gap(eye, [0, 1, 0]) * Math.tan((fov[i] * Math.PI) / 360));
    assert.ok(position[1][0] > 12 && Math.abs(heights[1] / heights[0] - 1) < 1e-3, `${position} ${heights}`);
    assert.equal((await api.cameras.get("preset")).document.name, "Kept");
  },
};
