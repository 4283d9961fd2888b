import { type Clash, isSame } from "../model/patch";
import type { Resolution } from "../model/session";
import { brief, type Child, counted, html, setText } from "./dom";
import { plainError } from "./wording";

const MOST_CLASHES_SHOWN = 6;

function show(title: string, body: Child[], choices: Record<string, string>): HTMLDialogElement {
  const buttons = Object.entries(choices).map(([value, label], i) =>
    html("button", { value, class: i === 0 ? "primary" : "outlined", formnovalidate: i > 0 }, label),
  );
  const form = html(
    "form",
    { method: "dialog" },
    html("h2", {}, title),
    ...body,
    html("footer", {}, ...buttons),
  );
  const dialog = html("dialog", { "aria-label": title }, form);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

function closing(dialog: HTMLDialogElement): Promise<string | undefined> {
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue || undefined);
    });
  });
}

/** Gives the value of the chosen button, or undefined on Escape. The first choice is the default. */
export function ask<Choice extends string>(
  title: string,
  body: Child[],
  choices: Record<Choice, string>,
): Promise<Choice | undefined> {
  return closing(show(title, body, choices)) as Promise<Choice | undefined>;
}

/**
 * A dialog whose main button runs `action`. It stays open while that runs, and afterwards if that fails or gives
 * "stay". Closing it aborts the signal.
 */
export async function perform(
  title: string,
  body: Child[],
  label: string,
  action: (signal: AbortSignal) => Promise<unknown>,
): Promise<void> {
  const fields = html("fieldset", {}, ...body);
  const fault = html("p", { class: "fault", role: "alert" });
  const dialog = show(title, [fields, fault], { go: label, cancel: "Cancel" });
  const go = dialog.querySelector("footer button") as HTMLButtonElement;
  const cancelled = new AbortController();
  dialog.addEventListener("submit", async (event) => {
    if (event.submitter !== go) return;
    event.preventDefault();
    const focused = document.activeElement as HTMLElement | null;
    // A disabled control would drop the focus to the page, whose shortcuts would then take the keys.
    Object.assign(dialog, { tabIndex: -1 }).focus();
    fields.disabled = go.disabled = true;
    setText(fault, "");
    try {
      if ((await action(cancelled.signal)) !== "stay") return dialog.close();
    } catch (error) {
      setText(fault, plainError(error));
    }
    fields.disabled = go.disabled = false;
    focused?.focus();
  });
  await closing(dialog);
  cancelled.abort();
}

/** A row of a form. `control` is one control, or a box of several that have labels of their own. */
export function labelled(label: string, control: HTMLElement): HTMLElement {
  if (control.matches("input, select")) control.ariaLabel = label;
  return html("div", { class: "labelled" }, html("span", {}, label), control);
}

/** A tick box, and its row. */
export function tick(label: string, hint: string, checked: boolean): [HTMLInputElement, HTMLElement] {
  const box = html("input", { type: "checkbox", checked });
  return [box, html("label", { class: "tick" }, box, html("span", {}, label, html("small", {}, hint)))];
}

export function notes(texts: string[], tone: "warning" | "error" | "good" = "warning"): HTMLElement {
  return html("ul", { class: `notes ${tone}` }, ...texts.map((text) => html("li", {}, text)));
}

export async function askForToken(code: string): Promise<string | undefined> {
  const reasons: Record<string, string> = {
    token_wrong: "That is not one of this server's tokens.",
    read_only:
      "Your token can only read. To save changes, enter the one that the server was given as --token.",
  };
  const reason =
    reasons[code] ?? "Enter the token that the server was given, or that it printed when it started.";
  const input = html("input", { type: "password", "aria-label": "Token", required: true, pattern: "[ -~]+" });
  const body = [
    html("p", {}, reason),
    input,
    html("p", { class: "hint" }, "It is kept until this tab closes."),
  ];
  const choice = await ask("Token needed", body, { use: "Use token", cancel: "Cancel" });
  return choice === "use" ? input.value.trim() : undefined;
}

/** For a key, shows only the fields that differ from the other version's. */
function describe(value: unknown, other: unknown): string {
  if (value === undefined) return "removed or moved";
  if (typeof value !== "object" || value === null || Array.isArray(value)) return JSON.stringify(value);
  const [own, theirs] = [value, other ?? {}] as Record<string, unknown>[];
  return Object.keys({ ...own, ...theirs })
    .filter((field) => !isSame(own[field], theirs[field]))
    .map((field) => `${field} ${JSON.stringify(own[field]) ?? "unset"}`)
    .join("\n");
}

function clashRow({ change, theirs }: Clash): HTMLElement {
  const place = "slot" in change ? `key at ${brief(change.time, 7)}\u00a0s` : change.field;
  return html(
    "tr",
    {},
    html("th", {}, `${change.owner} ${place}`),
    html("td", {}, describe(change.after, theirs)),
    html("td", {}, describe(theirs, change.after)),
  );
}

export async function askAboutConflict(found: Clash[], revision: number): Promise<Resolution> {
  const more = found.length - MOST_CLASHES_SHOWN;
  const head = html(
    "tr",
    {},
    ...["", "Yours", `Theirs (revision\u00a0${revision})`].map((text) => html("th", {}, text)),
  );
  const body = [
    // The focus goes here, so that a Space that was meant for the timeline does not press a button.
    html(
      "p",
      { tabindex: -1, autofocus: true },
      "Your edit is not saved yet: someone else has changed the same thing.",
    ),
    html("table", { class: "clashes" }, head, ...found.slice(0, MOST_CLASHES_SHOWN).map(clashRow)),
    more > 0 && html("p", {}, `There ${more === 1 ? "is" : "are"} ${counted(more, "other")}.`),
    html(
      "p",
      { class: "hint" },
      "If you keep yours, Undo brings back theirs. If you keep theirs, Redo brings back yours.",
    ),
  ];
  const choices = { mine: "Keep mine", theirs: "Keep theirs", copy: "Save mine as a copy" };
  for (;;) {
    const choice = await ask("Changed elsewhere", body, choices);
    if (choice) return choice;
  }
}
