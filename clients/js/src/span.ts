export type Extrapolation = "hold" | "linear" | "loop" | "loop-offset" | "ping-pong";

export interface Span {
  start: number;
  end: number;
  before: Extrapolation;
  after: Extrapolation;
}

/** How to get the value at any time from the values inside the span. */
export type Place =
  /** Read the value at `time`, and add `laps` times the change from the start to the end. */
  | { time: number; laps: number }
  /** Continue from that end at its velocity for `beyond` seconds, which is negative before the start. */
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
