// House-keeping among cameras that are computed from other documents.

import assert from "node:assert/strict";
import { eventually, idsIn } from "./page.mjs";

const walk = (far) => ({ keys: [0, 1].map((time) => ({ time, value: [time * far, 1, 0] })) });
const chase = (follow) => ({ position: [0, 2, 6], target: { follow } });
const stored = async (api) => [...(await idsIn(api.cameras)), ...(await idsIn(api.tracks))];
const followed = async (api) => (await api.cameras.get("chase")).document.target.follow;

/** @type {import("./editor.test.mjs").Tests} */
export default {
  async "deleting says which cameras are in the way, and restoring brings back what a camera uses"({
    editor,
    page,
    api,
  }) {
    for (const id of ["rig.hip", "rig.tail", "rig.toe"]) await api.tracks.put(id, walk(2));
    await api.cameras.put("chase", chase("rig.hip"));
    await api.cameras.put("edit", { shots: [{ camera: "chase" }] });
    await editor.open("tracks/rig.hip");
    await page.getByRole("link", { name: "chase follows rig.hip" }).waitFor();
    await editor.click("Delete the group rig");
    await page.getByText("rig.hip is used by the cameras chase and edit").waitFor();
    await editor.click("Delete what is not used");
    await page.getByText("Deleted 2 tracks.").waitFor();
    assert.deepEqual(await stored(api), ["chase", "edit", "rig.hip"]);

    // A camera that comes while the question is open is not deleted unseen.
    await editor.pick("Document", "Delete");
    await page.getByRole("dialog").waitFor();
    await api.cameras.put("late", chase("rig.hip"));
    await editor.click("Delete those cameras too");
    await page.getByText("rig.hip was not deleted. It is used by late.").waitFor();
    assert.deepEqual(await stored(api), ["late", "rig.hip"]);

    await api.cameras.delete("late");
    await api.tracks.delete("rig.hip");
    await editor.click("Recently deleted");
    await editor.click("Restore edit");
    await page.getByText("Also restored what it uses: rig.hip and chase.").waitFor();
    assert.deepEqual(await stored(api), ["chase", "edit", "rig.hip"]);
    editor.assertNoComplaints(404, 409, 422);
  },

  async "a rename takes its cameras along, and their earlier revisions can still be restored"({
    editor,
    page,
    api,
  }) {
    await api.tracks.put("hero", walk(2));
    await api.cameras.put("chase", chase("hero"));
    await editor.open("tracks/hero");
    await editor.pick("Document", "Rename");
    await editor.retype("Id", "runner\n");
    await eventually(async () => assert.deepEqual(await stored(api), ["chase", "runner"]));
    assert.equal(await followed(api), "runner");

    await page.getByRole("link", { name: "chase follows runner" }).click();
    await editor.savedAs(2);
    await editor.pick("Document", "History");
    await page.getByRole("radio", { name: "Revision 1" }).click();
    await page.getByText("It uses the track hero, which is not stored here.").waitFor();
    await editor.click("Restore");
    await editor.savedAs(3);
    assert.deepEqual([await followed(api), await stored(api)], ["hero", ["chase", "hero", "runner"]]);
    editor.assertNoComplaints(404, 409, 422);
  },

  async "the chosen one of an id's deletions is restored, and a purged track is named"({
    editor,
    page,
    api,
  }) {
    for (const [name, far] of [
      ["First", 1],
      ["Second", 2],
      ["Third", 3],
    ]) {
      await api.tracks.put("take", { name, ...walk(far) });
      await api.tracks.delete("take");
    }
    await api.tracks.put("hero", walk(2));
    await api.cameras.put("chase", chase("hero"));
    await api.cameras.delete("chase");
    await api.tracks.delete("hero", { purge: true });
    await page.goto(editor.url);
    for (const [row, answer] of [
      ["chase", "chase could not be restored. It uses the track hero, which is not stored here."],
      ["Second", "Restored take."],
      ["First", "Another document now has the id take"],
    ]) {
      await editor.click("Recently deleted");
      await editor.click(`Restore ${row}`);
      await page.getByText(answer).waitFor();
    }
    assert.deepEqual((await api.tracks.get("take")).document.keys, walk(2).keys);
    editor.assertNoComplaints(404, 409, 422);
  },
};
