// Cameras that follow, shake and cut.

import assert from "node:assert/strict";
import { assertNear, enter, pixelsPerSecond, slide } from "./hands.mjs";
import { eventually } from "./page.mjs";

const hero = (z) => ({
  name: "Hero",
  keys: [
    [-4, 1, 0],
    [0, 1, z],
    [4, 1, 0],
  ].map((value, i) => ({ time: 2 * i, value })),
});
const dolly = (name, z) => ({
  name,
  fps: 24,
  target: [0, 1, 0],
  keys: [-5, 5].map((x, i) => ({ time: 4 * i, position: [x, 2, z] })),
});

/** @type {import("./editor.test.mjs").Tests} */
export default {
  async "a camera is pointed at a track and follows it, with damping and shake"({ editor, page, api }) {
    await api.tracks.put("hero", hero(-3));
    await api.cameras.put("chase", dolly("Chase", 6));
    await editor.open("cameras/chase", "Chase");
    await page.getByLabel("Look at").selectOption("Hero");
    await editor.savedAs(2);
    await slide(page, "Aim damping", 0.4);
    await editor.savedAs(3);
    const stored = async () => (await api.cameras.get("chase")).document;
    const { follow, damping } = (await stored()).target;
    assert.ok(follow === "hero" && damping > 1.2 && damping < 2, `${follow} ${damping}`);

    const gate = await page.locator(".gate").boundingBox();
    await editor.drag(".gate .aim", -gate.width / 6 + 3, 0);
    await editor.savedAs(4);
    assert.deepEqual((await stored()).screen, [-0.333, 0]);
    await eventually(async () =>
      assertNear([(await editor.centreOf(".gate .aim")).x], [gate.x + gate.width / 3], 2),
    );

    await page.getByLabel("Follow", { exact: true }).selectOption("Hero");
    await editor.savedAs(5);
    assert.deepEqual((await stored()).position, { follow: "hero", offset: [-1, 1, 6], damping: 0.5 });
    await page.getByText("This follows hero").waitFor();
    await editor.centreOf(".curve.c2");
    const before = await editor.pathData(".curve.c2");
    await api.tracks.put("hero", hero(1));
    await eventually(async () => assert.notEqual(await editor.pathData(".curve.c2"), before));

    await page.getByLabel("Shake", { exact: true }).selectOption("Handheld");
    await editor.savedAs(6);
    await slide(page, "Amount", 0.99);
    await editor.click("Another take of the shake");
    await editor.savedAs(8);
    assert.deepEqual((await stored()).shake, { preset: "handheld", amount: 3, seed: 1 });

    const { position } = await api.cameras.sample("chase", { count: 50 });
    await editor.click("Bake to keys");
    await enter(page, "Stray by, m", "0.01");
    await editor.click("Apply");
    await editor.savedAs(9);
    assert.equal((await stored()).position.follow, undefined);
    assertNear((await api.cameras.sample("chase", { count: 50 })).position, position, 0.01);
  },

  async "shots are laid on the timeline, trimmed, blended and reordered"({ editor, page, api }) {
    await api.cameras.put("wide", dolly("Wide", 9));
    await api.cameras.put("close", dolly("<b>Close</b>", 3));
    await editor.open("cameras/wide", "Wide");
    await page.getByLabel("New", { exact: true }).click();
    await editor.click("New sequence of shots");
    await page.getByLabel("Add a shot").click();
    await editor.click("<b>Close</b>");
    await editor.savedAs(2);
    await page.locator(".plot .ruler ~ text", { hasText: "8 s" }).waitFor();
    const second = await pixelsPerSecond(editor, '[data-shot="0:clip"]', '[data-shot="1:clip"]', 4);
    await editor.drag('[data-shot="0:to"]', -second, 0);
    await editor.savedAs(3);
    await editor.drag('[data-shot="1:blend"]', -second, 0);
    await editor.savedAs(4);
    await enter(page, "From, s", "0.5");
    await editor.savedAs(5);
    const shots = async () => (await api.cameras.get("sequence")).document.shots;
    assert.deepEqual(await shots(), [
      { camera: "wide", to: 3 },
      { camera: "close", blend: 1, from: 0.5 },
    ]);
    const { position } = await api.cameras.sample("sequence", { at: [2, 2.5, 3] });
    assertNear(
      position.map(([, , z]) => z),
      [9, 6, 3],
    );

    await enter(page, "Blend, s", "9");
    await page.getByText("These shots have room for a blend of 0 to 3 s.").waitFor();
    await editor.drag('[data-shot="1:clip"]', -3 * second, 0);
    await editor.savedAs(6);
    assert.deepEqual(
      (await shots()).map(({ camera }) => camera),
      ["close", "wide"],
    );
    await page.keyboard.press("Delete");
    await editor.savedAs(7);
    assert.deepEqual(await shots(), [{ camera: "wide", to: 3 }]);
  },
};
