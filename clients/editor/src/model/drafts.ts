// Variations of a document, to be sampled and never stored.

import { CAMERA_CHANNELS, followedBy } from "./channels";
import {
  assigned,
  Clock,
  type Doc,
  isNested,
  keysOf,
  type Owner,
  ROOT,
  withFields,
  withKeys,
} from "./document";
import { withoutTangents } from "./edits";

export interface Range {
  from: number;
  to: number;
}

/** A document with more keys than this is never sent whole just to draw it. */
export const MANY_KEYS = 2000;
/** A key's effect on a natural spline shrinks 3.7 times per key, so beyond this many it is below rounding error. */
export const MARGIN_KEYS = 32;

export function ownersOf(document: Doc): Owner[] {
  return [ROOT, ...CAMERA_CHANNELS.filter((name) => isNested(document[name]) && !followedBy(document, name))];
}

export function steady(document: Doc): Doc {
  return assigned(document, { shake: undefined });
}

/** Without pacing or shake, so that each key is reached at its own time. Handles are defined on that curve. */
export function unpaced(document: Doc): Doc {
  return ownersOf(document).reduce(
    (draft, owner) => withFields(draft, owner, { pacing: undefined }),
    steady(document),
  );
}

/** Without the settings that need every key. */
export function asFragment(document: Doc, owner: Owner): Doc {
  return withFields(document, owner, { closed: undefined, period: undefined, pacing: undefined });
}

/** Long lists cut down to the keys that shape a range of time. Undefined if there are still too many. */
export function trimmed(document: Doc, { from, to }: Range): Doc | undefined {
  let draft = document;
  for (const owner of ownersOf(document)) {
    const [keys, clock] = [keysOf(document, owner), new Clock(document, owner)];
    if (keys.length <= MANY_KEYS) continue;
    const [first, last] = [clock.search(keys, from), clock.search(keys, to)];
    if (last - first > MANY_KEYS) return undefined;
    const part = keys.slice(Math.max(0, first - MARGIN_KEYS), last + MARGIN_KEYS);
    draft = asFragment(withKeys(draft, owner, part), owner);
  }
  return draft;
}

/** The same keys under one scheme, with its own tangents. */
export function ghostOf(document: Doc, interpolation: string): Doc {
  return ownersOf(document).reduce((draft, owner) => {
    const keys = keysOf(draft, owner).map((key) =>
      assigned(withoutTangents(key), { interpolation: undefined, ease: undefined }),
    );
    return keys.length > 0 ? withFields(draft, owner, { keys, interpolation }) : draft;
  }, document);
}
