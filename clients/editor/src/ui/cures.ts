// What can be done about each of the report's warnings. The server's own advice names fields of the API.

import type { Report, Step } from "@keyrail/client";
import type { App } from "../app";
import type { Address } from "../model/catalogue";
import { followedTracks } from "../model/channels";
import { addKeyAt } from "../model/commands";
import { withoutChannel } from "../model/parts";
import { isSame } from "../model/patch";
import { editShots } from "../model/shot-edits";
import type { Workspace } from "../model/workspace";
import { toast } from "./toast";
import { plain } from "./wording";

export type Flaw = Report["warnings"][number];

export interface Cure {
  advice?: string;
  action?: { label: string; run(): unknown };
}

/** For the warnings that come with the server's own steps. */
const LABELS: Record<string, string> = {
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

/** For those that only the user can cure, by leading the path another way. */
const DETOURS: Record<string, string> = {
  through_target: "Move the path or the target aside.",
  collision: "Move the keys on either side away from the set, or add a key that leads round it.",
};

/** The index of the shot that a sequence's warning is about. */
export function shotOfFlaw({ detail }: Flaw): number | undefined {
  const found = /^Shot (\d+)/.exec(detail);
  return found ? Number(found[1]) : undefined;
}

/** The server counts shots from 0, and the editor from 1. */
export function detailOf({ detail }: Flaw): string {
  const counted = detail.replace(/\bShot (\d+)/g, (_, index) => `Shot ${Number(index) + 1}`);
  return plain(counted.replace(/: this pacing shares.*/, ", because of the pacing."));
}

async function runSteps(workspace: Workspace, steps: Step[]): Promise<void> {
  const before = workspace.document;
  const { document, warnings } = await workspace.runSteps(steps);
  if (isSame(document, before))
    toast("That cure is already in place. Try Smooth, or move the keys.", "warning");
  for (const { detail } of warnings) toast(plain(detail), "warning");
}

async function openAt(app: App, address: Address, time: number): Promise<void> {
  await app.openAndWait(address);
  app.workspace?.goTo(time);
}

function cureOfShot(app: App, workspace: Workspace, { code, time }: Flaw, index: number): Cure {
  if (code === "empty_shot" || code === "short_blend")
    return {
      action: { label: "Fit the shots to their cameras", run: () => editShots(workspace, (shots) => shots) },
    };
  const run = (): Promise<void> => {
    const { camera, from, start } = workspace.placedShots[index];
    return openAt(app, { collection: "cameras", id: camera }, from + time - start);
  };
  const advice = code === "other_aspect" ? "Give the cameras and the sequence one aspect." : undefined;
  return { advice, action: { label: "Open its camera", run } };
}

function detour(workspace: Workspace, { code, time }: Flaw): Cure {
  const [position] = workspace.channels;
  const run = (): Promise<void> => {
    workspace.sheet = "curves";
    workspace.select([], position);
    workspace.goTo(time);
    return addKeyAt(workspace, time, position);
  };
  return position.source === "keys"
    ? { advice: DETOURS[code], action: { label: "Add a key here", run } }
    : { advice: DETOURS[code].replace(/the keys.*/, "the path away from the set.") };
}

export function cureOf(app: App, workspace: Workspace, flaw: Flaw): Cure {
  const { code, time } = flaw;
  const steps = flaw.steps as Step[] | undefined;
  const [shot, [track]] = [shotOfFlaw(flaw), followedTracks(workspace.document)];
  if (steps) return { action: { label: LABELS[code] ?? "Mend it", run: () => runSteps(workspace, steps) } };
  if (shot !== undefined) return cureOfShot(app, workspace, flaw, shot);
  if (code in DETOURS) return detour(workspace, flaw);
  if (code === "off_screen") {
    const run = (): void => workspace.edit((start) => ({ document: withoutChannel(start, "screen") }));
    return {
      advice: "Move the camera back, or the target nearer the middle.",
      action: { label: "Centre the target", run },
    };
  }
  if (!track) return {};
  return {
    advice: "If it comes from the followed track, mend that, or add damping.",
    action: { label: "Open the track", run: () => openAt(app, { collection: "tracks", id: track }, time) },
  };
}
