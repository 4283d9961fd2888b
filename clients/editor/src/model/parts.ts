// A camera's own keys are shared: one may give several channels, with one time and one scheme for them all.
// These functions edit one channel's part of such keys, and leave the other channels' motion as it was.

import {
  type Channel,
  isCubic,
  isWeighted,
  SETTING_FIELDS,
  schemeOf,
  TANGENT_FIELDS,
  VALUE_FIELDS,
} from "./channels";
import {
  assigned,
  Clock,
  type Doc,
  type Key,
  keysOf,
  ownerIn,
  ROOT,
  type Slot,
  withFields,
  withKeys,
} from "./document";
import { changeKeys } from "./edits";

const WHEN_FIELDS = ["time", "frame", "cut"];
const ROTATIONS = ["rotation", "euler"];
const POINTS = ["position", "target"];

const only = (object: Key | Doc, fields: string[]): Key =>
  Object.fromEntries(Object.entries(object).filter(([field]) => fields.includes(field)));
export const without = <T extends object>(object: T, fields: string[]): T =>
  assigned(object, Object.fromEntries(fields.map((field) => [field, undefined])));

/** The fields of a shared key that are this channel's alone. */
function ownFields({ field }: Channel): string[] {
  return ["value", "position", "matrix"].includes(field) ? [field, ...TANGENT_FIELDS] : [field];
}

const isShared = (key: Key, { field }: Channel): boolean =>
  [...VALUE_FIELDS, "matrix"].some((other) => other !== field && other in key);

/** The scheme that the server really uses for a channel on a camera's own keys. */
export function schemeFor({ owner, field }: Channel, scheme: string): string {
  if (owner !== ROOT || ["value", "matrix", ...POINTS].includes(field)) return scheme;
  if (ROTATIONS.includes(field)) return isWeighted(scheme) ? "catmull-rom" : scheme;
  return isCubic(scheme) ? "monotone" : scheme;
}

/** The key as it would be if it gave only this channel. */
export function partOf(key: Key, channel: Channel): Key {
  return isShared(key, channel) ? only(key, [...WHEN_FIELDS, ...SETTING_FIELDS, ...ownFields(channel)]) : key;
}

/** Takes the channel out of some keys. A key that has no other channel goes altogether. */
export function takeKeys(document: Doc, channel: Channel, slots: Set<Slot>): { document: Doc; parts: Key[] } {
  const parts: Key[] = [];
  const rest = changeKeys(document, channel.owner, slots, (key) => {
    if (!(channel.field in key)) return key;
    parts.push(partOf(key, channel));
    return isShared(key, channel) ? without(key, ownFields(channel)) : undefined;
  });
  return { document: rest.document, parts };
}

/** Puts keys into a channel, in place of its own at those times. They join shared keys where that changes nothing. */
export function putKeys(document: Doc, channel: Channel, parts: Key[]): Doc {
  const clock = new Clock(document, channel.owner);
  const cleared = takeKeys(document, channel, new Set(parts.map((part) => clock.slot(part)))).document;
  const keys = new Map(keysOf(cleared, channel.owner).map((key) => [clock.slot(key), key]));
  const canShare = (part: Key): boolean => {
    const other = keys.get(clock.slot(part));
    return !other || SETTING_FIELDS.every((field) => other[field] === part[field]);
  };
  if (isDetachable(cleared, channel) && !parts.every(canShare)) {
    const own = detached(cleared, channel);
    return putKeys(
      own.document,
      own.channel,
      parts.map((part) => trackKey(part, channel)),
    );
  }
  for (const part of parts) {
    const other = keys.get(clock.slot(part));
    keys.set(clock.slot(part), other ? { ...without(part, WHEN_FIELDS), ...other } : part);
  }
  return withKeys(cleared, channel.owner, clock.sorted(keys.values()));
}

/** The channel as a track of its own, if it shares any of these keys. Their settings are then its alone. */
export function isolated(
  document: Doc,
  channel: Channel,
  slots: Set<Slot>,
): { document: Doc; channel: Channel } {
  const clock = new Clock(document, channel.owner);
  const isInTheWay = (key: Key): boolean =>
    channel.field in key && isShared(key, channel) && slots.has(clock.slot(key));
  return isDetachable(document, channel) && keysOf(document, ROOT).some(isInTheWay)
    ? detached(document, channel)
    : { document, channel };
}

