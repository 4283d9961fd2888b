// One browser for all, since Chromium is slow to start. Each test has an empty server and a page of its own.

import { readdirSync } from "node:fs";
import { test } from "node:test";
import { Keyrail } from "../../clients/js/dist/index.js";
import { Server } from "../support/server.mjs";
import { Editor, launch } from "./page.mjs";

/** Every other module in this folder whose default export is a set of tests. */
async function scenarios() {
  const isScenario = (name) => name.endsWith(".mjs") && !name.endsWith(".test.mjs");
  const names = readdirSync(new URL(".", import.meta.url)).filter(isScenario);
  const testsIn = async (file) =>
    Object.entries((await import(`./${file}`)).default ?? {}).map(([name, run]) => [`${file}: ${name}`, run]);
  return (await Promise.all(names.sort().map(testsIn))).flat();
}

// A scenario often waits, so two at a time keep two cores busy.
test("the editor", { concurrency: 2 }, async (t) => {
  const browser = await launch();
  t.after(() => browser.close());
  const only = new RegExp(process.env.ONLY ?? "");
  const started = (await scenarios()).map(([name, run]) =>
    t.test(name, { skip: !only.test(name) }, async (each) => {
      const server = await new Server().start();
      const page = await browser.newPage({
        viewport: { width: 1200, height: 720 },
        colorScheme: "dark",
        permissions: ["clipboard-read", "clipboard-write"],
      });
      each.after(async () => {
        await page.close();
        await server.close();
      });
      const editor = new Editor(page, server.url);
      await run({ editor, page, server, api: new Keyrail(server.url) });
      editor.assertNoComplaints();
    }),
  );
  await Promise.all(started);
});

/**
 * @typedef {Record<string, (context: {
 *   editor: Editor, page: import("playwright-core").Page, server: Server, api: Keyrail
 * }) => Promise<void>>} Tests
 */
