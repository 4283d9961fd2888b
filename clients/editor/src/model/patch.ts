// An edit as the list of fields and keys that it changed, each with its value before and after. That is
// enough to undo it, to make it again on a newer revision, and to see whether it collides with that one.

import {
  Clock,
  type Doc,
  isNested,
  type Key,
  keysOf,
  type Owner,
  ownerIn,
  ROOT,
  rateOf,
  type Slot,
  withFields,
  withKeys,
} from "./document";

/** `before` or `after` is undefined where the field or key is absent. */
export type Change = { owner: Owner; before: unknown; after: unknown } & (
  | { field: string }
  | { slot: Slot; time: number }
);

export type Patch = Change[];

/** Beyond this many changed keys, the whole list is one change, which is far quicker to apply. */
const MOST_KEY_CHANGES = 4000;

export interface Clash {
  change: Change;
  theirs: unknown;
}

export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  const [left, right] = [a as Record<string, unknown>, b as Record<string, unknown>];
  const names = Object.keys(left);
  return names.length === Object.keys(right).length && names.every((name) => isSame(left[name], right[name]));
}

function bySlot(keys: Key[], clock: Clock): Map<Slot, Key> {
  return new Map(keys.map((key) => [clock.slot(key), key]));
}

/** Edits keep the objects of untouched keys, so the long equal ends of two lists are skipped cheaply. */
function differingParts(a: Key[], b: Key[]): [Key[], Key[]] {
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return [a.slice(head, a.length - tail), b.slice(head, b.length - tail)];
}

function diffKeys(from: Doc, to: Doc, owner: Owner): Patch {
  const clock = new Clock(from, owner);
  const parts = differingParts(keysOf(from, owner), keysOf(to, owner));
  // Under another frame rate, the two lists' slots cannot be compared.
  if (rateOf(from, owner) !== rateOf(to, owner) || parts[0].length + parts[1].length > MOST_KEY_CHANGES) {
    const [before, after] = [from, to].map((document) => ownerIn(document, owner).keys);
    return isSame(before, after) ? [] : [{ owner, field: "keys", before, after }];
  }
  const [old, now] = parts.map((keys) => bySlot(keys, clock));
  return [...new Map([...old, ...now])]
    .map(([slot, key]) => ({
      owner,
      slot,
      time: clock.time(key),
      before: old.get(slot),
      after: now.get(slot),
    }))
    .filter(({ before, after }) => !isSame(before, after));
}

export function diff(from: Doc, to: Doc, owner: Owner = ROOT): Patch {
  const [old, now] = [ownerIn(from, owner), ownerIn(to, owner)];
  return Object.keys({ ...old, ...now }).flatMap((field): Patch => {
    const [before, after] = [old[field], now[field]];
    if (before === after) return [];
    if (field === "keys") return diffKeys(from, to, owner);
    if (owner === ROOT && field !== "meta" && isNested(before) && isNested(after))
      return diff(from, to, field);
    return isSame(before, after) ? [] : [{ owner, field, before, after }];
  });
}

export function invert(patch: Patch): Patch {
  return patch.map((change) => ({ ...change, before: change.after, after: change.before }));
}

/** The index of the change's key in a list, or the index at which to insert it. */
function locate(
  keys: Key[],
  clock: Clock,
  { slot, time }: { slot: Slot; time: number },
): { index: number; key?: Key } {
  let index = clock.search(keys, time);
  const isHere = (): boolean => index < keys.length && clock.slot(keys[index]) === slot;
  if (!isHere() && slot.endsWith("cut") && index < keys.length && clock.time(keys[index]) === time) index++;
  return { index, key: isHere() ? keys[index] : undefined };
}

/** The document's current value of the field or key that a change touches. */
export function valueIn(document: Doc, change: Change): unknown {
  if ("field" in change) return ownerIn(document, change.owner)[change.field];
  return locate(keysOf(document, change.owner), new Clock(document, change.owner), change).key;
}

/** The places where the document has neither what the patch expects nor what it would put there. */
export function clashes(document: Doc, patch: Patch): Clash[] {
  return patch
    .map((change) => ({ change, theirs: valueIn(document, change) }))
    .filter(({ change, theirs }) => !isSame(theirs, change.before) && !isSame(theirs, change.after));
}

/** Applies every change of the patch, without checking for conflicts. */
export function apply(document: Doc, patch: Patch): Doc {
  let result = document;
  const lists = new Map<Owner, Key[]>();
  for (const change of patch) {
    if ("field" in change) {
      result = withFields(result, change.owner, { [change.field]: change.after });
      continue;
    }
    const keys = lists.get(change.owner) ?? [...keysOf(document, change.owner)];
    const { index, key } = locate(keys, new Clock(document, change.owner), change);
    keys.splice(index, key ? 1 : 0, ...(change.after ? [change.after as Key] : []));
    lists.set(change.owner, keys);
  }
  for (const [owner, keys] of lists) result = withKeys(result, owner, keys);
  return result;
}
