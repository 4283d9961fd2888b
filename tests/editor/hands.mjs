// What the scenarios for making a move have in common.

import assert from "node:assert/strict";
import { eventually } from "./page.mjs";

export const gap = (a, b) => Math.hypot(...[a].flat().map((part, c) => part - [b].flat()[c]));

/** Each sample of a field is within `tolerance` of the other list's. */
export function assertNear(actual, expected, tolerance = 1e-9) {
  assert.equal(actual.length, expected.length);
  const worst = Math.max(...actual.map((value, i) => gap(value, expected[i])));
  assert.ok(worst <= tolerance, `they differ by ${worst}`);
}

/** The frames of a camera channel's keys, wherever the document holds them. */
export async function framesOf(api, id, channel, rate = 24) {
  const { keys } = await api.cameras.keys(id, { channel });
  return keys.map(({ frame, time }) => frame ?? Number((time * rate).toFixed(6)));
}

export function clockShows(page, text) {
  return eventually(async () => assert.equal(await page.locator(".clock output").textContent(), text));
}

/** Clicks a field, types over its text and presses Enter. */
export async function enter(page, label, text) {
  await page.locator(".inspector").getByLabel(label, { exact: true }).click({ clickCount: 3 });
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

/** Opens a list with the mouse, and picks an option by typing its text. */
export async function choose(page, label, text) {
  await page.getByLabel(label, { exact: true }).click();
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

/** Drags a slider's thumb to a share of its track. `midway` runs before the button is released. */
export async function slide(page, name, share, midway = async () => {}) {
  const slider = page.getByRole("slider", { name, exact: true });
  await slider.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await slider.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width * share, y + height / 2, { steps: 2 });
  await midway();
  await page.mouse.up();
}

/** How many pixels a second takes in the lower panel, from two of its keys. */
export async function pixelsPerSecond(editor, first, second, seconds) {
  return ((await editor.centreOf(second)).x - (await editor.centreOf(first)).x) / seconds;
}
