// Keying the view that the camera pane shows.

import type { Quaternion, Vector3 } from "three";
import { toScene } from "../scene/space";
import { type Channel, followedBy } from "./channels";
import { prepareToKey } from "./commands";
import { type Doc, INSTANT, ownerIn, ROOT, rounded, rowOf, snap, type Value, withFields } from "./document";
import { setKey } from "./edits";
import { timesOf } from "./picks";
import type { Samples } from "./remote";
import type { Workspace } from "./workspace";

/** A view that was flown to, in the scene's axes. */
export interface Flown {
  position: Vector3;
  rotation: Quaternion;
  target: Vector3;
  /** Once it is keyed, it is shown only until the server's samples have caught up. */
  isKeyed?: boolean;
}

/** After keying the end of the move, the playhead goes on by this many seconds, ready for the next view. */
export const SECONDS_TO_NEXT_VIEW = 2;
/** A constant that becomes keyed is pinned at no more than this many of the nearest views. */
const MOST_PINS = 50;
const UNCHANGED = 1e-5;
const OFFSET_STEP = 0.001;

/** Why the camera cannot be flown, or "". */
export function groundedBecause({ document, channels, trial }: Workspace): string {
  if (document.shots) return "To change a view, open its shot's camera.";
  if (trial) return `Apply or cancel ${trial.tool.title} first.`;
  if (followedBy(document, "position")) {
    const isPlain =
      channels.some(({ name }) => name === "target") && !ownerIn(document, "position").turn_with;
    return isPlain ? "" : "This camera follows a track. To move it, change its offset.";
  }
  const isComputed = channels.some(({ name, source }) => name === "position" && source === "computed");
  return isComputed ? "This camera's position is computed, so it cannot be flown." : "";
}

/** Flying a camera that follows a track changes only its offset from that. */
export const isFollowing = ({ document }: Workspace): boolean =>
  followedBy(document, "position") !== undefined;

/** What aims the camera. One that looks along its path gets a target. */
export function aimOf({ channels }: Workspace): Channel {
  const isAim = ({ name, source }: Channel): boolean =>
    name === "target" || name === "rotation" || (name === "euler" && source !== "computed");
  const target = { name: "target", field: "target", owner: ROOT, source: "default" } as const;
  return channels.find(isAim) ?? { ...channels[0], ...target };
}

function viewTimes(workspace: Workspace): number[] {
  const times = [workspace.channels[0], aimOf(workspace)].flatMap((each) =>
    timesOf(workspace.document, each),
  );
  return [...new Set(times)].sort((a, b) => a - b);
}

/** Whether K should key the whole view, and not only the channel that the graph shows. */
export function isKeyingViews(workspace: Workspace): boolean {
  if (!workspace.isCamera || groundedBecause(workspace)) return false;
  if (isFollowing(workspace)) return workspace.flown !== undefined;
  if (workspace.flown || workspace.sheet === "keys") return true;
  const isPastTheEnd = workspace.playhead.time > (viewTimes(workspace).at(-1) ?? -Infinity) + INSTANT;
  return workspace.channel.name === "position" && isPastTheEnd && !workspace.isLong;
}

/** Of the two sets of angles for an orientation, with whole turns added, the nearest to `near`. */
function nearestAngles(angles: number[], near: number[], middleAxis: number): number[] {
  const flipped = angles.map((angle, c) => (c === middleAxis ? 180 - angle : angle + 180));
  const [first, second] = [angles, flipped].map((row) =>
    row.map((angle, c) => angle + 360 * Math.round((near[c] - angle) / 360)),
  );
  return gap(first, near) <= gap(second, near) ? first : second;
}

const gap = (a: number[], b: number[]): number => Math.hypot(...a.map((part, c) => part - b[c]));

function eulerOrderOf(camera: Doc, { owner }: Channel): { order: string; middleAxis: number } {
  const order = String(ownerIn(camera, owner).euler_order ?? camera.euler_order ?? "xyz");
  const own: Record<string, number> = { unity: 0, unreal: 1 };
  return { order, middleAxis: own[String(camera.space)] ?? "xyz".indexOf(order.slice(-2, -1)) };
}

