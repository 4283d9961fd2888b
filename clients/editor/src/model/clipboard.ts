// Copied keys. They stay in the page, so they can be pasted into another document.

import { type Channel, channelsOf, schemeOf, TANGENT_FIELDS } from "./channels";
import {
  assigned,
  Clock,
  type Doc,
  type Key,
  keysOf,
  type MotionCollection,
  ownerIn,
  ROOT,
  rowOf,
} from "./document";
import { blankKey, type Edited, type Picks } from "./edits";
import { detached, putKeys, schemeFor, takeKeys, without } from "./parts";
import { type Picked, pickedTimes } from "./picks";

interface Strand {
  channel: Channel;
  /** With times in seconds from the first copied key. */
  keys: Key[];
  /** The settings of the keys that give none. */
  defaults: Key;
}

export interface Copied {
  strands: Strand[];
  /** Of a camera. */
  space: string | undefined;
}

const SPATIAL = ["position", "target", "rotation", "euler"];

const spaceOf = (document: Doc, collection: MotionCollection): string | undefined =>
  collection === "cameras" ? String(document.space ?? "gltf") : undefined;

function defaultsOf(document: Doc, channel: Channel): Key {
  const holder = ownerIn(document, channel.owner);
  const interpolation = schemeFor(channel, schemeOf(holder));
  return { interpolation, ease: interpolation === "ease" ? holder.ease : undefined };
}

export function copied({ document, groups, picks }: Picked, collection: MotionCollection): Copied {
  const [start] = pickedTimes(picks);
  const strands = groups.map(({ channel, slots }) => {
    const clock = new Clock(document, channel.owner);
    const keys = takeKeys(document, channel, slots).parts.map((key) =>
      assigned(key, { frame: undefined, time: clock.time(key) - start }),
    );
    return { channel, keys, defaults: defaultsOf(document, channel) };
  });
  return { strands, space: spaceOf(document, collection) };
}

function widthOf(document: Doc, { owner, field, name }: Channel): number {
  const key = keysOf(document, owner).find((each) => field in each);
  return rowOf(key ? key[field] : (document[name] ?? 0)).length;
}

function checkFits({ channel: from, keys }: Strand, document: Doc, to: Channel | undefined): asserts to {
  if (!to || to.source === "computed") throw new Error(`There is no place here for keys of ${from.label}.`);
  const isAlike = from.isQuaternion === to.isQuaternion && (from.name === "euler") === (to.name === "euler");
  if (!isAlike || rowOf(keys[0][from.field]).length !== widthOf(document, to))
    throw new Error(`Keys of ${from.label} hold another kind of value than ${to.label}.`);
}

/** One channel's keys go to the channel `shown`, if there is one. Otherwise each goes to its namesake. */
export function pasted(
  start: Doc,
  collection: MotionCollection,
  { strands, space }: Copied,
  time: number,
  shown: string | undefined,
): Edited {
  const picks: Picks = new Map();
  let document = start;
  for (const strand of strands) {
    const name = strands.length === 1 && shown ? shown : strand.channel.name;
    let channel = channelsOf(document, collection).find((each) => each.name === name);
    checkFits(strand, document, channel);
    const here = spaceOf(document, collection);
    if (space && here && space !== here && SPATIAL.includes(name))
      throw new Error(`These keys have the axes of ${space}, and this camera has those of ${here}.`);

    if (channel.source === "constant") document = without(document, [name]);
    // On a camera's own keys, only the position can have tangents.
    const hasTangents = strand.keys.some((key) => TANGENT_FIELDS.some((field) => field in key));
    if (hasTangents && here && channel.owner === ROOT && name !== "position")
      ({ document, channel } = detached(document, channel));
    const keys = placed(strand, document, channel, time);
    const clock = new Clock(document, channel.owner);
    picks.set(name, new Set(keys.map((key) => clock.slot(key))));
    document = putKeys(document, channel, keys);
  }
  return { document, picks };
}

/** The keys as their new channel needs them. They keep their scheme, even where its default is another. */
function placed({ channel: from, keys, defaults }: Strand, document: Doc, to: Channel, time: number): Key[] {
  const usual = defaultsOf(document, to);
  const isUsual = usual.interpolation === defaults.interpolation && usual.ease === defaults.ease;
  return keys.map((key) =>
    assigned(blankKey(document, to.owner, time + (key.time ?? 0)), {
      ...(isUsual || key.interpolation || key.ease ? {} : defaults),
      ...without(key, ["time", from.field]),
      [to.field]: key[from.field],
    }),
  );
}
