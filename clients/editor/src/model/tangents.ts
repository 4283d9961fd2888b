// Tangent handles: where they are, and what dragging one does to its key.

import { type Channel, isCubic, isWeighted, schemeOf } from "./channels";
import {
  assigned,
  Clock,
  clamp,
  type Doc,
  type Key,
  keysOf,
  ownerIn,
  rowOf,
  type Slot,
  shaped,
} from "./document";
import { withComponent } from "./edits";

export type Side = "in" | "out";

/** One side of a key, where the segment is a cubic. */
export interface Arm {
  key: Key;
  slot: Slot;
  time: number;
  side: Side;
  scheme: string;
  /** The segment's length in seconds, negative on the way in. */
  reach: number;
  /** The share of `reach` at which the handle stands. */
  weight: number;
}

export interface Handle extends Arm {
  /** Value units per second, for each component. */
  slopes: number[];
}

const DEFAULT_WEIGHT = 1 / 3;
const LEAST_WEIGHT = 0.02;
/** The share of a segment over which its slope is measured. */
const PROBE = 1e-5;

const rounded = (number: number): number => Number(number.toPrecision(4));

export function armsOf(document: Doc, { owner, field }: Channel, slots: Set<Slot>): Arm[] {
  const clock = new Clock(document, owner);
  const keys = keysOf(document, owner).filter((key) => field in key);
  return [...slots].flatMap((slot) => {
    const time = Number.parseFloat(slot);
    const first = clock.search(keys, time);
    const index = [first, first + 1].find((i) => keys[i] && clock.slot(keys[i]) === slot);
    if (index === undefined) return [];
    return (["in", "out"] as const).flatMap((side) => {
      const [key, neighbour] = [keys[index], keys[side === "in" ? index - 1 : index + 1]];
      if (!neighbour || (side === "in" ? key : neighbour).cut) return [];
      const scheme = schemeOf(ownerIn(document, owner), side === "in" ? neighbour : key);
      const given = isWeighted(scheme) ? (key[`${side}_weight`] as number | undefined) : undefined;
      const weight = clamp(given ?? DEFAULT_WEIGHT, LEAST_WEIGHT, 1);
      return isCubic(scheme)
        ? [{ key, slot, time, side, scheme, weight, reach: clock.time(neighbour) - time }]
        : [];
    });
  });
}

/** Two times for each arm, just inside its segment. The server's values there give the slope that it chose. */
export function probeTimes(arms: Arm[]): number[] {
  return arms.flatMap(({ time, reach }) => [time + reach * PROBE, time + 2 * reach * PROBE]);
}

export function measuredSlopes(arms: Arm[], values: unknown[]): Map<string, number[]> {
  return new Map(
    arms.map(({ slot, side, reach }, i) => {
      const [near, far] = [rowOf(values[2 * i]), rowOf(values[2 * i + 1])];
      return [`${slot} ${side}`, far.map((part, c) => (part - near[c]) / (reach * PROBE))];
    }),
  );
}

function givenSlopes({ key, side, scheme, reach, weight }: Arm): number[] | undefined {
  const offsets = scheme === "bezier" ? key[`${side}_handle`] : undefined;
  if (offsets === undefined) return key[side] === undefined ? undefined : rowOf(key[side]);
  const seconds = reach * Math.max(weight, (key[`${side}_weight`] as number | undefined) ?? 0);
  return rowOf(offsets).map((offset) => offset / seconds);
}

export function handlesOf(arms: Arm[], measured: Map<string, number[]> | undefined): Handle[] {
  return arms.flatMap((arm) => {
    const slopes = givenSlopes(arm) ?? measured?.get(`${arm.slot} ${arm.side}`);
    return slopes ? [{ ...arm, slopes }] : [];
  });
}

function fieldsOf({ side, scheme, reach, weight, slopes }: Handle, like: unknown): Record<string, unknown> {
  const isBezier = scheme === "bezier";
  const row = slopes.map((slope) => rounded(isBezier ? slope * reach * weight : slope));
  return {
    [isBezier ? `${side}_handle` : side]: shaped(row, like),
    ...(isWeighted(scheme) && weight !== DEFAULT_WEIGHT ? { [`${side}_weight`]: rounded(weight) } : {}),
  };
}

export interface Pull {
  /** From the key to the pointer. */
  seconds: number;
  amount: number;
  component: number;
  /** "aligned" gives the other handle the same slope, and "broken" holds it where it is. */
  link: "aligned" | "broken";
}

/** Whether two handles form one line, so that dragging one should turn both. */
export function areAligned(a: Handle, b: Handle, component: number): boolean {
  const [first, second] = [a.slopes[component], b.slopes[component]];
  const scale = Math.max(...[...a.slopes, ...b.slopes].map(Math.abs));
  return Math.abs(first - second) <= 0.01 * scale + 1e-3;
}

export function pulledKey(field: string, handle: Handle, other: Handle | undefined, pull: Pull): Key {
  const share = Math.max(LEAST_WEIGHT, pull.seconds / handle.reach);
  const slope = pull.amount / (share * handle.reach);
  const turned = (old: Handle): Handle => ({
    ...old,
    slopes: rowOf(withComponent(old.slopes, pull.component, slope)),
  });
  const weight = isWeighted(handle.scheme) ? Math.min(share, 1) : handle.weight;
  const like = handle.key[field];
  return assigned(handle.key, {
    ...fieldsOf({ ...turned(handle), weight }, like),
    ...(other && fieldsOf(pull.link === "aligned" ? turned(other) : other, like)),
  });
}
