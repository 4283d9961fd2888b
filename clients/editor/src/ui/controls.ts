import { redraw } from "../redraw";
import { type Child, fill, html, svg } from "./dom";
import { toastError } from "./toast";

/** Strokes on a grid of 16. */
const ICONS = {
  play: "M4.5 2.8v10.4L13 8z",
  pause: "M5 3v10M11 3v10",
  start: "M3.5 3v10M12.5 3.5v9L6 8z",
  back: "M10 3.5 5.5 8l4.5 4.5",
  forward: "M6 3.5 10.5 8 6 12.5",
  loop: "M2.5 8V7a2.5 2.5 0 0 1 2.5-2.5h8m-2-2 2 2-2 2M13.5 8v1a2.5 2.5 0 0 1-2.5 2.5H3m2 2-2-2 2-2",
  undo: "M5.5 3 2.5 6l3 3M3 6h7a3.5 3.5 0 0 1 0 7H7",
  redo: "m10.5 3 3 3-3 3M13 6H6a3.5 3.5 0 0 0 0 7h3",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  fit: "M2.5 6V2.5H6m4 0h3.5V6m0 4v3.5H10m-4 0H2.5V10",
  key: "M8 2.5 13.5 8 8 13.5 2.5 8z",
  menu: "M2.5 4h11M2.5 8h11M2.5 12h11",
  import: "M8 10V2.5M5 5.5l3-3 3 3M2.5 10v3.5h11V10",
  export: "M8 2.5V10M5 7l3 3 3-3M2.5 10v3.5h11V10",
  help: "M5.7 5.8a2.3 2.3 0 1 1 3.4 2C8.4 8.2 8 8.7 8 9.6M8 12.5v.1",
  book: "M5 4.5 1.5 8 5 11.5m6-7L14.5 8 11 11.5",
  warning: "M8 2.2 14.3 13.3H1.7zM8 6.5v3M8 11.4v.1",
  cameras: "M1.5 4.5h9v7h-9zM10.5 7l4-2v6l-4-2",
  tracks: "M1.5 12.5c7 0 6-9 13-9",
  surfaces: "M8 1.8 13.5 5v6L8 14.2 2.5 11V5zM2.5 5 8 8l5.5-3M8 8v6",
};

export type Icon = keyof typeof ICONS;

export function icon(name: Icon): SVGSVGElement {
  return svg(
    "svg",
    { class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" },
    svg("path", { d: ICONS[name] }),
  );
}

/** Runs what the user asked for, and shows any error. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    toastError(error);
  }
  redraw();
}

export function button(content: Child[], action: () => unknown, className = ""): HTMLButtonElement {
  const element = html("button", { type: "button", class: className || undefined }, ...content);
  element.addEventListener("click", (event) => {
    // After a click with the mouse, Space must go on meaning play.
    if (event.detail > 0) element.blur();
    void attempt(action);
  });
  return element;
}

export function iconButton(
  name: Icon,
  label: string,
  action: () => unknown,
  shortcut = "",
): HTMLButtonElement {
  const element = button([icon(name)], action, "square");
  element.ariaLabel = label;
  element.title = shortcut ? `${label} (${shortcut})` : label;
  return element;
}

export type Option = [value: string, label: string];

export function setOptions(element: HTMLSelectElement, options: Option[]): void {
  fill(element, ...options.map(([value, label]) => html("option", { value }, label)));
}

export function select(
  label: string,
  options: Option[],
  choose: (value: string) => unknown,
): HTMLSelectElement {
  const element = html("select", { "aria-label": label });
  setOptions(element, options);
  let isByPointer = false;
  element.addEventListener("pointerdown", () => {
    isByPointer = true;
  });
  element.addEventListener("change", () => {
    // After a choice with the mouse, letters must go on meaning shortcuts.
    if (isByPointer) element.blur();
    isByPointer = false;
    void attempt(() => choose(element.value));
  });
  return element;
}

/** A button that drops a list down. The items are made when it opens. */
export function menu(label: string, content: Child[], items: () => Child[]): HTMLDetailsElement {
  const list = html("div", { class: "menu-list" });
  const summary = html("summary", { "aria-label": label, title: label }, ...content);
  const element = html("details", { class: "menu" }, summary, list);
  summary.addEventListener("click", () => fill(list, ...items()));
  addEventListener("click", (event) => {
    if (!summary.contains(event.target as Node)) element.open = false;
  });
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") element.open = false;
  });
  return element;
}
