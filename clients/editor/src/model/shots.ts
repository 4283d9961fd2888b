// A camera that is made of other cameras, and where each of its shots falls in time.

import { assigned, type Doc, INSTANT } from "./document";
import type { Range } from "./drafts";

export interface Shot {
  camera: string;
  from?: number;
  to?: number;
  blend?: number;
  ease?: string;
  name?: string;
}

/** A shot with its defaults filled in. `start` and `end` are times of the sequence, `from` and `to` of the camera. */
export interface Placed extends Range {
  camera: string;
  blend: number;
  start: number;
  end: number;
}

export type SpanOf = (camera: string) => Range;

export const shotsOf = (document: Doc): Shot[] => (document.shots as Shot[] | undefined) ?? [];

/** As the server lays them out: a blend is cut short where a camera has become too short for it. */
export function laidOut(shots: Shot[], spanOf: SpanOf): Placed[] {
  let [end, room] = [0, 0];
  return shots.map((shot) => {
    const span = spanOf(shot.camera);
    const from = shot.from ?? Math.min(span.from, shot.to ?? span.from);
    const to = Math.max(from, shot.to ?? span.to);
    const blend = Math.max(0, Math.min(shot.blend ?? 0, to - from, room));
    const start = end - blend;
    [end, room] = [start + to - from, to - from - blend];
    return { camera: shot.camera, from, to, blend, start, end };
  });
}

/** The index of the latest shot that has begun. */
export const shotAt = (placed: Placed[], time: number): number =>
  Math.max(
    0,
    placed.findLastIndex(({ start }) => start <= time + INSTANT),
  );

/** The longest blend into a shot that overlaps neither the blend before it nor the one after. */
export function longestBlend(placed: Placed[], index: number): number {
  const [before, shot, after] = [placed[index - 1], placed[index], placed[index + 1]];
  if (!before) return 0;
  return Math.min(before.to - before.from - before.blend, shot.to - shot.from - (after?.blend ?? 0));
}

/** The document with these shots, made fit to store: one with no length plays its whole camera, and blends fit. */
export function withShots(document: Doc, shots: Shot[], spanOf: SpanOf): Doc {
  const playable = laidOut(shots, spanOf).map(({ camera, from, to }, i) =>
    to > from
      ? shots[i]
      : assigned(shots[i], { from: undefined, to: undefined, ...shotOf(camera, spanOf(camera)) }),
  );
  const fitted = laidOut(playable, spanOf).map(({ blend }, i) =>
    assigned(playable[i], { blend: blend || undefined, ease: blend ? playable[i].ease : undefined }),
  );
  return { ...document, shots: fitted };
}

/** The same picture, with a cut at a time. Undefined if that is in a blend, or not inside a shot. */
export function splitAt(shots: Shot[], placed: Placed[], time: number): Shot[] | undefined {
  const index = shotAt(placed, time);
  const shot = placed.at(index);
  if (!shot || time - shot.start - shot.blend < INSTANT || shot.end - time < INSTANT) return undefined;
  const cut = shot.from + (time - shot.start);
  const second = assigned(shots[index], { from: cut, blend: undefined, ease: undefined });
  return shots.toSpliced(index, 1, { ...shots[index], to: cut }, second);
}

export function reordered(shots: Shot[], from: number, to: number): Shot[] {
  return shots.toSpliced(from, 1).toSpliced(to, 0, shots[from]);
}

/** A shot of a whole camera. One that stands still has no length of its own, so it is given a few seconds. */
export function shotOf(camera: string, { from, to }: Range): Shot {
  return to > from ? { camera } : { camera, from, to: from + 3 };
}
