// The sliders of a tool that is being tried out, and what it has reached.

import { clamp, decimalStep, snap } from "../model/document";
import { twoDigits } from "../model/tools";
import type { Dial, Trial } from "../model/trial";
import type { Workspace } from "../model/workspace";
import { button } from "./controls";
import { html, setText } from "./dom";
import { actionsField, type Field, type Form, hintField, input, parsed, slider } from "./fields";
import { plain, plainError } from "./wording";

const NOTCHES = 100;

function notchOf({ range: [low, high], scale }: Dial, value: number | undefined): number {
  if (value === undefined) return NOTCHES;
  const share =
    scale === "linear" ? (value - low) / (high - low) : Math.log(value / low) / Math.log(high / low);
  return clamp(NOTCHES * share, 0, scale === "limit" ? NOTCHES - 1 : NOTCHES);
}

function valueAt({ range: [low, high], scale }: Dial, notch: number): number | undefined {
  const share = notch / NOTCHES;
  if (scale === "linear") return snap(low + share * (high - low), 5 * decimalStep((high - low) / NOTCHES));
  return scale === "limit" && share === 1 ? undefined : twoDigits(low * (high / low) ** share);
}

function dialField(trial: Trial, dial: Dial): Field {
  const get = (): number | undefined => trial.settings[dial.name];
  const set = (value: number | undefined): void => {
    if (value !== get()) trial.settings = { ...trial.settings, [dial.name]: value };
  };
  const type = (text: string): void => {
    const value = dial.scale === "limit" && text.trim() === "" ? undefined : parsed(text);
    if (dial.scale !== "linear" && value !== undefined && value <= 0)
      throw new Error("Type a number above zero.");
    set(value);
  };
  const typed = input(
    { "aria-label": dial.label, placeholder: "off", inputmode: "decimal" },
    { get: () => String(get() ?? ""), set: type },
  );
  // Several notches may round to one value, and the thumb must be able to cross them.
  let notch = notchOf(dial, get());
  const slide = (to: number): void => {
    notch = to;
    set(valueAt(dial, to));
  };
  const place = (): number => (valueAt(dial, notch) === get() ? notch : notchOf(dial, get()));
  const track = slider(
    `${dial.label} slider`,
    { min: 0, max: NOTCHES, step: 1 },
    { get: place, set: slide },
    slide,
  );
  const controls = html("div", { class: "slider" }, track.element, typed.element);
  const refresh = (): void => {
    track.refresh();
    typed.refresh();
  };
  return { element: html("div", { class: "field" }, html("span", {}, dial.label), controls), refresh };
}

export class TrialForm implements Form {
  constructor(
    private readonly workspace: Workspace,
    private readonly trial: Trial,
  ) {}

  get title(): string {
    return this.trial.tool.title;
  }

  get shape(): unknown {
    return this.trial;
  }

  fields(): Field[] {
    const { workspace, trial } = this;
    const { tool, outcome } = trial;
    const result = html("p", { class: "outcome", role: "status" });
    const remarks = html("p", { class: "hint ignored" });
    const apply = button(["Apply"], () => workspace.applyTrial(), "primary");
    apply.title = "Enter";
    const refresh = (): void => {
      const { value, error, isCurrent } = outcome;
      setText(result, error ? plainError(error) : value ? tool.summary(value) : "Working…");
      setText(
        remarks,
        error ? "" : plain([...new Set(value?.warnings.map(({ detail }) => detail))].join(" ")),
      );
      result.dataset.state = !isCurrent ? "busy" : error ? "bad" : "good";
      apply.disabled = error !== undefined || trial.isApplying;
    };
    return [
      hintField(tool.hint),
      ...tool.dials.map((dial) => dialField(trial, dial)),
      { element: result, refresh },
      actionsField(
        button(["Cancel"], () => workspace.endTrial(), "outlined"),
        apply,
      ),
      { element: remarks, refresh: () => {} },
    ];
  }
}
