import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { Keyrail } from "../../clients/js/dist/index.js";
import { Server } from "../support/server.mjs";
import { eventually } from "./page.mjs";

const keys = [0, 4, 1].map((value, i) => ({ time: 2 * i, value }));
const MIDDLE = '[data-key="2:0"]';

const BLANK_PAGE = '<link rel="icon" href="data:,">';

const valuesOf = async (api, id) => (await api.tracks.get(id)).document.keys.map(({ value }) => value);

/** @type {import("./editor.test.mjs").Tests} */
export default {
  async "another client's edit appears, and survives a drag and its undoing"({ editor, page, api }) {
    await api.tracks.put("live", { keys });
    await editor.open("tracks/live");
    await editor.drag(MIDDLE, 0, 40, async () => {
      await api.tracks.addKeys("live", [{ time: 3, value: 2 }]);
      await page.locator('[data-key="3:0"]').waitFor();
    });
    await editor.savedAs(3);
    const [, mine, theirs] = await valuesOf(api, "live");
    assert.ok(mine < 4 && theirs === 2);
    await page.keyboard.press("Control+z");
    await editor.savedAs(4);
    assert.deepEqual(await valuesOf(api, "live"), [0, 4, 2, 1]);
  },

  async "a save that loses a race is refused, and neither side is lost"({ editor, page, api }) {
    await api.tracks.put("race", { keys });
    await editor.open("tracks/race");
    await editor.select(MIDDLE);
    const loseRace = async (mine, theirs, choice) => {
      const interfere = async (route) => {
        await api.tracks.addKeys("race", [{ time: 2, value: theirs }]);
        await route.continue();
      };
      await page.route(`${editor.url}/v1/tracks/race`, interfere, { times: 1 });
      await editor.type("Value", String(mine));
      const dialog = page.getByRole("dialog", { name: "Changed elsewhere" });
      await dialog.waitFor();
      assert.deepEqual(await dialog.locator("td").allTextContents(), [`value ${mine}`, `value ${theirs}`]);
      assert.equal((await valuesOf(api, "race"))[1], theirs);
      await editor.click(choice);
    };
    const becomes = async (revision, value) => {
      await editor.savedAs(revision);
      assert.equal((await valuesOf(api, "race"))[1], value);
    };

    await loseRace(5, 6, "Keep mine");
    await becomes(3, 5);
    await editor.click("Undo");
    await becomes(4, 6);
    await loseRace(7, 8, "Keep theirs");
    await becomes(5, 8);
    await editor.click("Redo");
    await becomes(6, 7);
    await loseRace(9, 10, "Save mine as a copy");
    await becomes(7, 10);
    assert.deepEqual(await valuesOf(api, "race-mine"), [0, 9, 1]);
    editor.assertNoComplaints(412);
  },

  async "a document that is deleted elsewhere is restored with its history"({ editor, api }) {
    await api.tracks.put("gone", { keys: keys.slice(1) });
    await api.tracks.put("gone", { keys });
    await editor.open("tracks/gone");
    await api.tracks.delete("gone");
    await editor.click("Restore");
    await editor.savedAs(2);
    assert.equal((await api.tracks.revisions("gone")).length, 2);
    assert.deepEqual(await valuesOf(api, "gone"), [0, 4, 1]);
    editor.assertNoComplaints(404);
  },

  async "an edit made during an outage is saved afterwards"({ editor, page, server, api }) {
    await api.tracks.put("outage", { keys });
    await editor.open("tracks/outage");
    await editor.select(MIDDLE);
    await server.stop();
    await editor.type("Value", "9");
    await page.getByText("Not saved: retrying").waitFor();
    await server.start();
    await editor.savedAs(2);
    await eventually(async () => assert.deepEqual(await valuesOf(api, "outage"), [0, 9, 1]));
    editor.complaints = editor.complaints.filter((text) => !text.includes("net::ERR_"));
  },

  async "a page follows more documents than a browser has connections"({ editor, page, api }) {
    const ids = Array.from({ length: 8 }, (_, n) => `followed-${n}`);
    for (const id of ids) await api.tracks.put(id, { keys });
    await page.route(`${editor.url}/client/*`, (route) => {
      const name = route.request().url().split("/").at(-1);
      if (!name.endsWith(".js")) return route.fulfill({ contentType: "text/html", body: BLANK_PAGE });
      return route.fulfill({
        path: fileURLToPath(new URL(`../../clients/js/dist/${name}`, import.meta.url)),
      });
    });
    await page.goto(`${editor.url}/client/page`);
    const revisions = await page.evaluate(
      async ({ ids, keys }) => {
        const { Keyrail } = await import("/client/index.js");
        const connect = () => new Keyrail({ url: location.origin, timeout: 10_000 });
        const signal = AbortSignal.timeout(30_000);
        const followers = ids.map((id) => connect().tracks.follow(id, {}, { signal }));
        const next = () => Promise.all(followers.map(async (each) => (await each.next()).value?.revision));
        const before = await next();
        for (const id of ids) await connect().tracks.put(id, { keys });
        return [before, await next()];
      },
      { ids, keys },
    );
    assert.deepEqual(revisions, [ids.map(() => 1), ids.map(() => 2)]);
    await page.unrouteAll();
  },

  async "a tab that opens in the background holds no connection until it is shown"({ editor, page, api }) {
    await api.tracks.put("background", { keys });
    await page.addInitScript(() => {
      Object.defineProperty(document, "hidden", { get: () => window.name === "hidden" });
    });
    let streams = 0;
    const count = (request) => {
      if (request.url().includes("/v1/events")) streams++;
    };
    page.on("request", count);
    await page.goto(`${editor.url}/reference`);
    await page.evaluate(() => {
      window.name = "hidden";
    });
    await page.goto(`${editor.url}/#tracks/background`);
    await page.getByRole("heading", { name: "background", level: 1 }).waitFor();
    assert.equal(streams, 0);
    await page.evaluate(() => {
      window.name = "";
      document.dispatchEvent(new Event("visibilitychange"));
    });
    await editor.savedAs(1);
    assert.equal(streams, 1);
    page.off("request", count);
  },

  async "a token is asked for, and again when it cannot write"({ editor, page }) {
    const server = await new Server("--token", "writer-secret", "--read-token", "reader-secret").start();
    try {
      const api = new Keyrail({ url: server.url, token: "writer-secret" });
      await api.tracks.put("locked", { keys });
      await page.goto("about:blank");
      editor.url = server.url;
      await page.goto(server.url);
      const offer = async (reason, token) => {
        await page.getByText(reason).waitFor();
        await editor.type("Token", token);
        await editor.click("Use token");
      };
      await offer("Enter the token", "mistyped");
      await offer("not one of this server's", "reader-secret");
      await editor.drag(MIDDLE, 0, 40);
      await offer("can only read", "writer-secret");
      await editor.savedAs(2);
      assert.ok((await valuesOf(api, "locked"))[1] < 4);
      editor.assertNoComplaints(401, 403);
    } finally {
      await page.goto("about:blank");
      await server.close();
    }
  },
};
