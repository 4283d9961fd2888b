// The report's figures, its warnings with their cures, and the tools that clean a move up.

import type { Report, SurfaceReport } from "@keyrail/client";
import type { App } from "../app";
import { isDependent } from "../model/channels";
import { bakeTool, limitTool, reduceTool, smoothTool, unitOf } from "../model/tools";
import type { Workspace } from "../model/workspace";
import { button, icon } from "./controls";
import { cureOf, detailOf, type Flaw, shotOfFlaw } from "./cures";
import { brief, type Child, html } from "./dom";

const PEAKS = { speed: "Top speed", acceleration: "Top acceleration", angular_speed: "Fastest turn" };
const TOOLS = { Smooth: smoothTool, Reduce: reduceTool, Limit: limitTool };

function fact(label: string, value: Child): HTMLElement {
  return html("div", { class: "fact" }, html("span", {}, label), value);
}

/** One cure takes all the warnings of a kind, so they share a card. Each shot of a sequence has its own. */
const kindOf = (flaw: Flaw): string => `${flaw.code} ${shotOfFlaw(flaw)}`;

function card(app: App, workspace: Workspace, flaws: Flaw[]): HTMLElement {
  const [first] = flaws;
  const { advice, action } = cureOf(app, workspace, flaws.find(({ steps }) => steps) ?? first);
  const others = flaws.length > 1 ? `, and ${flaws.length - 1} more` : "";
  const next = (): void =>
    workspace.goTo((flaws.find(({ time }) => time > workspace.playhead.time) ?? first).time);
  const text = html("span", {}, detailOf(first), html("small", {}, `At ${first.time.toFixed(2)} s${others}`));
  return html(
    "div",
    { class: "flaws" },
    button([icon("warning"), text], next, "warning"),
    advice !== undefined && html("p", { class: "hint" }, advice),
    action && !workspace.trial && button([action.label], action.run, "outlined cure"),
  );
}

export function motionFacts(app: App, workspace: Workspace, report: Report): Child[] {
  const at = (text: string, time: number): HTMLElement =>
    button([text, html("small", {}, `at ${time.toFixed(2)} s`)], () => workspace.goTo(time));
  const unit = workspace.isCamera ? ` ${unitOf(workspace)}` : "";
  const peaks = Object.entries(PEAKS).map(([name, label]) => {
    const peak = report.peaks[name as keyof typeof PEAKS];
    const value = peak?.value ?? 0;
    const rate = name === "speed" ? "/s" : "/s²";
    const text =
      name === "angular_speed"
        ? `${brief((value * 180) / Math.PI, 3)}°/s`
        : brief(value, 3) + (unit && unit + rate);
    return peak && fact(label, at(text, peak.time));
  });
  const { clearance, warnings } = report;
  const cards = [...new Set(warnings.map(kindOf))].map((kind) =>
    card(
      app,
      workspace,
      warnings.filter((flaw) => kindOf(flaw) === kind).sort((a, b) => a.time - b.time),
    ),
  );
  return [
    fact("Distance", brief(report.length) + unit),
    ...peaks,
    clearance && fact("Closest to the set", at(brief(clearance.gap, 3) + unit, clearance.time)),
    ...cards,
    cards.length === 0 && fact("Warnings", "none"),
  ];
}

/** A camera that follows or cuts has to become plain keys before it can be cleaned up. */
export function cleanUpButtons(workspace: Workspace): HTMLElement[] {
  const { document, span, trial } = workspace;
  if (trial || span.to === span.from) return [];
  return Object.entries(isDependent(document) ? { "Bake to keys": bakeTool } : TOOLS).map(([label, make]) =>
    button([label], async () => workspace.startTrial(await make(workspace)), "outlined"),
  );
}

export function surfaceFacts({ bounds, seams }: SurfaceReport, faces: number | undefined): Child[] {
  return [
    fact("Size", bounds?.max.map((most, c) => brief(most - bounds.min[c], 3)).join(" × ") ?? "empty"),
    faces !== undefined && fact("Faces drawn", faces.toLocaleString("en")),
    fact("Seams", String(seams.length)),
    fact("Creased seams", String(seams.filter(({ geometric }) => geometric < 1).length)),
    html("p", { class: "hint" }, "To fly through it, open a camera and choose this as its set."),
  ];
}