/** The flown view as values for the camera's channels. The server converts it to the camera's space. */
async function valuesOf(workspace: Workspace, flown: Flown, aim: Channel, now: Samples): Promise<number[][]> {
  const { document, session } = workspace;
  const { order, middleAxis } = eulerOrderOf(document, aim);
  const [roll] = (await workspace.sampleNear(now.time[0], { at: [now.time[0]], fields: "roll" })).roll;
  const aiming =
    aim.name === "target"
      ? { target: flown.target.toArray() }
      : { rotation: flown.rotation.toArray(), roll: -roll };
  const query = {
    at: [0],
    fields: ["position", aim.name],
    space: String(document.space ?? "gltf"),
    euler_order: order,
  };
  const samples = await session.remote.api.sampleDraft(
    { position: flown.position.toArray(), ...aiming },
    query,
  );
  const [position, row, near] = [samples.position, samples[aim.name], now[aim.name]].map(([first]) =>
    rowOf(first),
  );
  if (aim.name === "euler") return [position, nearestAngles(row, near, middleAxis)];
  const negated = row.map((part) => -part);
  return [position, aim.isQuaternion && gap(negated, near) < gap(row, near) ? negated : row];
}

async function keepOffset(workspace: Workspace): Promise<void> {
  const { flown, playhead, document } = workspace;
  if (!flown) return;
  const [now] = (await workspace.sampleNear(playhead.time, { at: [playhead.time], fields: "position" }))
    .position;
  const wanted = flown.position.clone().applyMatrix4(toScene(document).invert()).toArray();
  const old = rowOf(ownerIn(document, "position").offset ?? [0, 0, 0]);
  const offset = old.map((part, c) => snap(part + wanted[c] - rowOf(now)[c], OFFSET_STEP));
  workspace.edit((start) => ({ document: withFields(start, "position", { offset }) }));
  flown.isKeyed = true;
}

/** Keys the position and the aim at the playhead. After the last key, the playhead then moves on. */
export async function keyView(workspace: Workspace): Promise<void> {
  const reason = groundedBecause(workspace);
  if (reason) throw new Error(reason);
  if (isFollowing(workspace)) return keepOffset(workspace);
  const { flown, playhead, rate, document } = workspace;
  const time = snap(playhead.time, 1 / rate);
  await prepareToKey(workspace, time);
  const aim = aimOf(workspace);
  const others = viewTimes(workspace).filter((each) => Math.abs(each - time) > INSTANT);
  const isLast = others.every((each) => each < time) && !workspace.isLong;
  if (isLast && !document.closed) playhead.seek(time + Math.round(SECONDS_TO_NEXT_VIEW * rate) / rate);

  const pins = others.sort((a, b) => Math.abs(a - time) - Math.abs(b - time)).slice(0, MOST_PINS);
  const query = {
    at: [time, ...pins],
    fields: ["position", aim.name],
    euler_order: eulerOrderOf(document, aim).order,
  };
  const now = await workspace.sampleSteady(time, query);
  const names = ["position", aim.name];
  const values = flown
    ? await valuesOf(workspace, flown, aim, now)
    : names.map((name) => rowOf(now[name][0]));

  workspace.edit((start) => {
    let keyed = start;
    const set = (name: string, at: number, value: Value): void => {
      keyed = setKey(keyed, workspace.channelIn(keyed, name) ?? aim, at, rounded(value)).document;
    };
    names.forEach((name, n) => {
      const { source } = workspace.channelIn(start, name) ?? aim;
      const isChanged = gap(values[n], rowOf(now[name][0])) > UNCHANGED * (1 + Math.hypot(...values[n]));
      if (source === "computed" || (source !== "keys" && pins.length > 0 && !isChanged)) return;
      // The views that are already keyed must stay as they are.
      if (source !== "keys") for (const [i, pin] of pins.entries()) set(name, pin, now[name][i + 1]);
      set(name, time, values[n]);
    });
    return { document: keyed, picks: new Map() };
  });
  if (flown) flown.isKeyed = true;
  workspace.refit();
}
