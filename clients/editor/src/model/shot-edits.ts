// What the keyboard and the buttons do to a sequence's shots.

import { assigned, snap } from "./document";
import { type Shot, shotAt, shotOf, shotsOf, splitAt, withShots } from "./shots";
import type { Workspace } from "./workspace";

export function editShots(workspace: Workspace, change: (shots: Shot[]) => Shot[]): void {
  const { spanOf } = workspace.cameras;
  workspace.edit((start) => ({ document: withShots(start, change(shotsOf(start)), spanOf) }));
}

export function setShot(workspace: Workspace, index: number, fields: Partial<Shot>): void {
  editShots(workspace, (shots) => shots.with(index, assigned(shots[index], fields)));
}

export async function addShot(workspace: Workspace, camera: string): Promise<void> {
  await workspace.cameras.load(camera);
  editShots(workspace, (shots) => [...shots, shotOf(camera, workspace.cameras.spanOf(camera))]);
  workspace.shot = shotsOf(workspace.document).length - 1;
  workspace.sheet = "shots";
  workspace.refit();
}

/** The shot keeps its times if the new camera has them, or stands still, so that the action goes on across the cut. */
export async function recastShot(workspace: Workspace, index: number, camera: string): Promise<void> {
  await workspace.cameras.load(camera);
  const [span, { from, to }] = [workspace.cameras.spanOf(camera), workspace.placedShots[index]];
  const hasTimes = to > from && (span.to === span.from || (from >= span.from && to <= span.to));
  const times = { from: from === span.from ? undefined : from, to: to === span.to ? undefined : to };
  setShot(
    workspace,
    index,
    hasTimes ? { camera, ...times } : { from: undefined, to: undefined, ...shotOf(camera, span) },
  );
  if (!hasTimes) workspace.refit();
}

/** Cuts the shot under the playhead in two, and selects the second part. */
export function splitShot(workspace: Workspace): void {
  const { placedShots, playhead, rate } = workspace;
  const time = snap(playhead.time, 1 / rate);
  const shots = splitAt(shotsOf(workspace.document), placedShots, time);
  if (!shots) throw new Error("To split a shot, put the playhead inside it, clear of its blends.");
  editShots(workspace, () => shots);
  workspace.shot = shotAt(placedShots, time) + 1;
  workspace.sheet = "shots";
}

export function deleteShot(workspace: Workspace): void {
  const { shot, placedShots } = workspace;
  if (shot === undefined || !placedShots[shot]) return;
  if (placedShots.length === 1) throw new Error("A sequence needs at least one shot.");
  editShots(workspace, (shots) => shots.toSpliced(shot, 1));
  workspace.shot = undefined;
}
