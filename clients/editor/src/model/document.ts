// Tracks and cameras as the editor handles them: by field name, and never changed in place.

export type MotionCollection = "tracks" | "cameras";
export type Value = number | number[];

export interface Key {
  time?: number;
  frame?: number;
  cut?: boolean;
  [field: string]: unknown;
}

export interface Doc {
  keys?: Key[];
  [field: string]: unknown;
}

/** What holds a list of keys: the document itself, or the camera's channel of this name. */
export type Owner = string;
export const ROOT: Owner = "";

/** Identifies a key within its owner: its time, followed by " cut" for the second key of a cut. */
export type Slot = string;

/** The frames per second of a document that has no fps. The server's exports assume the same. */
export const DEFAULT_RATE = 24;
export const DEFAULT_ASPECT = 16 / 9;
/** Times closer than this many seconds are one. */
export const INSTANT = 1e-9;
const NTSC_RATES = [24, 30, 60];

export function isNested(value: unknown): value is Doc {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function ownerIn(document: Doc, owner: Owner): Doc {
  const found = owner === ROOT ? document : document[owner];
  return isNested(found) ? found : {};
}

export function keysOf(document: Doc, owner: Owner): Key[] {
  return ownerIn(document, owner).keys ?? [];
}

/** Frames per second, if the document says. */
export function rateOf(document: Doc, owner: Owner = ROOT): number | undefined {
  const fps = ownerIn(document, owner).fps ?? document.fps;
  if (fps === undefined) return undefined;
  const [frames, seconds = 1] = String(fps).split("/").map(Number);
  const ntsc = NTSC_RATES.map((rate) => (rate * 1000) / 1001).find(
    (rate) => Math.abs(rate - frames / seconds) < 1e-3,
  );
  return ntsc ?? frames / seconds;
}

/** The frame that a time is on, apart from rounding error. */
export function wholeFrame(time: number, rate: number): number | undefined {
  const frame = Math.round(time * rate) + 0;
  return Math.abs(time * rate - frame) <= 1e-9 + 1e-14 * Math.abs(frame) ? frame : undefined;
}

/** Reads the times and slots of one owner's keys. */
export class Clock {
  readonly rate: number | undefined;

  constructor(document: Doc, owner: Owner) {
    this.rate = rateOf(document, owner);
  }

  time(key: Key): number {
    return key.time ?? (key.frame ?? 0) / (this.rate ?? 1);
  }

  slot(key: Key): Slot {
    return `${this.time(key)}${key.cut ? " cut" : ""}`;
  }

  /** The key at another time, still given in frames if it was. A time on a frame always gets the same bits. */
  moved(key: Key, time: number): Key {
    const rate = this.rate ?? DEFAULT_RATE;
    const frame = wholeFrame(time, rate);
    if (key.frame !== undefined) return { ...key, frame: frame ?? tidy(time * rate) };
    return { ...key, time: frame === undefined ? tidy(time) : frame / rate };
  }

  sorted(keys: Iterable<Key>): Key[] {
    return [...keys].sort((a, b) => this.time(a) - this.time(b) || Number(!!a.cut) - Number(!!b.cut));
  }

  /** The index of the first key at or after a time. */
  search(keys: Key[], time: number): number {
    let [low, high] = [0, keys.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.time(keys[middle]) < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** A copy with some fields set, and those that are undefined removed. */
export function assigned<T extends object>(object: T, fields: Record<string, unknown>): T {
  return Object.fromEntries(
    Object.entries({ ...object, ...fields }).filter(([, value]) => value !== undefined),
  ) as T;
}

export function withFields(document: Doc, owner: Owner, fields: Record<string, unknown>): Doc {
  if (owner === ROOT) return assigned(document, fields);
  return { ...document, [owner]: assigned(ownerIn(document, owner), fields) };
}

export function withKeys(document: Doc, owner: Owner, keys: Key[]): Doc {
  return withFields(document, owner, { keys: keys.length > 0 ? keys : undefined });
}

export function rowOf(value: unknown): number[] {
  return [value as Value].flat();
}

/** A row in the shape of `like`: a plain number if that is one. */
export function shaped(row: number[], like: unknown): Value {
  return typeof like === "number" ? row[0] : row;
}

/** Drops the rounding error of a sum, so that 0.1 + 0.2 is stored as 0.3. */
export function tidy(number: number): number {
  return Number(number.toPrecision(15));
}

/** Seven digits, which is all that a sampled value needs as a key. */
export function rounded(value: unknown): Value {
  return shaped(
    rowOf(value).map((part) => Number(part.toPrecision(7))),
    value,
  );
}

export function snap(number: number, step: number): number {
  return tidy(Math.round(number / step) * step);
}

/** The largest power of ten that is at most `size`. */
export function decimalStep(size: number): number {
  return 10 ** Math.floor(Math.log10(size));
}

/** The smallest of 1, 2, 5, 10, 20 ... and their tenths that is at least `size`. */
export function roundStep(size: number): number {
  return [1, 2, 5, 10].map((n) => n * decimalStep(size)).find((step) => step >= size) ?? size;
}

export function clamp(number: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, number));
}
