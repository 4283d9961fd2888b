// Edits of keys in several channels at once: moving them in time, changing their settings, and deleting them.

import { type Channel, channelsOf, keyedAmong } from "./channels";
import {
  assigned,
  Clock,
  clamp,
  DEFAULT_RATE,
  type Doc,
  type Key,
  keysOf,
  type MotionCollection,
  ROOT,
  rateOf,
  rowOf,
  type Slot,
  shaped,
  snap,
  tidy,
  wholeFrame,
  withFields,
} from "./document";
import { ownersOf } from "./drafts";
import { changeKeys, type Picks, withComponent, withTwins } from "./edits";
import { deleteKeys, isolated, putKeys, takeKeys } from "./parts";

/** Scaled keys are put on frames only if they stay this many apart, since rounding would make closer ones jitter. */
const LEAST_FRAMES_TO_SNAP = 4;

export interface Retimed {
  document: Doc;
  picks: Picks;
}

export function timesOf(document: Doc, { owner, field }: Channel): number[] {
  const clock = new Clock(document, owner);
  return keysOf(document, owner).flatMap((key) => (field in key ? [clock.time(key)] : []));
}

const timesIn = (slots: Set<Slot>): Set<number> => new Set([...slots].map((slot) => Number.parseFloat(slot)));

export function pickedTimes(picks: Picks): number[] {
  return [...new Set([...picks.values()].flatMap((slots) => [...timesIn(slots)]))].sort((a, b) => a - b);
}

/** Some keys of one version of a document. */
export class Picked {
  readonly groups: { channel: Channel; slots: Set<Slot> }[];

  constructor(
    readonly document: Doc,
    private readonly collection: MotionCollection,
    readonly picks: Picks,
  ) {
    this.groups = keyedAmong(channelsOf(document, collection), document).flatMap((channel) => {
      const slots = picks.get(channel.name);
      return slots?.size ? [{ channel, slots }] : [];
    });
  }

  /** How far earlier and later they can slide before one comes within `gap` of a key of its own channel. */
  room(gap: number): [number, number] {
    let [back, on] = [Infinity, Infinity];
    for (const { channel, slots } of this.groups) {
      const [moving, times] = [timesIn(slots), timesOf(this.document, channel)];
      for (let i = 1; i < times.length; i++) {
        const room = Math.max(0, times[i] - times[i - 1] - gap);
        if (moving.has(times[i]) && !moving.has(times[i - 1])) back = Math.min(back, room);
        if (moving.has(times[i - 1]) && !moving.has(times[i])) on = Math.min(on, room);
      }
    }
    return [-back, on];
  }

  slid(seconds: number): Retimed {
    return seconds === 0 ? this : this.#retimed((time) => time + seconds, 1);
  }

  /** Spread out from `pivot`. Undefined if a key would meet or pass another of its channel. */
  scaled(pivot: number, factor: number): Retimed | undefined {
    if (factor === 1) return this;
    const rate = rateOf(this.document) ?? DEFAULT_RATE;
    const exact = (time: number): number => pivot + (time - pivot) * factor;
    const map = this.#suitsFrames(rate, factor) ? (time: number) => snap(exact(time), 1 / rate) : exact;
    const keepsOrder = this.groups.every(({ channel, slots }) => {
      const moving = timesIn(slots);
      const times = [...new Set(timesOf(this.document, channel))].map((time) =>
        moving.has(time) ? map(time) : time,
      );
      return times.every((time, i) => i === 0 || time - times[i - 1] > 1e-9);
    });
    return factor > 0 && keepsOrder ? this.#retimed(map, factor) : undefined;
  }

  /** Changes the keys' settings. A channel that shares one with a channel that is not picked gets its own track. */
  changed(change: (key: Key) => Key): Doc {
    const isWhole = this.#coversSharedKeys();
    return this.groups.reduce((document, { channel, slots }) => {
      const own = isWhole ? { document, channel } : isolated(document, this.#find(document, channel), slots);
      const { owner, field } = own.channel;
      return changeKeys(own.document, owner, slots, (key) => (field in key ? change(key) : key)).document;
    }, this.document);
  }

  deleted(): Doc {
    return this.groups.reduce(
      (document, { channel, slots }) => deleteKeys(document, channel, slots),
      this.document,
    );
  }

  /** The channel as it is in a later version, where it may have become a track. */
  #find(document: Doc, channel: Channel): Channel {
    const found = channelsOf(document, this.collection).find(({ name }) => name === channel.name);
    return found && found.owner !== ROOT ? found : channel;
  }

