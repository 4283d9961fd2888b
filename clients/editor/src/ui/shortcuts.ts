import { attempt } from "./controls";
import { ask } from "./dialogs";
import { html } from "./dom";

/** By the key's name in lower case, after "ctrl+" (or Command) and, for letters and arrows, "shift+". */
export type Shortcuts = Record<string, () => unknown>;

const HELP = [
  ["Space", "Play or pause"],
  ["← →", "Step a frame; with Shift, ten"],
  ["↑ ↓", "Go to the next or previous key, or shot"],
  ["Home, End", "Go to the start or the end"],
  ["L", "Loop"],
  ["K, double-click", "Add a key, key the view that you flew to, or split a shot"],
  ["W A S D, Q E", "Fly the camera; with Shift, faster"],
  ["Drag in the camera", "Look round; with Shift, slide; with Alt, orbit"],
  ["Ctrl+C, Ctrl+X, Ctrl+V", "Copy or cut keys; paste them at the playhead"],
  ["Delete", "Delete the selected keys"],
  ["Ctrl+A, Shift+drag", "Select all keys, or those in a box"],
  ["Ctrl+Z, Ctrl+Shift+Z", "Undo, redo"],
  ["Shift, dragging a key", "Keep to one axis; in 3D, slide over the floor"],
  ["Alt, dragging a handle", "Leave the other handle where it is"],
  ["Esc", "Give up a drag, a flown view or a preview; leave a field"],
  ["Wheel, Shift+wheel", "Zoom the graph's time, or its values"],
  ["F", "Fit the graph and the scene"],
  ["G", "Switch between the curves and the dope sheet"],
  ["V", "Show velocity"],
  ["C", "Look through the camera"],
  ["/", "Search"],
];

export async function showShortcuts(): Promise<void> {
  const rows = HELP.map(([keys, effect]) => html("tr", {}, html("th", {}, keys), html("td", {}, effect)));
  await ask("Shortcuts", [html("table", {}, ...rows)], { close: "Close" });
}

function nameOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const isShifted = shiftKey && /^[a-z]/i.test(key);
  return `${ctrlKey || metaKey ? "ctrl+" : ""}${isShifted ? "shift+" : ""}${key.toLowerCase()}`;
}

export function isTyping(target: EventTarget | null): boolean {
  return (
    target instanceof Element &&
    target.closest("dialog, textarea, select, input:not([type=range], [type=checkbox])") !== null
  );
}

/** Whether the focused control, or some selected text, has its own use for this key. */
function isTaken(target: EventTarget | null, name: string): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest("dialog") || (name === "ctrl+c" && getSelection()?.toString())) return true;
  if (name === "escape") return document.querySelector("details[open]") !== null;
  if (target.matches("select")) return !name.startsWith("ctrl+");
  if (isTyping(target)) return true;
  if (target.matches("input")) return /^(shift\+)?(arrow|home|end| )/.test(name);
  return (name === " " || name === "enter") && target.matches("button, summary, a");
}

export function listenFor(shortcuts: Shortcuts): void {
  addEventListener("keydown", (event) => {
    // Autofill sends key events that have no key.
    if (!event.key || event.altKey) return;
    const name = nameOf(event);
    if (!Object.hasOwn(shortcuts, name) || isTaken(event.target, name)) return;
    event.preventDefault();
    void attempt(shortcuts[name]);
  });
}
