// Every edit makes a new document from an old one, and keeps the objects of the keys that it does not touch.

import { type Channel, TANGENT_FIELDS, VALUE_FIELDS } from "./channels";
import {
  assigned,
  Clock,
  clamp,
  type Doc,
  type Key,
  keysOf,
  type Owner,
  ROOT,
  rowOf,
  type Slot,
  shaped,
  tidy,
  type Value,
  withFields,
  withKeys,
} from "./document";

/** A document, and the keys to select in it. */
export interface Edited {
  document: Doc;
  selection?: Set<Slot>;
}

/** Replaces each chosen key with what `change` makes of it, or removes it if that is nothing. */
export function changeKeys(
  document: Doc,
  owner: Owner,
  slots: Set<Slot>,
  change: (key: Key) => Key | undefined,
): Required<Edited> {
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

/** How far earlier and later some keys can move before one comes within `gap` of a key that stays. */
export function roomToMove(document: Doc, owner: Owner, slots: Set<Slot>, gap: number): [number, number] {
  const clock = new Clock(document, owner);
  const moving = new Set([...slots].map((slot) => Number.parseFloat(slot)));
  const times = keysOf(document, owner).map((key) => clock.time(key));
  let [back, on] = [Infinity, Infinity];
  for (let i = 1; i < times.length; i++) {
    const room = Math.max(0, times[i] - times[i - 1] - gap);
    if (moving.has(times[i]) && !moving.has(times[i - 1])) back = Math.min(back, room);
    if (moving.has(times[i - 1]) && !moving.has(times[i])) on = Math.min(on, room);
  }
  return [-back, on];
}

export interface Move {
  seconds: number;
  component: number;
  amount: number;
}

export function moveKeys(document: Doc, channel: Channel, slots: Set<Slot>, move: Move): Edited {
  const { owner, field, limits } = channel;
  const clock = new Clock(document, owner);
  return changeKeys(document, owner, withTwins(slots), (key) => {
    const moved = move.seconds === 0 ? key : clock.moved(key, tidy(clock.time(key) + move.seconds));
    if (move.amount === 0 || !(field in key) || !slots.has(clock.slot(key))) return moved;
    const number = clamp(tidy(rowOf(key[field])[move.component] + move.amount), ...limits);
    return { ...moved, [field]: withComponent(key[field], move.component, number) };
  });
}

/** Gives the channel a key, which joins any other channel's key at that time. */
export function addKey(
  document: Doc,
  { owner, field, name, source }: Channel,
  time: number,
  value: Value,
): Edited {
  const clock = new Clock(document, owner);
  const keys = [...keysOf(document, owner)];
  const blank = clock.moved(keys[0]?.frame === undefined ? {} : { frame: 0 }, time);
  const index = clock.search(keys, clock.time(blank));
  const isTaken = index < keys.length && clock.time(keys[index]) === clock.time(blank);
  const key = isTaken ? { [field]: value, ...keys[index] } : { ...blank, [field]: value };
  keys.splice(index, isTaken ? 1 : 0, key);
  const keyed = source === "constant" ? withFields(document, ROOT, { [name]: undefined }) : document;
  return { document: withKeys(keyed, owner, keys), selection: new Set([clock.slot(key)]) };
}

export function withoutTangents(key: Key): Key {
  return assigned(key, Object.fromEntries(TANGENT_FIELDS.map((field) => [field, undefined])));
}

/** Takes the channel out of the keys. A key that has no other channel goes altogether. */
export function deleteKeys(document: Doc, { owner, field, hasHandles }: Channel, slots: Set<Slot>): Edited {
  const edited = changeKeys(document, owner, slots, (key) => {
    const rest = assigned(hasHandles ? withoutTangents(key) : key, { [field]: undefined });
    return [...VALUE_FIELDS, "matrix"].some((other) => other in rest) ? rest : undefined;
  });
  return { document: edited.document, selection: new Set() };
}
