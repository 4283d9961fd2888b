import assert from "node:assert/strict";
import { eventually } from "./page.mjs";

const ramp = {
  keys: [
    { time: 0, value: 0 },
    { time: 1, value: 3 },
    { time: 3, value: 1 },
  ],
};

/** @type {import("./editor.test.mjs").Tests} */
export default {
  async "an empty server offers the examples, and one flies round its set"({ editor, page, api }) {
    await page.goto(editor.url);
    await editor.click("Load the examples");
    await page.getByRole("heading", { name: "Round the amphora" }).waitFor();
    const { clearance } = await api.cameras.report("amphora-flight", { surface: "amphora" });
    assert.ok(clearance.gap > 0.5);
    await page.getByText(`closest ${Number(clearance.gap.toPrecision(3))}`).waitFor();

    await page.getByLabel("Search").fill("BALL bounc");
    await eventually(async () =>
      assert.deepEqual(await page.locator(".list a span").allTextContents(), ["Bouncing ball"]),
    );
    await page.getByLabel("Search").fill("");
    for (const name of ["Amphora", "Barrel roll", "Figure eight", "Crane shot"]) {
      await page.getByRole("link", { name: new RegExp(`^${name}`) }).click();
      await page.getByRole("heading", { name, exact: true }).waitFor();
    }
  },

  async "playing moves the view through the camera, and the keys step and stop it"({ editor, page, api }) {
    const keys = [
      { frame: 0, position: [-6, 2, 5] },
      { frame: 20, position: [6, 2, 5] },
    ];
    await api.cameras.put("pan", { fps: 10, target: [0, 1, 0], keys });
    await editor.open("cameras/pan");
    const shows = (text) =>
      eventually(async () => assert.equal(await page.locator(".clock output").textContent(), text));
    await page.locator(".overlay .sight").waitFor({ state: "attached" });
    await page.getByLabel("Search").blur();
    const atStart = await page.locator(".gate").screenshot();
    await page.keyboard.press("ArrowRight");
    await shows("0.10");
    await page.keyboard.press("l");
    await page.keyboard.press("Space");
    await shows("2.00");
    await page.getByRole("button", { name: "Play", exact: true }).waitFor();
    await eventually(async () => assert.ok(!atStart.equals(await page.locator(".gate").screenshot())));
    await editor.select(".strip .rail");
    await shows("1.00");
  },

  async "the view through the camera follows its shift, and may be orthographic"({ editor, page, api }) {
    const pose = { position: [0, 2, 6], target: [0, 1, 0] };
    const pictures = [];
    for (const [id, lens, caption] of [
      ["plain", { horizontal_fov: 60 }, "36.0°"],
      ["shifted", { horizontal_fov: 60, shift: [0.2, 0.1], f_stop: 4 }, "36.0°"],
      ["flat", { ortho_height: 3 }, "orthographic, 3 m high"],
    ]) {
      await api.cameras.put(id, { ...pose, ...lens });
      await editor.open(`cameras/${id}`);
      await page.locator(".caption", { hasText: caption }).waitFor();
      const isNew = async () => {
        const picture = await page.locator(".gate").screenshot();
        assert.ok(!pictures.some((earlier) => earlier.equals(picture)));
        return picture;
      };
      pictures.push(await eventually(isNew));
    }
    await editor.type("Ortho height", "5");
    await page.getByText("orthographic, 5 m high").waitFor();
  },

  async "warnings are marked on the timeline, and the overlays are drawn"({ editor, page, api }) {
    await api.tracks.put("kink", { ...ramp, interpolation: "linear" });
    const [warning] = (await api.tracks.report("kink")).warnings;
    await editor.open("tracks/kink");
    await editor.select(".strip .flaw");
    await page.locator(".clock output", { hasText: warning.time.toFixed(2) }).waitFor();
    await editor.click("Velocity");
    await page.getByLabel("Ghost scheme").selectOption("natural");
    await eventually(async () => {
      const paths = await Promise.all([".curve", ".ghost", ".velocity"].map((name) => editor.pathData(name)));
      assert.equal(new Set(paths).size, 3);
    });
    assert.equal((await api.tracks.get("kink")).document.revision, 1);
  },

  async "free-form, constant and wide documents display"({ editor, page, api }) {
    const rail = {
      curve: {
        type: "nurbs",
        points: [
          [0, 0, 0],
          [1, 2, 0],
          [3, 2, 1],
          [4, 0, 2],
        ],
      },
    };
    await api.tracks.put("rail", rail);
    await api.cameras.put("dolly", { position: rail });
    await api.cameras.put("still", { position: [0, 1, 5], rotation: [0, 0, 0, 1], space: "unreal" });
    await api.tracks.put("wide", {
      keys: [0, 1].map((n) => ({ value: Array.from({ length: 40 }, (_, c) => c * n) })),
    });
    await api.tracks.put("spin", {
      kind: "rotation",
      keys: [{ value: [0, 0, 0, 1] }, { value: [0, -2, 0, -1] }],
    });
    const curves = {
      "tracks/rail": 3,
      "cameras/dolly": 3,
      "cameras/still": 3,
      "tracks/wide": 6,
      "tracks/spin": 4,
    };
    for (const [path, count] of Object.entries(curves)) {
      await editor.open(path);
      assert.equal(await page.locator(".plot .curve").count(), count, path);
    }
  },

  async "the reference shows every operation"({ editor, page }) {
    const spec = await (await fetch(`${editor.url}/openapi.yaml`)).text();
    await page.goto(`${editor.url}/reference`);
    await page.getByRole("heading", { name: "List tracks" }).waitFor();
    assert.equal(await page.locator("article .route").count(), spec.match(/operationId:/g).length);
  },
};
