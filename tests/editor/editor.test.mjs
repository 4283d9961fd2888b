// One browser and one server for all, since Chromium is slow to start. Each test has documents of its own.

import { test } from "node:test";
import { Keyrail } from "../../clients/js/dist/index.js";
import { Server } from "../support/server.mjs";
import editing from "./editing.mjs";
import { Editor, launch } from "./page.mjs";
import sharing from "./sharing.mjs";
import viewing from "./viewing.mjs";

test("the editor", async (t) => {
  const server = await new Server().start();
  t.after(() => server.close());
  const browser = await launch();
  t.after(() => browser.close());
  const page = await browser.newPage({
    viewport: { width: 1200, height: 720 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const editor = new Editor(page, server.url);
  const context = { editor, page, server, api: new Keyrail(server.url) };

  const only = new RegExp(process.env.ONLY ?? "");
  for (const [name, run] of Object.entries({ ...viewing, ...editing, ...sharing })) {
    await t.test(name, { skip: !only.test(name) }, async () => {
      editor.complaints.length = 0;
      // An earlier test's messages could cover what this one drags.
      await page.evaluate(() => document.querySelector(".toasts")?.replaceChildren());
      await run(context);
      editor.assertNoComplaints();
    });
  }
});

/**
 * @typedef {Record<string, (context: {
 *   editor: Editor, page: import("playwright-core").Page, server: Server, api: Keyrail
 * }) => Promise<void>>} Tests
 */
