import { roundStep, tidy } from "../model/document";
import type { Range } from "../model/drafts";

/** Maps a range of numbers onto a range of pixels, either way up. */
export class Scale {
  constructor(
    readonly range: Range,
    readonly first: number,
    readonly last: number,
  ) {}

  /** Units per pixel; negative if the pixels run the other way. */
  get unit(): number {
    return (this.range.to - this.range.from || 1) / (this.last - this.first || 1);
  }

  pixel(number: number): number {
    return this.first + (number - this.range.from) / this.unit;
  }

  number(pixel: number): number {
    return this.range.from + (pixel - this.first) * this.unit;
  }

  /** Round numbers that are at least `spacing` pixels apart. */
  ticks(spacing: number): number[] {
    const step = roundStep(Math.abs(this.unit) * spacing);
    const first = Math.ceil(this.range.from / step);
    const count = Math.max(0, Math.floor(this.range.to / step) - first + 1);
    return Array.from({ length: count }, (_, i) => tidy((first + i) * step));
  }
}

/** Zooming stops while doubles can still tell the pixels apart. */
const LEAST_RELATIVE_WIDTH = 1e-9;
const LEAST_WIDTH = 1e-6;
const GREATEST_WIDTH = 1e15;

export function zoomed(range: Range, centre: number, factor: number): Range {
  const width = (range.to - range.from) * factor;
  const least = Math.max(LEAST_WIDTH, Math.abs(centre) * LEAST_RELATIVE_WIDTH);
  if (factor < 1 ? width < least : width > GREATEST_WIDTH) return range;
  return { from: centre + (range.from - centre) * factor, to: centre + (range.to - centre) * factor };
}

export function shifted({ from, to }: Range, by: number): Range {
  return { from: from + by, to: to + by };
}

/** The range of some numbers, with a share of it to spare on each side. */
export function rangeOf(numbers: Iterable<number>, spare: number): Range {
  let [from, to] = [Infinity, -Infinity];
  for (const number of numbers) [from, to] = [Math.min(from, number), Math.max(to, number)];
  if (from > to) return { from: -1, to: 1 };
  const size = Math.max(Math.abs(from), Math.abs(to));
  const isFlat = to - from <= size * LEAST_RELATIVE_WIDTH;
  const margin = isFlat ? Math.max(1, size * spare) : (to - from) * spare;
  return { from: from - margin, to: to + margin };
}
