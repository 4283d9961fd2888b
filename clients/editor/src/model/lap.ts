// A closed document's channels share one lap, which follows from all their keys. An edit of one channel must not
// change it for the others, so these rules are those of the server's key routes.

import { type Channel, channelsOf, keyedAmong } from "./channels";
import {
  Clock,
  type Doc,
  INSTANT,
  type Key,
  keysOf,
  type MotionCollection,
  ownerIn,
  rowOf,
  shaped,
  tidy,
} from "./document";
import { changeKeys } from "./edits";
import { isSame } from "./patch";

const EQUAL = 1e-9;

/** A closed channel with its keys. */
interface Loop {
  channel: Channel;
  keys: Key[];
  times: number[];
  values: number[][];
}

interface Lap {
  loops: Loop[];
  /** The loops that have keys at both the first time and the last. */
  whole: Loop[];
  /** From the first key to the last. */
  duration: number;
  period: number;
  /** Whether the last key repeats the first. Otherwise a closing segment leads back. */
  hasSeam: boolean;
}

function loopsOf(document: Doc, collection: MotionCollection): Loop[] {
  return keyedAmong(channelsOf(document, collection), document).flatMap((channel) => {
    if (!(ownerIn(document, channel.owner).closed ?? document.closed)) return [];
    const clock = new Clock(document, channel.owner);
    const keys = keysOf(document, channel.owner).filter((key) => channel.field in key);
    const [times, values] = [
      keys.map((key) => clock.time(key)),
      keys.map((key) => rowOf(key[channel.field])),
    ];
    return times[0] === times.at(-1) ? [] : [{ channel, keys, times, values }];
  });
}

const endsOf = <T>(list: T[]): [T, T] => [list[0], list[list.length - 1]];

/** Angles may differ by whole turns, and quaternions by their sign. */
function endsAsItStarts({ channel, values }: Loop): boolean {
  const [first, last] = endsOf(values);
  const turn = ["euler", "roll"].includes(channel.name) ? 360 : 0;
  const isEqual = (sign: number): boolean =>
    first.every((part, c) => {
      const gap = sign * last[c] - part;
      return Math.abs(turn ? gap - turn * Math.round(gap / turn) : gap) <= EQUAL * (1 + Math.abs(part));
    });
  return isEqual(1) || (channel.isQuaternion && isEqual(-1));
}

function lapOf(document: Doc, collection: MotionCollection): Lap | undefined {
  const loops = loopsOf(document, collection);
  if (loops.length === 0) return undefined;
  const times = [...new Set(loops.flatMap((loop) => loop.times))].sort((a, b) => a - b);
  const [from, to] = endsOf(times);
  const whole = loops.filter((loop) => isSame(endsOf(loop.times), [from, to]));
  const hasSeam = whole.length > 0 && whole.every(endsAsItStarts);
  const given = [document, ...loops.map(({ channel }) => ownerIn(document, channel.owner))].find(
    ({ period }) => period,
  );
  const duration = to - from;
  const period = hasSeam ? duration : Number(given?.period ?? duration + duration / (times.length - 1));
  return { loops, whole, duration, period, hasSeam };
}

/** Whether the first and the last key are one, so that changing either changes both. */
export const hasSeam = (document: Doc, collection: MotionCollection): boolean =>
  lapOf(document, collection)?.hasSeam ?? false;

/** Gives the end that was not edited the same change as the one that was. */
function mirrored(document: Doc, loop: Loop, old: Loop | undefined): Doc {
  const [times, values] = [endsOf(loop.times), endsOf(loop.values)];
  const was = times.map((time) => old?.values[old.times.indexOf(time)]);
  const edited = isSame(was[0], values[0]) ? 1 : 0;
  const [own, other] = [was[edited], was[1 - edited]];
  const row = values[edited].map((part, c) =>
    own && other && !loop.channel.isQuaternion && own[c] !== other[c] ? tidy(part + other[c] - own[c]) : part,
  );
  const { owner, field } = loop.channel;
  const slot = new Clock(document, owner).slot(endsOf(loop.keys)[1 - edited]);
  return changeKeys(document, owner, new Set([slot]), (key) => ({ ...key, [field]: shaped(row, key[field]) }))
    .document;
}

function withSeam(edited: Doc, before: Lap, after: Lap): Doc {
  const oldOf = ({ channel }: Loop): Loop | undefined =>
    before.loops.find((old) => old.channel.name === channel.name);
  const isSameRange =
    after.whole.length > 0 && isSame(endsOf(after.whole[0].times), endsOf(before.whole[0].times));
  const broken = isSameRange ? after.whole.filter((loop) => !endsAsItStarts(loop)) : [];
  return broken.reduce((document, loop) => mirrored(document, loop, oldOf(loop)), edited);
}

/** The edited document, with its seam or its period kept. Throws if the other channels would have to be retimed. */
export function keepingLap(start: Doc, edited: Doc, collection: MotionCollection): Doc {
  const [before, raw] = [lapOf(start, collection), lapOf(edited, collection)];
  if (!before || !raw) return edited;
  const document = before.hasSeam ? withSeam(edited, before, raw) : edited;
  const after = lapOf(document, collection) ?? raw;
  const isUntouched = ({ channel, times, values }: Loop): boolean =>
    after.loops.some(
      (loop) => loop.channel.name === channel.name && isSame([loop.times, loop.values], [times, values]),
    );
  const isKept = after.hasSeam === before.hasSeam && Math.abs(after.period - before.period) < INSTANT;
  if (isKept || !before.loops.some(isUntouched)) return document;
  if (!before.hasSeam && !after.hasSeam && after.duration < before.period - INSTANT)
    return { ...document, period: before.period };
  throw new Error(
    "This would change the length of the loop for the other channels. Move all their keys together, or switch Closed off.",
  );
}
