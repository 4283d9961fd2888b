// A camera that is made of other cameras, and where each of its shots falls in time.

import { assigned, type Doc, tidy } from "./document";
import type { Range } from "./drafts";

export interface Shot {
  camera: string;
  from?: number;
  to?: number;
  blend?: number;
  ease?: string;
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

export function laidOut(shots: Shot[], spanOf: SpanOf): Placed[] {
  let end = 0;
  return shots.map(({ camera, from = spanOf(camera).from, to = spanOf(camera).to, blend = 0 }, i) => {
    const start = i === 0 ? 0 : end - blend;
    end = start + to - from;
    return { camera, from, to, blend, start, end };
  });
}

/** The longest blend into a shot that overlaps neither the blend before it nor the one after. */
export function longestBlend(placed: Placed[], index: number): number {
  const [before, shot, after] = [placed[index - 1], placed[index], placed[index + 1]];
  if (!before) return 0;
  return tidy(Math.min(before.to - before.from - before.blend, shot.to - shot.from - (after?.blend ?? 0)));
}

/** The document with these shots. Blends are shortened to fit, and the first shot has none. */
export function withShots(document: Doc, shots: Shot[], spanOf: SpanOf): Doc {
  let taken = 0;
  const lengths = laidOut(shots, spanOf).map(({ from, to }) => to - from);
  const fitted = shots.map((shot, i) => {
    const room = i === 0 ? 0 : Math.min(lengths[i - 1] - taken, lengths[i]);
    taken = Math.max(0, Math.min(shot.blend ?? 0, room));
    return assigned(shot, { blend: taken || undefined, ease: taken ? shot.ease : undefined });
  });
  return { ...document, shots: fitted };
}

export function reordered(shots: Shot[], from: number, to: number): Shot[] {
  return shots.toSpliced(from, 1).toSpliced(to, 0, shots[from]);
}

/** A shot of a whole camera. One that stands still has no length of its own, so it is given a few seconds. */
export function shotOf(camera: string, { from, to }: Range): Shot {
  return to > from ? { camera } : { camera, from, to: from + 3 };
}
