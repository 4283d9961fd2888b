// The graph's SVG, from data that is already at hand.

import type { Channel } from "../model/channels";
import { type Clock, clamp, type Key, rowOf, type Slot } from "../model/document";
import type { Range } from "../model/drafts";
import type { Handle } from "../model/tangents";
import { diamond, svg } from "../ui/dom";
import type { Point, Targets } from "../ui/drag";
import type { Scale } from "../ui/scale";
import type { Curve } from "./curves";

export const RULER_HEIGHT = 22;
const COLOURS = 6;
/** Browsers drop a path whose coordinates are huge. */
const FAR_PIXELS = 1e5;
/** Keys closer than this on average are drawn small. */
const CROWDED_PIXELS = 14;

export interface Frame {
  x: Scale;
  y: Scale;
  /** The components that are drawn. */
  components: number[];
  /** How many the channel has. */
  dimension: number;
}

export interface KeyMark extends Point {
  slot: Slot;
  time: number;
  component: number;
  /** The number that is drawn, which is `sign` times the key's. */
  number: number;
  sign: number;
}

export type Target = { key: KeyMark } | { handle: Handle; component: number; number: number };

export function colourClass(component: number, dimension: number): string {
  return dimension === 1 ? "only" : `c${component % COLOURS}`;
}

const coordinate = (pixel: number): string => clamp(pixel, -FAR_PIXELS, FAR_PIXELS).toFixed(1);

function label(number: number): string {
  return number !== 0 && (Math.abs(number) >= 1e9 || Math.abs(number) < 1e-5)
    ? number.toExponential()
    : String(number);
}

export function timeGrid(x: Scale, span: Range, height: number): SVGElement[] {
  const lines = x.ticks(72).map((time) => `M${Math.round(x.pixel(time)) + 0.5} ${RULER_HEIGHT}V${height}`);
  const [start, end] = [span.from, span.to].map((time) => clamp(x.pixel(time), x.first, x.last));
  return [
    svg("rect", { class: "span", x: start, width: end - start, height }),
    svg("path", { class: "grid", d: lines.join("") }),
  ];
}

export function valueGrid(y: Scale, width: number): SVGElement[] {
  const values = y.ticks(36);
  return [
    svg("path", {
      class: "grid",
      d: values.map((value) => `M0 ${Math.round(y.pixel(value)) + 0.5}H${width}`).join(""),
    }),
    ...values.map((value) => svg("text", { x: 6, y: y.pixel(value) - 4 }, label(value))),
  ];
}

export function ruler(x: Scale, width: number): SVGElement[] {
  return [
    svg("rect", { class: "ruler", width, height: RULER_HEIGHT }),
    ...x
      .ticks(72)
      .map((time) => svg("text", { class: "middle", x: x.pixel(time), y: 14 }, `${label(time)} s`)),
  ];
}

export function lines({ x, y, components, dimension }: Frame, curve: Curve, kind: string): SVGElement[] {
  const xs = curve.time.map((time) => coordinate(x.pixel(time)));
  return components
    .filter((c) => c < curve.rows[0]?.length)
    .map((c) => {
      const d = `M${curve.rows.map((row, i) => `${xs[i]} ${coordinate(y.pixel(row[c]))}`).join("L")}`;
      return svg("path", { class: `${kind} ${colourClass(c, dimension)}`, d });
    });
}

export function velocityLabels(y: Scale, width: number): SVGElement[] {
  return y
    .ticks(48)
    .map((rate) => svg("text", { class: "end", x: width - 6, y: y.pixel(rate) + 4 }, `${label(rate)}/s`));
}

/** A quaternion and its negative are one rotation, so a key is drawn as whichever the curve goes through. */
function signOf(row: number[], time: number, { time: times, rows }: Curve): number {
  const share = (time - times[0]) / (times[times.length - 1] - times[0]);
  const nearest = rows[clamp(Math.ceil(share * (rows.length - 1)), 0, rows.length - 1)];
  return row.reduce((sum, part, c) => sum + part * nearest[c], 0) < 0 ? -1 : 1;
}

export function keyMarks(frame: Frame, channel: Channel, keys: Key[], clock: Clock, curve: Curve): KeyMark[] {
  return keys.flatMap((key) => {
    const [row, time] = [rowOf(key[channel.field]), clock.time(key)];
    const sign = channel.isQuaternion ? signOf(row, time, curve) / Math.hypot(...row) : 1;
    // The frame is that of the latest curve, which lags when the values change their size.
    const components = frame.components.filter((component) => component < row.length);
    return components.map((component) => {
      const number = sign * row[component];
      return {
        slot: clock.slot(key),
        time,
        component,
        number,
        sign,
        x: frame.x.pixel(time),
        y: frame.y.pixel(number),
      };
    });
  });
}

export function keyDots(
  frame: Frame,
  marks: KeyMark[],
  selection: Set<Slot>,
  targets: Targets<Target>,
): SVGElement[] {
  const isCrowded = (marks.length / frame.components.length) * CROWDED_PIXELS > frame.x.last - frame.x.first;
  return marks.map((mark) => {
    const isSelected = selection.has(mark.slot);
    const r = isSelected ? 6 : isCrowded ? 3 : 5;
    const dot = svg("path", {
      class: `key ${colourClass(mark.component, frame.dimension)}${isSelected ? " selected" : ""}`,
      d: `M${coordinate(mark.x)} ${coordinate(mark.y)}${diamond(r)}`,
      "data-key": `${mark.slot}:${mark.component}`,
    });
    return targets.add(dot, { key: mark });
  });
}

export function handleDots(
  frame: Frame,
  field: string,
  handles: Handle[],
  targets: Targets<Target>,
): SVGElement[] {
  const { x, y } = frame;
  return handles.flatMap((handle) =>
    frame.components.flatMap((component) => {
      const number = rowOf(handle.key[field])[component];
      const seconds = handle.reach * handle.weight;
      const cx = coordinate(x.pixel(handle.time + seconds));
      const cy = coordinate(y.pixel(number + handle.slopes[component] * seconds));
      const colour = colourClass(component, frame.dimension);
      const name = `${handle.slot}:${component}:${handle.side}`;
      const dot = svg("circle", { class: `handle ${colour}`, cx, cy, r: 3.5, "data-handle": name });
      const d = `M${coordinate(x.pixel(handle.time))} ${coordinate(y.pixel(number))}L${cx} ${cy}`;
      return [svg("path", { class: "arm", d }), targets.add(dot, { handle, component, number })];
    }),
  );
}
