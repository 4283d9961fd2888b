// Cameras that follow, shake and cut.

import assert from "node:assert/strict";
import { assertNear, choose, clockShows, enter, gap, pixelsPerSecond, slide } from "./hands.mjs";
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
    await api.tracks.put("door", { keys: [{ value: 0 }, { value: 90 }] });
    await api.cameras.put("chase", { ...dolly("Chase", 6), pacing: "smooth", closed: true });
    await editor.open("cameras/chase", "Chase");
    const choices = page.getByLabel("Follow", { exact: true }).locator("option");
    await eventually(async () => assert.deepEqual(await choices.allTextContents(), ["nothing", "Hero"]));
    await choose(page, "Look at", "Hero");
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

    await choose(page, "Follow", "Hero");
    await editor.savedAs(5);
    assert.deepEqual((await stored()).position, { follow: "hero", offset: [-1, 1, 6], damping: 0.5 });
    assert.deepEqual([(await stored()).pacing, (await stored()).closed], [undefined, undefined]);
    await page.getByText("This follows hero").waitFor();
    await editor.centreOf(".curve.c2");
    const before = await editor.pathData(".curve.c2");
    await api.tracks.put("hero", hero(1));
    await eventually(async () => assert.notEqual(await editor.pathData(".curve.c2"), before));

    await page.mouse.move(gate.x + gate.width / 2, gate.y + gate.height / 2);
    await page.mouse.wheel(0, -300);
    await editor.click("Keep offset");
    await editor.savedAs(6);
    const { offset } = (await stored()).position;
    assert.ok(gap(offset, [0, 0, 0]) < gap([-1, 1, 6], [0, 0, 0]) - 0.5, `the wheel closed in, to ${offset}`);

    await choose(page, "Shake", "Handheld");
    await editor.savedAs(7);
    await slide(page, "Amount", 0.99);
    await editor.click("Another take of the shake");
    await editor.savedAs(9);
    assert.deepEqual((await stored()).shake, { preset: "handheld", amount: 3, seed: 1 });

    const { position } = await api.cameras.sample("chase", { count: 50 });
    await editor.click("Bake to keys");
    await enter(page, "Stray by, m", "0.01");
    await editor.click("Apply");
    await editor.savedAs(10);
    assert.equal((await stored()).position.follow, undefined);
    assertNear((await api.cameras.sample("chase", { count: 50 })).position, position, 0.01);
  },

  async "shots are laid on the timeline, trimmed, blended and reordered"({ editor, page, api }) {
    await api.cameras.put("wide", dolly("Wide", 9));
    await api.cameras.put("close", dolly("<b>Close</b>", 3));
    await editor.open("cameras/wide", "Wide");
    await editor.pick("New", "New sequence of shots");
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

  async "a shot of a following camera is split and recast, and the action goes on across the cut"({
    editor,
    page,
    api,
  }) {
    await api.tracks.put("hero", hero(-3));
    await api.cameras.put("chase", {
      position: { follow: "hero", offset: [0, 1, 4] },
      target: { follow: "hero" },
    });
    await api.cameras.put("wide", dolly("Wide", 9));
    await editor.open("cameras/chase");
    await editor.pick("New", "New sequence of shots");
    await page.locator(".shot", { hasText: "0 to 4 s" }).waitFor();
    await editor.select(".strip .rail");
    await clockShows(page, "2.00");
    await page.keyboard.press("k");
    await editor.savedAs(2);
    await choose(page, "Camera", "Wide");
    await editor.savedAs(3);
    assert.deepEqual((await api.cameras.get("sequence")).document.shots, [
      { camera: "chase", to: 2 },
      { camera: "wide", from: 2 },
    ]);
    await page.keyboard.press("k");
    await page.getByText("put the playhead inside it").waitFor();
  },

  async "a sequence follows changes to its cameras, and its warnings lead to their cures"({
    editor,
    page,
    api,
  }) {
    await api.tracks.put("hero", hero(-3));
    const above = { follow: "hero", offset: [0, 9, 1] };
    await api.cameras.put("top", {
      position: above,
      target: { follow: "hero" },
      screen: [0.8, 0],
      aspect: 2.39,
    });
    await api.cameras.put("wide", { ...dolly("Wide", 9), aspect: 2.39 });
    await api.cameras.put("cut", { shots: [{ camera: "wide" }, { camera: "top", blend: 3 }] });
    await page.goto(`${editor.url}/#cameras/cut`);
    await page.getByText("blend 3 s").waitFor();
    const gate = await page.locator(".gate").boundingBox();
    assertNear([gate.width / gate.height], [2.39], 0.03);

    await api.tracks.put("hero", { keys: hero(-3).keys.slice(0, 2) });
    await page.getByText("blend 2 s").waitFor();
    await page.getByRole("button", { name: "Shot 2 blends in for only 2 seconds" }).waitFor();
    await editor.click("Fit the shots to their cameras");
    await editor.savedAs(2);
    assert.equal((await api.cameras.get("cut")).document.shots[1].blend, 2);

    await page.getByRole("button", { name: "Open its camera" }).first().click();
    await editor.click("Centre the target");
    await page.getByRole("button", { name: "Centre the target" }).waitFor({ state: "detached" });
    assert.deepEqual((await api.cameras.report("cut")).warnings, []);
  },
};
