// Smooth, reduce and limit, with sliders that suit the size and the speed of the open move.

import type { Report } from "@keyrail/client";
import { brief, counted } from "../ui/dom";
import { channelsOf } from "./channels";
import { assigned, Clock, type Doc, keysOf, rowOf } from "./document";
import { ownersOf } from "./drafts";
import { type Dial, type Outcome, outcomeOf, type Settings, type Tool } from "./trial";
import type { Workspace } from "./workspace";

const DEGREES_PER_RADIAN = 180 / Math.PI;
const ANGLES: [number, number] = [0.01, 10];
/** Limit starts by taking this share of the top speed. */
const FIRST_LIMIT = 0.7;

export const twoDigits = (number: number): number => Number(number.toPrecision(2));

/** The unit of the document's lengths, for a label. */
export function unitOf({ isCamera, document }: Workspace): string {
  if (isCamera) return document.space === "unreal" ? "cm" : "m";
  return document.kind === "rotation" ? "°" : "";
}

const labelled = (label: string, unit: string): string => (unit ? `${label}, ${unit}` : label);

/** Channels' keys at one time count once, as in the library and the dope sheet's first row. */
function keyCount(document: Doc): number {
  const slots = ownersOf(document).flatMap((owner) => {
    const clock = new Clock(document, owner);
    return keysOf(document, owner).map((key) => clock.slot(key));
  });
  return new Set(slots).size;
}

async function reportOf({ session }: Workspace): Promise<Report> {
  await session.settled();
  return session.remote.api.report(session.remote.id, { joints: false });
}

/** The dials for how far a result may stray, and first settings at this share of the move's size. */
function tolerances(
  workspace: Workspace,
  { bounds }: Report,
  share: number,
): Pick<Tool, "dials" | "initial"> {
  const unit = unitOf(workspace);
  const size =
    unit === "°" ? 100 : Math.hypot(...rowOf(bounds.max).map((most, c) => most - rowOf(bounds.min)[c])) || 1;
  const dials: Dial[] = [
    {
      name: "tolerance",
      label: labelled("Stray by", unit),
      range: [size / 1e4, size / 10],
      scale: "logarithmic",
    },
    { name: "angle_tolerance", label: "Turn by, °", range: ANGLES, scale: "logarithmic" },
  ];
  const initial = { tolerance: twoDigits(size * share), angle_tolerance: 100 * share };
  return workspace.isCamera
    ? { dials, initial }
    : { dials: [dials[0]], initial: { tolerance: initial.tolerance } };
}

function keysSummary({ session }: Workspace, { document }: Outcome): string {
  const { stored } = session;
  const before = stored.holds === "whole" ? keyCount(stored.document) : stored.keyCount;
  return `${counted(before, "key")} → ${counted(keyCount(document), "key")}`;
}

export async function smoothTool(workspace: Workspace): Promise<Tool> {
  return {
    title: "Smooth",
    hint: "The calmest move that stays this near the original.",
    role: "changes",
    ...tolerances(workspace, await reportOf(workspace), 0.005),
    run: (settings) => outcomeOf(workspace.session, [{ op: "smooth", ...settings }]),
    summary: (outcome) => keysSummary(workspace, outcome),
  };
}

/** The server would turn a shake into keys too, and that takes more of them. */
async function reducedUnderShake({ session, collection }: Workspace, settings: Settings): Promise<Outcome> {
  const { shake } = session.document;
  const steadying = shake ? [{ op: "set", values: { shake: null } }] : [];
  const { document, reached, warnings } = await outcomeOf(session, [
    ...steadying,
    { op: "reduce", ...settings },
  ]);
  const hasTarget = (each: Doc): boolean =>
    channelsOf(each, collection).some(({ name }) => name === "target");
  if (hasTarget(session.document) && !hasTarget(document))
    warnings.push({ code: "dropped", detail: "The reduced camera has a rotation in place of its target." });
  return { document: assigned(document, { shake }), reached, warnings };
}

export async function bakeTool(workspace: Workspace): Promise<Tool> {
  return {
    title: "Bake",
    hint: "Keys of its own that stay this near, shake included. Later changes to other documents will not reach it.",
    role: "changes",
    ...tolerances(workspace, await reportOf(workspace), 0.002),
    run: (settings) => outcomeOf(workspace.session, [{ op: "reduce", ...settings }]),
    summary: ({ document }) => counted(keyCount(document), "key"),
  };
}

export async function reduceTool(workspace: Workspace): Promise<Tool> {
  return {
    title: "Reduce",
    hint: "The fewest keys that stay this near the original.",
    role: "changes",
    ...tolerances(workspace, await reportOf(workspace), 0.002),
    run: (settings) => reducedUnderShake(workspace, settings),
    summary: (outcome) =>
      outcome.reached.reduced === false
        ? "No fewer keys would stay this near."
        : keysSummary(workspace, outcome),
  };
}

export async function limitTool(workspace: Workspace): Promise<Tool> {
  const { peaks, start, end } = await reportOf(workspace);
  const unit = unitOf(workspace);
  const speed = peaks.speed?.value || 1;
  const turn = (peaks.angular_speed?.value || 1) * DEGREES_PER_RADIAN;
  const dial = (name: string, label: string, top: number): Dial => ({
    name,
    label,
    range: [top / 50, top * 1.1],
    scale: "limit",
  });
  const moving = [
    dial("speed", `Speed, ${unit}/s`, speed),
    dial("acceleration", `Accel., ${unit}/s²`, Math.max(speed, peaks.acceleration?.value ?? 0)),
    dial("jerk", `Jerk, ${unit}/s³`, Math.max(4 * speed, peaks.jerk?.value ?? 0)),
  ];
  const turning = [dial("turn", "Turn, °/s", turn)];
  const run = async ({ turn: degrees, ...limits }: Settings): Promise<Outcome> => {
    const all = { ...limits, angular_speed: degrees && degrees / DEGREES_PER_RADIAN };
    if (Object.values(all).every((limit) => limit === undefined))
      throw new Error("Switch on at least one limit.");
    return outcomeOf(workspace.session, [{ op: "limit", ...all }]);
  };
  return {
    title: "Limit",
    hint: "The same path, slowed only where it must be.",
    role: "changes",
    dials: unit === "°" ? turning : [...moving, ...(workspace.isCamera ? turning : [])],
    initial:
      unit === "°" ? { turn: twoDigits(FIRST_LIMIT * turn) } : { speed: twoDigits(FIRST_LIMIT * speed) },
    run,
    summary: ({ reached }) =>
      reached.changed
        ? `${brief(end - start, 3)} s → ${brief(Number(reached.duration), 3)} s`
        : "The move already keeps to these limits.",
  };
}
