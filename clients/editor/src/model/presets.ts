// Whole moves that start from the present view, and keep looking at what it looks at.

import type { Step } from "@keyrail/client";
import { Vector3 } from "three";
import { toScene } from "../scene/space";
import { counted } from "../ui/dom";
import { ZOOM_CHANNELS } from "./channels";
import { assigned, type Doc, rounded, rowOf } from "./document";
import { twoDigits, unitOf } from "./tools";
import { type Dial, type Outcome, outcomeOf, type Tool } from "./trial";
import type { Workspace } from "./workspace";

/** What a camera keeps when it gets a new move. */
const KEPT = ["name", "meta", "fps", "aspect", "near", "far", "space", "shake"];
const SENSOR = ["sensor_fit", "sensor_width", "sensor_height"];
const SECONDS: Dial = { name: "duration", label: "Length, s", range: [1, 30], scale: "linear" };

const kept = (document: Doc, fields: string[]): Doc =>
  assigned({}, Object.fromEntries(fields.map((field) => [field, document[field]])));

/** The view in the camera pane, in the camera's own space. */
async function presentView(workspace: Workspace): Promise<{ eye: Vector3; subject: Vector3; lens: Doc }> {
  const { flown, playhead, document, channels } = workspace;
  const zoom = channels.find(({ name }) => ZOOM_CHANNELS.includes(name))?.name ?? "fov";
  const query = { at: [playhead.time], fields: [...new Set(["position", "target", "fov", zoom])] };
  const samples = await workspace.sampleSteady(playhead.time, query);
  const toDocument = toScene(document).invert();
  const point = (name: "position" | "target"): Vector3 =>
    flown ? flown[name].clone().applyMatrix4(toDocument) : new Vector3().fromArray(rowOf(samples[name][0]));
  const lens = { fov: samples.fov[0], own: { ...kept(document, SENSOR), [zoom]: rounded(samples[zoom][0]) } };
  return { eye: point("position"), subject: point("target"), lens };
}

async function made(workspace: Workspace, step: Step, more: Doc = {}): Promise<Outcome> {
  const { document } = workspace.session;
  const blank = { ...kept(document, ["space"]), position: [0, 0, 0] };
  const outcome = await outcomeOf(workspace.session, [step], blank);
  return { ...outcome, document: { ...outcome.document, ...kept(document, KEPT), ...more } };
}

const summary = ({ reached }: Outcome): string =>
  `${counted(Number(reached.keys), "key")}, in place of the present move`;

export async function orbitTool(workspace: Workspace): Promise<Tool> {
  const { eye, subject, lens } = await presentView(workspace);
  const matrix = toScene(workspace.document);
  const { x, y, z } = eye.clone().sub(subject).applyMatrix4(matrix).divideScalar(matrix.getMaxScaleOnAxis());
  const [distance, unit] = [Math.hypot(x, y, z) || 1, unitOf(workspace)];
  const fixed = { op: "orbit", center: rounded(subject.toArray()), from: (Math.atan2(x, z) * 180) / Math.PI };
  return {
    title: "Orbit",
    hint: "Circles what the camera looks at, from where it is now.",
    role: "makes",
    dials: [
      { name: "degrees", label: "Angle, °", range: [-360, 360], scale: "linear" },
      { name: "radius", label: `Radius, ${unit}`, range: [distance / 5, distance * 5], scale: "logarithmic" },
      { name: "height", label: `Height, ${unit}`, range: [-distance, 2 * distance], scale: "linear" },
      SECONDS,
    ],
    initial: {
      degrees: 360,
      radius: twoDigits(Math.hypot(x, z) || distance),
      height: twoDigits(y),
      duration: 10,
    },
    run: (settings) => made(workspace, { ...fixed, ...settings }, lens.own as Doc),
    summary,
  };
}

export async function dollyZoomTool(workspace: Workspace): Promise<Tool> {
  const { eye, subject, lens } = await presentView(workspace);
  const distance = eye.distanceTo(subject);
  const fixed = {
    op: "dolly-zoom",
    subject: rounded(subject.toArray()),
    start: rounded(eye.toArray()),
    fov: lens.fov,
  };
  const endAt = (away: number): unknown =>
    rounded(
      subject
        .clone()
        .lerp(eye, away / distance)
        .toArray(),
    );
  return {
    title: "Dolly zoom",
    hint: "Moves towards what the camera looks at, or away, while that keeps its size.",
    role: "makes",
    dials: [
      {
        name: "away",
        label: `End at, ${unitOf(workspace)}`,
        range: [distance / 8, distance * 8],
        scale: "logarithmic",
      },
      SECONDS,
    ],
    initial: { away: twoDigits(distance / 2.5), duration: 4 },
    run: ({ away = distance, duration }) => made(workspace, { ...fixed, end: endAt(away), duration }),
    summary,
  };
}