/** Only a camera has channels other than these. */
function isDetachable(document: Doc, { owner, field }: Channel): boolean {
  return owner === ROOT && field !== "value" && field !== "matrix" && document.kind === undefined;
}

function settingsFor(from: Key | Doc, channel: Channel): Key {
  const isPlain = ![...POINTS, ...ROTATIONS].includes(channel.field);
  const settings = only(from, isPlain ? ["interpolation", "ease"] : SETTING_FIELDS);
  return assigned(settings, {
    interpolation: from.interpolation && schemeFor(channel, String(from.interpolation)),
  });
}

function trackKey(part: Key, channel: Channel): Key {
  const tangents = channel.field === "position" ? TANGENT_FIELDS : [];
  return {
    ...only(part, [...WHEN_FIELDS, ...tangents]),
    [channel.field === "euler" ? "euler" : "value"]: part[channel.field],
    ...settingsFor(part, channel),
  };
}

/** On a camera's own keys, a channel holds its value until a cut that has no key to jump from. A track must say so. */
function withHolds(keys: Key[], clock: Clock): Key[] {
  return keys.flatMap((key, i) => {
    const own = i === 0 ? without(key, ["cut"]) : key;
    const next = keys[i + 1];
    if (!next?.cut || clock.time(next) === clock.time(key)) return [own];
    const value = only(key, ["value", "euler"]);
    const hold = { ...only(key, WHEN_FIELDS), ...value, cut: true, interpolation: "step" };
    return [...(own.cut ? [] : [own]), hold, { ...only(next, ["time", "frame"]), ...value }];
  });
}

/** Moves a channel from the camera's own keys into a track with the same motion, as the server's key routes do. */
export function detached(camera: Doc, channel: Channel): { document: Doc; channel: Channel } {
  const isRotation = ROTATIONS.includes(channel.field);
  const clock = new Clock(camera, ROOT);
  let [rest, keys] = [camera, [] as Key[]];
  for (const field of isRotation ? ROTATIONS : [channel.field]) {
    const each = { ...channel, field };
    const taken = takeKeys(rest, each, new Set(keysOf(rest, ROOT).map((key) => clock.slot(key))));
    [rest, keys] = [taken.document, keys.concat(taken.parts.map((part) => trackKey(part, each)))];
  }
  const owner = isRotation ? "rotation" : channel.name;
  const track = {
    ...(isRotation ? { kind: "rotation", ...only(camera, ["shortest"]) } : {}),
    ...settingsFor({ ...camera, interpolation: schemeOf(camera) }, channel),
    keys: withHolds(clock.sorted(keys), clock),
  };
  const idle = [...(rest.keys ? [] : SETTING_FIELDS), ...(isRotation ? ["shortest", "euler"] : [])];
  return {
    document: withFields(without(rest, idle), ROOT, { [owner]: track }),
    channel: { ...channel, owner, field: channel.field === "euler" ? "euler" : "value", source: "keys" },
  };
}

/** A camera's channel that loses its last key keeps that key's value, as a constant. */
export function deleteKeys(document: Doc, channel: Channel, slots: Set<Slot>): Doc {
  const { document: rest, parts } = takeKeys(document, channel, slots);
  const { owner, field, name } = channel;
  const fields = ROTATIONS.includes(name)
    ? [field, ...ROTATIONS, ...(owner === ROOT ? [] : ["value"])]
    : [field];
  const isLeft = keysOf(rest, owner).some((key) => fields.some((each) => each in key));
  if (isLeft || parts.length === 0) return rest;
  if (owner === ROOT && !isDetachable(document, channel)) throw new Error("At least one key must stay.");
  const idle = [...(ownerIn(rest, ROOT).keys ? [] : SETTING_FIELDS), owner];
  return { ...without(rest, idle), [name]: parts[0][field] };
}

/** The camera with no such channel, however it was given. */
export function withoutChannel(camera: Doc, name: string): Doc {
  const clock = new Clock(camera, ROOT);
  const slots = new Set(keysOf(camera, ROOT).map((key) => clock.slot(key)));
  const rest = takeKeys(camera, { owner: ROOT, field: name } as Channel, slots).document;
  return without(rest, [name, ...(rest.keys ? [] : SETTING_FIELDS)]);
}
