import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { idsIn } from "./page.mjs";

/** A parameter with its value, a member's name, a flag or a route. */
const API_WORDS = /\w=|[a-z]_[a-z]|\bfps\b|--\w|\/v1\//;

const ramp = { keys: [0, 4, 1].map((value, time) => ({ time, value })) };
const tour = {
  fps: 30,
  target: [0, 1, 0],
  keys: [
    { time: 0, position: [-3, 2, 5], fov: 50 },
    { time: 0.5, position: [3, 1, 4], fov: 30 },
  ],
};

async function chooseDestination({ editor, page }, label) {
  await editor.pick("Export", "For another program");
  await page.getByLabel("Destination").selectOption({ label });
  await page.locator("dialog [aria-busy=false]").waitFor();
}

/** @type {import("./editor.test.mjs").Tests} */
export default {
  async "a name is text everywhere, and the pages have a strict policy"({ editor, page, api }) {
    const name = "<img src=x onerror=alert(1)>";
    const assertText = async () => assert.equal(await page.locator("img[src=x]").count(), 0);
    await api.tracks.put("markup", { ...ramp, name });
    await api.tracks.put("binned", { ...ramp, name });
    await api.tracks.delete("binned");
    await editor.open("tracks/markup", name);
    await page.getByRole("link", { name }).waitFor();
    await editor.click("Recently deleted");
    await page.getByRole("button", { name: `Restore ${name}` }).waitFor();
    await assertText();
    await page.keyboard.press("Escape");
    await editor.pick("Document", "History");
    await page.getByText("This is the present revision.").waitFor();
    await assertText();
    for (const path of ["/", "/reference", "/assets/editor.js"]) {
      const { headers } = await fetch(editor.url + path, { method: "HEAD" });
      const policy = headers.get("Content-Security-Policy");
      assert.match(
        policy,
        /^default-src 'none'; script-src 'self' 'wasm-unsafe-eval';.*require-trusted-types/,
      );
      assert.doesNotMatch(policy, /http|\*|'unsafe-/);
      assert.equal(headers.get("X-Content-Type-Options"), "nosniff");
      const again = await fetch(editor.url + path, { headers: { "If-None-Match": headers.get("ETag") } });
      assert.equal(again.status, 304);
    }
    assert.equal((await fetch(`${editor.url}/assets/missing.js`)).status, 404);
  },

  async "a dropped table is imported, with a question in plain words where it needs one"({
    editor,
    page,
    api,
  }) {
    await page.goto(editor.url);
    await editor.drop("Höhe über Zeit.csv", "frame,height\n0,1\n10,4\n20,2\n");
    for (const rate of ["fast", "10"]) {
      await editor.retype("Frame rate", rate);
      const dialog = await page.getByRole("dialog").elementHandle();
      assert.doesNotMatch(await dialog.innerText(), API_WORDS);
      await page.keyboard.press("Enter");
      await dialog.waitForElementState("hidden");
    }
    await page.getByRole("heading", { name: "Hohe-uber-Zeit" }).waitFor();
    assert.deepEqual((await api.tracks.sample("Hohe-uber-Zeit", { at: [1] })).value, [4]);
    await editor.drop("Höhe über Zeit.csv", "time (s),height\n0,7\n1,8\n");
    await page.getByRole("heading", { name: "Hohe-uber-Zeit-2" }).waitFor();
    await editor.drop("broken.csv", "time,height\n0,7\n1,tall\n");
    await page.getByText(/broken.csv was not imported.*line 3/i).waitFor();
    editor.assertNoComplaints(400, 422);
  },

  async "each guess of an import has a control that puts it right"({ editor, page, api }) {
    const chan = "1 0 0 5 10 20 30 40\n2 1 0 5 20 30 40 40\n";
    await page.goto(editor.url);
    await editor.drop("tracked.chan", chan);
    await editor.retype("Frame rate", "50");
    const dialog = page.getByRole("dialog");
    assert.doesNotMatch(await dialog.innerText(), API_WORDS);
    await dialog.getByLabel("Axes").selectOption({ label: "Z up (Blender)" });
    await dialog.getByLabel("Rotation order").selectOption({ label: "XYZ (Blender, Maya)" });
    await editor.click("Import again");
    await editor.savedAs(2);
    assert.deepEqual(await idsIn(api.cameras), ["tracked"]);
    await api.import(chan, { prefix: "expected", fps: 50, space: "blender", euler_order: "xyz" });
    const [made, expected] = await Promise.all(
      ["tracked", "expected"].map((id) => api.cameras.sample(id, { count: 3, space: "gltf" })),
    );
    assert.deepEqual(
      [made.time, made.position, made.rotation],
      [expected.time, expected.position, expected.rotation],
    );
  },

  async "an export shows the server's warnings before it is saved, with the controls that they call for"(
    context,
  ) {
    const { editor, page, api } = context;
    await api.tracks.put("out", { ...ramp, name: "It's out", after: "loop" });
    await editor.open("tracks/out", "It's out");
    await chooseDestination(context, "Blender");
    await page.getByText("The file holds the motion once.").waitFor();
    assert.doesNotMatch(await page.getByRole("dialog").innerText(), API_WORDS);
    await editor.retype("To", "6");
    const { path } = await editor.download("Download");
    const { blob } = await api.tracks.export("out", { format: "glb", interpolation: "linear", to: 6 });
    assert.deepEqual(readFileSync(path), Buffer.from(await blob.arrayBuffer()));

    await editor.pick("Export", "Store the document");
    await page.getByText("Copied the curl command.").waitFor();
    const command = await page.evaluate(() => navigator.clipboard.readText());
    const stored = JSON.parse(execSync(command, { stdio: "pipe", env: { PATH: process.env.PATH } }));
    assert.deepEqual([stored.revision, stored.name, stored.keys], [2, "It's out", ramp.keys]);
  },

  async "every destination gets the camera, at the timeline's frame rate"(context) {
    const { editor, page, api } = context;
    await api.cameras.put("tour", tour);
    await editor.open("cameras/tour");
    await editor.pick("Export", "For another program");
    await page.getByLabel("Destination").waitFor();
    const labels = await page.getByLabel("Destination").locator("option").allTextContents();
    await page.keyboard.press("Escape");
    const formats = {};
    for (const label of labels.filter((label) => label !== "Plot")) {
      await chooseDestination(context, label);
      assert.doesNotMatch(await page.getByRole("dialog").innerText(), API_WORDS);
      const { name, path } = await editor.download("Download");
      const { format, cameras } = await api.import(readFileSync(path), { prefix: "back" });
      formats[label] = format;
      const [start] = (await api.cameras.sample(cameras[0], { count: 1, space: "gltf" })).position;
      assert.ok(
        Math.hypot(...start.map((part, c) => part - tour.keys[0].position[c])) < 1e-4,
        `${label}: ${start}`,
      );
      if (extname(name) === ".chan") assert.equal((await api.cameras.keys(cameras[0])).total, 16);
    }
    const main = ["Blender", "Unity", "Unreal", "Maya", "three.js", "Nuke", "nerfstudio"];
    assert.deepEqual(
      main.map((label) => formats[label]),
      ["fbx", "fbx", "fbx", "fbx", "glb", "chan", "nerfstudio"],
    );
  },
};
