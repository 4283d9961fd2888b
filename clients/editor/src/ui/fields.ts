// The inspector's controls. Each is built once and then refreshed, so that typing and focus survive a redraw.

import { colourClass } from "../graph/marks";
import { componentName } from "../model/channels";
import { type Doc, rowOf } from "../model/document";
import { type Edited, withComponent } from "../model/edits";
import type { Workspace } from "../model/workspace";
import { redraw } from "../redraw";
import { attempt, type Option, select } from "./controls";
import { brief, html, setText } from "./dom";

export interface Field {
  element: HTMLElement;
  refresh(): void;
}

export interface Form {
  title: string;
  /** Shown when there are no fields. */
  hint?: string;
  /** While this stays the same, so do the fields. */
  shape: unknown;
  fields(): Field[];
}

export interface Binding<T> {
  get(): T;
  set(value: T): unknown;
}

export const options = (names: string[]): Option[] => names.map((name) => [name, name]);
export const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

function labelled(label: string, control: HTMLElement, refresh: () => void): Field {
  return { element: html("label", { class: "field" }, html("span", {}, label), control), refresh };
}

/** Shows the bound text unless the user is typing over it. Enter stores the text and Escape drops it; both leave the field. */
export function input(attributes: Record<string, string | undefined>, { get, set }: Binding<string>): Field {
  const element = html("input", { spellcheck: "false", autocomplete: "off", ...attributes });
  let isTyping = false;
  element.addEventListener("input", () => {
    isTyping = true;
  });
  element.addEventListener("blur", () => {
    isTyping = false;
  });
  element.addEventListener("change", () => {
    isTyping = false;
    if (element.value !== get()) void attempt(() => set(element.value));
  });
  element.addEventListener("keydown", (event) => {
    if (event.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    event.stopPropagation();
    if (event.key === "Escape") element.value = get();
    element.blur();
    redraw();
  });
  const refresh = (): void => {
    if (!isTyping && element.value !== get()) element.value = get();
  };
  return { element, refresh };
}

export function textField(
  label: string,
  binding: Binding<string>,
  placeholder?: string,
  list?: string,
): Field {
  const { element, refresh } = input({ placeholder, list, "aria-label": label }, binding);
  return labelled(label, element, refresh);
}

export function parsed(text: string): number {
  const number = text.trim() === "" ? Number.NaN : Number(text.replace(",", "."));
  if (!Number.isFinite(number)) throw new Error(`"${text}" is not a number.`);
  return number;
}

interface NumberBinding extends Binding<number> {
  /** For screen readers. */
  name: string;
  className?: string;
}

function numbersField(label: string, bindings: NumberBinding[]): Field {
  const inputs = bindings.map(({ name, className, get, set }) =>
    input(
      { "aria-label": name, class: className, inputmode: "decimal" },
      { get: () => brief(get(), 9), set: (text) => set(parsed(text)) },
    ),
  );
  const row = html("div", { class: "numbers" }, ...inputs.map(({ element }) => element));
  const refresh = (): void => {
    for (const each of inputs) each.refresh();
  };
  return { element: html("div", { class: "field" }, html("span", {}, label), row), refresh };
}

export function numberField(name: string, binding: Binding<number>): Field {
  return numbersField(name, [{ name, ...binding }]);
}

/** A number, or a row of them. */
export function valueField(label: string, { get, set }: Binding<unknown>): Field {
  const { length } = rowOf(get());
  const bindings = Array.from({ length }, (_, c) => ({
    name: length > 1 ? `${label} ${componentName(c, length)}` : label,
    className: length > 1 ? colourClass(c, length) : undefined,
    get: () => rowOf(get())[c] ?? 0,
    set: (number: number) => set(withComponent(get(), c, number)),
  }));
  return numbersField(label, bindings);
}

export function actionsField(...buttons: HTMLElement[]): Field {
  return { element: html("div", { class: "actions" }, ...buttons), refresh: () => {} };
}

export function hintField(text: string): Field {
  return { element: html("p", { class: "hint" }, text), refresh: () => {} };
}

export function choiceField(label: string, choices: Option[], { get, set }: Binding<string>): Field {
  const control = select(label, choices, set);
  return labelled(label, control, () => {
    if (control.value !== get()) control.value = get();
  });
}

export function flagField(label: string, { get, set }: Binding<boolean>): Field {
  const control = html("input", { type: "checkbox" });
  control.addEventListener("change", () => void attempt(() => set(control.checked)));
  return labelled(label, control, () => {
    control.checked = get();
  });
}

/** `preview` is called all through a drag, and `set` at its end. */
export function slider(
  label: string,
  range: { min: number; max: number; step: number },
  { get, set }: Binding<number>,
  preview: (value: number) => void,
): Field {
  const element = html("input", { type: "range", ...range, "aria-label": label });
  let isOpen = false;
  const close = (): void => {
    if (isOpen) void attempt(() => set(element.valueAsNumber));
    isOpen = false;
  };
  element.addEventListener("input", () => {
    isOpen = true;
    void attempt(() => preview(element.valueAsNumber));
  });
  element.addEventListener("change", close);
  element.addEventListener("pointerup", () => {
    // A drag that ends where it began has no change event, and its preview must still be closed.
    close();
    element.blur();
  });
  const refresh = (): void => {
    if (!isOpen) element.valueAsNumber = get();
  };
  return { element, refresh };
}

/** A slider whose whole drag is one edit. */
export function sliderField(
  label: string,
  [min, max]: [number, number],
  get: () => number,
  change: (value: number) => (start: Doc) => Edited,
  workspace: Workspace,
): Field {
  const set = (value: number): void => workspace.edit(change(value));
  const control = slider(label, { min, max, step: 0.05 }, { get, set }, (value) =>
    workspace.preview(change(value)),
  );
  const output = html("span");
  return labelled(label, html("div", { class: "slider" }, control.element, output), () => {
    control.refresh();
    setText(output, get().toFixed(2));
  });
}