  #coversSharedKeys(): boolean {
    const clock = new Clock(this.document, ROOT);
    const all = keyedAmong(channelsOf(this.document, this.collection), this.document);
    return keysOf(this.document, ROOT).every((key) => {
      const givers = all.filter(({ owner, field }) => owner === ROOT && field in key);
      return new Set(givers.map(({ name }) => this.picks.get(name)?.has(clock.slot(key)) ?? false)).size < 2;
    });
  }

  /** Keys with tangents were fitted to a motion, which rounding their times would change. */
  #suitsFrames(rate: number, factor: number): boolean {
    const times = pickedTimes(this.picks);
    const isRoomy = (time: number, i: number): boolean =>
      i === 0 || (time - times[i - 1]) * Math.min(1, factor) * rate >= LEAST_FRAMES_TO_SNAP;
    const hasTangents = this.groups.some(({ channel, slots }) =>
      takeKeys(this.document, channel, slots).parts.some((key) => "in" in key || "out" in key),
    );
    return !hasTangents && times.every((time, i) => wholeFrame(time, rate) !== undefined && isRoomy(time, i));
  }

  #retimed(map: (time: number) => number, factor: number): Retimed {
    let { document } = this;
    const picks: Picks = new Map();
    const moved = this.groups.map(({ channel, slots }) => {
      const clock = new Clock(document, channel.owner);
      const move = (key: Key): Key => slowed(clock.moved(key, map(clock.time(key))), factor);
      const taken = takeKeys(document, channel, withTwins(slots));
      document = taken.document;
      const chosen = taken.parts.filter((key) => slots.has(clock.slot(key)));
      picks.set(channel.name, new Set(chosen.map((key) => clock.slot(move(key)))));
      return { channel, parts: taken.parts.map(move) };
    });
    for (const { channel, parts } of moved) document = putKeys(document, channel, parts);
    return {
      document: factor !== 1 && this.#isEverything() ? withPeriods(document, factor) : document,
      picks,
    };
  }

  #isEverything(): boolean {
    const all = keyedAmong(channelsOf(this.document, this.collection), this.document);
    return all.every(
      (channel) => this.picks.get(channel.name)?.size === timesOf(this.document, channel).length,
    );
  }
}

/** Tangents are per second, so they flatten as time stretches. */
function slowed(key: Key, factor: number): Key {
  const scaled = (slopes: unknown): unknown =>
    slopes === undefined
      ? undefined
      : shaped(
          rowOf(slopes).map((slope) => tidy(slope / factor)),
          slopes,
        );
  return factor === 1 ? key : assigned(key, { in: scaled(key.in), out: scaled(key.out) });
}

function withPeriods(document: Doc, factor: number): Doc {
  return ownersOf(document).reduce((result, owner) => {
    const { period } = owner === ROOT ? document : (document[owner] as Doc);
    return typeof period === "number" ? withFields(result, owner, { period: tidy(period * factor) }) : result;
  }, document);
}

/** Adds an amount to one component of some keys. */
export function raiseKeys(
  document: Doc,
  channel: Channel,
  slots: Set<Slot>,
  component: number,
  amount: number,
): Doc {
  const { owner, field, limits } = channel;
  if (amount === 0) return document;
  return changeKeys(document, owner, slots, (key) => {
    if (!(field in key)) return key;
    const number = clamp(tidy(rowOf(key[field])[component] + amount), ...limits);
    return { ...key, [field]: withComponent(key[field], component, number) };
  }).document;
}

/** The same motion at another frame rate. A key stays in frames if it is on one of the new frames. */
export function withRate(document: Doc, fps: number | string): Doc {
  const rate = rateOf({ fps }) ?? DEFAULT_RATE;
  return ownersOf(document).reduce<Doc>(
    (result, owner) => {
      const clock = new Clock(document, owner);
      const hasOwnRate = owner !== ROOT && (document[owner] as Doc).fps !== undefined;
      if (hasOwnRate || keysOf(document, owner).every((key) => key.frame === undefined)) return result;
      const keys = keysOf(document, owner).map((key) => {
        const frame = wholeFrame(clock.time(key), rate);
        return assigned(key, { frame, time: frame === undefined ? clock.time(key) : undefined });
      });
      return withFields(result, owner, { keys });
    },
    { ...document, fps },
  );
}
