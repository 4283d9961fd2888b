import assert from "node:assert/strict";
import { brightnessOf } from "./media.mjs";
import { eventually, idsIn } from "./page.mjs";

const keysOf = (...values) => values.map((value, time) => ({ time, value }));
const valuesOf = async (api, id) => (await api.tracks.get(id)).document.keys.map(({ value }) => value);
const heading = (page, name) => page.getByRole("heading", { name, exact: true, level: 1 }).waitFor();

/** @type {import("./editor.test.mjs").Tests} */
export default {
  async "a document is duplicated and renamed, and no id is taken from another"({ editor, page, api }) {
    await api.tracks.put("door", { name: "Door", keys: keysOf(0, 4, 1) });
    await editor.open("tracks/door", "Door");
    await editor.pick("Document", "Duplicate");
    await heading(page, "Door copy");
    assert.deepEqual(await valuesOf(api, "door-copy"), [0, 4, 1]);

    await editor.pick("Document", "Rename");
    await page.getByRole("dialog").waitFor();
    await page.keyboard.type("Hatch\n");
    await editor.savedAs(2);
    assert.equal((await api.tracks.get("door-copy")).document.name, "Hatch");

    await editor.pick("Document", "Rename");
    for (const [id, fault] of [
      ["door", "Another document has the id door."],
      ["no spaces", "An id starts with"],
    ]) {
      await editor.retype("Id", `${id}\n`);
      await page.getByRole("alert").getByText(fault).waitFor();
    }
    await editor.retype("Id", "hatch\n");
    await eventually(async () => assert.deepEqual(await idsIn(api.tracks), ["door", "hatch"]));
    assert.ok(page.url().endsWith("#tracks/hatch"));
    assert.deepEqual(
      [(await api.tracks.get("hatch")).document.name, await valuesOf(api, "hatch")],
      ["Hatch", [0, 4, 1]],
    );
    editor.assertNoComplaints(409);
  },

  async "a revision is restored, and a deleted document comes back with its history"({ editor, page, api }) {
    for (const keys of [keysOf(0, 4, 1), keysOf(0, 9), keysOf(5, 9)]) await api.tracks.put("lift", { keys });
    await editor.open("tracks/lift");
    await editor.pick("Document", "History");
    await page.getByText("This is the present revision.").waitFor();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("ArrowDown");
    await page.getByText("Restoring it would change 2 keys and bring back 1 key.").waitFor();
    await page.locator(".preview img").evaluate((picture) => picture.decode());
    await page.keyboard.press("Enter");
    await editor.savedAs(4);
    assert.deepEqual(await valuesOf(api, "lift"), [0, 4, 1]);
    await page.getByRole("dialog").waitFor({ state: "detached" });
    await page.keyboard.press("Control+z");
    await editor.savedAs(5);
    assert.deepEqual(await valuesOf(api, "lift"), [5, 9]);

    await editor.pick("Document", "Delete");
    await editor.click("Delete");
    await page.getByText("Nothing is stored yet.").waitFor();
    await page.reload();
    await editor.click("Recently deleted");
    await editor.click("Restore lift");
    await editor.savedAs(5);
    assert.equal((await api.tracks.revisions("lift")).length, 5);
    editor.assertNoComplaints(404);
  },

  async "the chosen set is kept across a reload, and follows a rename"({ editor, page, api }) {
    await api.surfaces.put("floor", {
      type: "mesh",
      vertices: [
        [0, 0, 0],
        [0, 0, 1],
        [1, 0, 0],
      ],
      faces: [[0, 1, 2]],
    });
    await api.cameras.put("look", {
      meta: { note: "mine" },
      keys: [0, 1].map((time) => ({ time, position: [time, 2, 5] })),
    });
    await editor.open("cameras/look");
    const chooser = page.getByLabel("Set", { exact: true });
    await chooser.selectOption("floor");
    await editor.savedAs(2);
    await page.reload();
    await eventually(async () => assert.equal(await chooser.inputValue(), "floor"));

    await page.getByRole("link", { name: "floor" }).click();
    await heading(page, "floor");
    await editor.pick("Document", "Rename");
    await editor.retype("Id", "ground\n");
    await eventually(async () => assert.deepEqual(await idsIn(api.surfaces), ["ground"]));
    assert.deepEqual((await api.cameras.get("look")).document.meta, { note: "mine", set: "ground" });

    // A surface has no undo history, so the message offers the way back.
    await api.surfaces.put("ground", { ...(await api.surfaces.get("ground")).document, name: "Lawn" });
    await heading(page, "Lawn");
    await editor.pick("Document", "History");
    await page.getByRole("radio", { name: "Revision 1" }).click();
    await editor.click("Restore");
    await heading(page, "ground");
    await page.getByRole("log").getByRole("button", { name: "Undo" }).click();
    await heading(page, "Lawn");
    assert.equal((await api.surfaces.get("ground")).document.revision, 4);
  },

  async "the page follows the system's scheme, and a phone has a tab for the inspector"({
    editor,
    page,
    api,
  }) {
    await api.tracks.put("door", { keys: keysOf(0, 4, 1) });
    await editor.open("tracks/door");
    const corner = async () => {
      const { x, y } = await page.locator(".scene canvas").boundingBox();
      return brightnessOf(await page.screenshot({ clip: { x: x + 4, y: y + 4, width: 2, height: 2 } }));
    };
    await eventually(async () => assert.ok((await corner()) < 80));
    await page.emulateMedia({ colorScheme: "light" });
    await eventually(async () => assert.ok((await corner()) > 180));
    assert.equal(await page.evaluate(() => getComputedStyle(document.body).colorScheme), "light");

    await page.setViewportSize({ width: 390, height: 760 });
    const inspector = page.getByRole("complementary", { name: "Inspector" });
    await inspector.waitFor({ state: "hidden" });
    await editor.click("Inspector");
    const { y, height } = await inspector.boundingBox();
    assert.ok(height > 200 && y + height <= 760);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  },
};
