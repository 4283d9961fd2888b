// The inspector's controls. Each is built once and then refreshed, so that typing and focus survive a redraw.

import { attempt, type Option, select } from "./controls";
import { brief, html, setText } from "./dom";

export interface Field {
  element: HTMLElement;
  refresh(): void;
}

export interface Binding<T> {
  get(): T;
  set(value: T): void;
}

function labelled(label: string, control: HTMLElement, refresh: () => void): Field {
  return { element: html("label", { class: "field" }, html("span", {}, label), control), refresh };
}

/** Shows the bound text unless the user is typing over it. */
function input(attributes: Record<string, string | undefined>, { get, set }: Binding<string>): Field {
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
    void attempt(() => set(element.value));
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
  const { element, refresh } = input({ placeholder, list }, binding);
  return labelled(label, element, refresh);
}

function parsed(text: string): number {
  const number = text.trim() === "" ? Number.NaN : Number(text.replace(",", "."));
  if (!Number.isFinite(number)) throw new Error(`"${text}" is not a number.`);
  return number;
}

export interface NumberBinding extends Binding<number> {
  /** For screen readers. */
  name: string;
  className?: string;
}

export function numbersField(label: string, bindings: NumberBinding[]): Field {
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

export function choiceField(label: string, options: Option[], { get, set }: Binding<string>): Field {
  const control = select(label, options, set);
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

/** From -1 to 1. `preview` is called all through a drag, and `set` at its end. */
export function sliderField(
  label: string,
  { get, set }: Binding<number>,
  preview: (value: number) => void,
): Field {
  const control = html("input", { type: "range", min: -1, max: 1, step: 0.05, "aria-label": label });
  const output = html("span");
  control.addEventListener("input", () => preview(control.valueAsNumber));
  control.addEventListener("change", () => set(control.valueAsNumber));
  // A drag that ends where it began has no change event, and its preview must still be closed.
  control.addEventListener("pointerup", () => set(control.valueAsNumber));
  return labelled(label, html("div", { class: "slider" }, control, output), () => {
    control.valueAsNumber = get();
    setText(output, get().toFixed(2));
  });
}
