export type Extrapolation = "hold" | "linear" | "loop" | "loop-offset" | "ping-pong";

export interface Span {
  start: number;
  end: number;
  before: Extrapolation;
  after: Extrapolation;
}

/** Any time, in terms of the span. */
export type Place =
  /** `laps` times the change over the whole span is to be added. */
  | { time: number; laps: number }
  /** The edge's velocity goes on for `beyond` seconds, which is negative before the start. */
  | { edge: "start" | "end"; beyond: number };

export function resolve({ start, end, before, after }: Span, time: number): Place {
  if (time >= start && time <= end) return { time, laps: 0 };
  const early = time < start;
  const mode = early ? before : after;
  if (mode === "hold" || mode === "linear" || start === end) {
    return { edge: early ? "start" : "end", beyond: mode === "linear" ? time - (early ? start : end) : 0 };
  }

  const period = end - start;
  let phase = (time - start) % period;
  if (phase < 0) phase += period;
  // A time that is meant to fall on the seam must not miss it by a rounding error.
  const rounding = 2 * Number.EPSILON * Math.max(Math.abs(time), Math.abs(start));
  if (phase <= rounding || period - phase <= rounding) phase = 0;
  const laps = Math.round((time - start - phase) / period);

  if (mode === "ping-pong" && laps % 2 !== 0) return { time: Math.max(start, end - phase), laps: 0 };
  return { time: Math.min(end, start + phase), laps: mode === "loop-offset" ? laps : 0 };
}
