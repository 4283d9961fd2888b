// The editor in a browser, as a user handles it.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

/** Generous, since a busy machine renders in software. Nothing waits this long unless it fails. */
const PATIENCE = 40_000;
const POLL = 25;

export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    // Only WebGL goes through the emulated GPU. Drawing the rest of the page there costs half as much again.
    args: [
      "--use-angle=swiftshader",
      "--enable-unsafe-swiftshader",
      "--disable-gpu-compositing",
      "--disable-gpu-rasterization",
    ],
  });
}

/** Retries until `check` stops throwing, and gives its result. @template T @param {() => Promise<T>} check */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(POLL);
    }
  }
}

/** What is stored in one of the client's collections. */
export async function idsIn(collection) {
  const ids = [];
  for await (const { id } of collection.list()) ids.push(id);
  return ids;
}

export class Editor {
  /** Console errors, uncaught exceptions and requests to other origins. @type {string[]} */
  complaints = [];

  /** @param {import("playwright-core").Page} page @param {string} url */
  constructor(page, url) {
    this.page = page;
    this.url = url;
    page.setDefaultTimeout(PATIENCE);
    page.setMaxListeners(0);
    page.on("console", (message) => message.type() === "error" && this.complaints.push(message.text()));
    page.on("pageerror", (error) => this.complaints.push(error.stack));
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== this.url) this.complaints.push(`fetched ${request.url()}`);
    });
  }

  /** Chromium logs every refused request, even those that the page expects. @param {number[]} expected */
  assertNoComplaints(...expected) {
    const isExpected = (text) =>
      expected.some((status) => text.includes(`responded with a status of ${status}`));
    assert.deepEqual(
      this.complaints.splice(0).filter((text) => !isExpected(text)),
      [],
    );
  }

  /** @param {string} path Such as "tracks/door". */
  async open(path, title = path.split("/")[1]) {
    await this.page.goto(`${this.url}/#${path}`);
    await this.page.getByRole("heading", { name: title, exact: true, level: 1 }).waitFor();
    await this.page.locator(".plot .curve").first().waitFor({ state: "attached" });
  }

  /** @param {string} name */
  click(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  /** @param {string} label @param {string} text */
  async type(label, text) {
    const field = this.page.getByLabel(label, { exact: true });
    await field.fill(text);
    await field.blur();
  }

  /** @param {number} revision */
  savedAs(revision) {
    return this.page.getByText(`Saved · revision ${revision}`, { exact: true }).waitFor();
  }

  /** The centre of a mark, once it has stopped moving. Marks are redrawn too often for a locator to hold one. */
  centreOf(/** @type {string} */ selector) {
    const measure = async (wanted) => {
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      const { x, y, width, height } = document.querySelector(wanted).getBoundingClientRect();
      return { x: x + width / 2, y: y + height / 2 };
    };
    return eventually(async () => {
      const first = await this.page.evaluate(measure, selector);
      assert.deepEqual(await this.page.evaluate(measure, selector), first);
      return first;
    });
  }

  /** @param {string} selector */
  async select(selector) {
    const { x, y } = await this.centreOf(selector);
    await this.page.mouse.click(x, y);
  }

  /** `midway` runs before the button is released. @param {string} selector @param {number} right @param {number} down */
  async drag(selector, right, down, midway = async () => {}) {
    const { x, y } = await this.centreOf(selector);
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + right, y + down, { steps: 2 });
    await midway();
    await this.page.mouse.up();
  }

  /** Drags a file in from outside the browser. @param {string} name @param {string | Buffer} content */
  async drop(name, content) {
    const folder = mkdtempSync(join(tmpdir(), "keyrail-drop-"));
    this.page.once("close", () => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, name), content);
    const browser = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: [join(folder, name)], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await browser.send("Input.dispatchDragEvent", { type, x: 300, y: 200, data });
    }
    await browser.detach();
  }

  /** Picks an item of a menu. @param {string} menu @param {string} item */
  async pick(menu, item) {
    await this.page.locator(`summary[aria-label="${menu}"]`).click();
    await this.page.locator(".menu[open]").getByRole("button", { name: item }).click();
  }

  /** Replaces a field's text by real key presses. @param {string} label @param {string} text */
  async retype(label, text) {
    await this.page.locator("dialog, .menu[open]").getByLabel(label, { exact: true }).click();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.type(text);
  }

  /** Presses a dialog's button, and gives the file that it saves. @param {string} name */
  async download(name) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.click(name)]);
    await this.page.getByRole("dialog").waitFor({ state: "detached" });
    return { name: file.suggestedFilename(), path: await file.path() };
  }

  /** @param {string} selector */
  pathData(selector) {
    return this.page.evaluate((wanted) => document.querySelector(wanted).getAttribute("d"), selector);
  }
}
