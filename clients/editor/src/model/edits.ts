// Every edit makes a new document from an old one, and keeps the objects of the keys that it does not touch.

import { type Channel, TANGENT_FIELDS } from "./channels";
import {
  assigned,
  Clock,
  type Doc,
  type Key,
  keysOf,
  type Owner,
  ROOT,
  rowOf,
  type Slot,
  shaped,
  type Value,
  withFields,
  withKeys,
} from "./document";

/** Some keys of each of some channels, by the channel's name. */
export type Picks = Map<string, Set<Slot>>;

/** A document, and the keys to select in it: those of the shown channel, or of several. */
export interface Edited {
  document: Doc;
  selection?: Set<Slot>;
  picks?: Picks;
  /** Whether it replaces the move, or whole channels of it. A closed move may then get another lap. */
  isRecast?: boolean;
}

/** Replaces each chosen key with what `change` makes of it, or removes it if that is nothing. */
export function changeKeys(
  document: Doc,
  owner: Owner,
  slots: Set<Slot>,
  change: (key: Key) => Key | undefined,
): { document: Doc; selection: Set<Slot> } {
  const clock = new Clock(document, owner);
  const times = new Set([...slots].map((slot) => Number.parseFloat(slot)));
  const selection = new Set<Slot>();
  const keys: Key[] = [];
  for (const key of keysOf(document, owner)) {
    const isChosen = times.has(clock.time(key)) && slots.has(clock.slot(key));
    const changed = isChosen ? change(key) : key;
    if (changed) keys.push(changed);
    if (changed && isChosen) selection.add(clock.slot(changed));
  }
  return { document: withKeys(document, owner, clock.sorted(keys)), selection };
}

export function withComponent(value: unknown, component: number, number: number): Value {
  return shaped(
    rowOf(value).map((old, c) => (c === component ? number : old)),
    value,
  );
}

/** The slots, and the other key of each cut among them: a pair moves through time together. */
export function withTwins(slots: Set<Slot>): Set<Slot> {
  return new Set(
    [...slots].flatMap((slot) => [`${Number.parseFloat(slot)}`, `${Number.parseFloat(slot)} cut`]),
  );
}

/** Gives the channel this value at a time, on any key that is already there. At a cut, that is the later one. */
export function setKey(
  document: Doc,
  { owner, field, name, source }: Channel,
  time: number,
  value: Value,
): Edited {
  const clock = new Clock(document, owner);
  const keys = [...keysOf(document, owner)];
  const blank = blankKey(document, owner, time);
  const isHere = (i: number): boolean => i < keys.length && clock.time(keys[i]) === clock.time(blank);
  const first = clock.search(keys, clock.time(blank));
  const index = isHere(first + 1) && field in keys[first + 1] ? first + 1 : first;
  const key = { ...(isHere(index) ? keys[index] : blank), [field]: value };
  keys.splice(index, isHere(index) ? 1 : 0, key);
  const keyed = source === "constant" ? withFields(document, ROOT, { [name]: undefined }) : document;
  return { document: withKeys(keyed, owner, keys), selection: new Set([clock.slot(key)]) };
}

/** A key with only a time, which is in frames if the owner's other keys are, or if it is the first. */
export function blankKey(document: Doc, owner: Owner, time: number): Key {
  const clock = new Clock(document, owner);
  const [first] = keysOf(document, owner);
  const isInFrames = first ? first.frame !== undefined : clock.rate !== undefined;
  return clock.moved(isInFrames ? { frame: 0 } : {}, time);
}

export function withoutTangents(key: Key): Key {
  return assigned(key, Object.fromEntries(TANGENT_FIELDS.map((field) => [field, undefined])));
}
