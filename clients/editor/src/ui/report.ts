// The report's figures, its warnings with their cures, and the tools that clean a move up.

import type { Report, Step, SurfaceReport } from "@keyrail/client";
import { isDependent } from "../model/channels";
import { limitTool, reduceTool, smoothTool } from "../model/tools";
import type { Workspace } from "../model/workspace";
import { button, icon } from "./controls";
import { brief, type Child, html } from "./dom";
import { toast } from "./toast";
import { plain } from "./wording";

type Flaw = Report["warnings"][number];

const PEAKS = { speed: "Top speed", acceleration: "Top acceleration", angular_speed: "Fastest turn" };
const TOOLS = { Smooth: smoothTool, Reduce: reduceTool, Limit: limitTool };

/** What a cure's button says. The server's own advice names fields of the API. */
const CURES: Record<string, string> = {
  speed_jump: "Even out the speed",
  overshoot: "Hold it still",
  cusp: "Round the turn",
  loop: "Remove the loop",
  angle_wrap: "Turn the short way",
  euler_flip: "Turn the short way",
  jitter: "Remove the jitter",
  unmarked_cut: "Make it a cut",
  pole: "Let the horizon tilt",
  instant_move: "Give it its own time",
};

/** For the warnings that no edit cures. */
const ADVICE: Record<string, string> = {
  through_target: "Move the path or the target aside.",
  collision: "Move the keys on either side away from the set, or add a key here that leads round it.",
};

export const detailOf = ({ detail }: Flaw): string =>
  plain(detail.replace(/: this pacing shares.*/, ", because of the pacing."));

function fact(label: string, value: Child): HTMLElement {
  return html("div", { class: "fact" }, html("span", {}, label), value);
}

/** One card for all the warnings of a kind, since one cure takes them all. */
function card(workspace: Workspace, flaws: Flaw[]): HTMLElement {
  const [first] = flaws;
  const steps = first.steps as Step[] | undefined;
  const label = CURES[first.code] ?? "Mend it";
  const cure = async (): Promise<void> => {
    const { warnings } = await workspace.runSteps(steps ?? []);
    for (const { detail } of warnings) toast(plain(detail), "warning");
  };
  const others = flaws.length > 1 ? `, and ${flaws.length - 1} more` : "";
  const next = (): void =>
    workspace.goTo((flaws.find(({ time }) => time > workspace.playhead.time) ?? first).time);
  const text = html("span", {}, detailOf(first), html("small", {}, `At ${first.time.toFixed(2)} s${others}`));
  return html(
    "div",
    { class: "flaws" },
    button([icon("warning"), text], next, "warning"),
    steps && !workspace.trial && button([label], cure, "outlined cure"),
    !steps && ADVICE[first.code] !== undefined && html("p", { class: "hint" }, ADVICE[first.code]),
  );
}

export function motionFacts(workspace: Workspace, report: Report): Child[] {
  const at = (text: string, time: number): HTMLElement =>
    button([text, html("small", {}, `at ${time.toFixed(2)} s`)], () => workspace.goTo(time));
  const peaks = Object.entries(PEAKS).map(([name, label]) => {
    const peak = report.peaks[name as keyof typeof PEAKS];
    const value = peak?.value ?? 0;
    const text = name === "angular_speed" ? `${brief((value * 180) / Math.PI, 3)}°/s` : brief(value, 3);
    return peak && fact(label, at(text, peak.time));
  });
  const { clearance, warnings } = report;
  const cards = [...new Set(warnings.map(({ code }) => code))].map((kind) =>
    card(
      workspace,
      warnings.filter(({ code }) => code === kind).sort((a, b) => a.time - b.time),
    ),
  );
  return [
    fact("Distance", brief(report.length)),
    ...peaks,
    clearance && fact("Closest to the set", at(brief(clearance.gap, 3), clearance.time)),
    ...cards,
    cards.length === 0 && fact("Warnings", "none"),
  ];
}

/** A camera that follows, shakes or cuts has to be reduced to plain keys before anything else can be done to it. */
export function cleanUpButtons(workspace: Workspace): HTMLElement[] {
  const { document, span, trial } = workspace;
  if (trial || span.to === span.from) return [];
  const isPlain = !isDependent(document) && !document.shake;
  return Object.entries(isPlain ? TOOLS : { "Bake to keys": reduceTool }).map(([label, make]) =>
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
