// Plays a `segments` reply with no server.

import {
  conjugate,
  fromRotationVector,
  multiply,
  normalise,
  type Quaternion,
  toRotationVector,
  type Vector3,
} from "./quaternion.js";
import { resolve, type Span } from "./span.js";
import type { BezierPath, CameraSegments, TrackSegments } from "./types.js";

type Row = readonly number[];
type Ends = Pick<Span, "before" | "after">;

/** Cubic Béziers that are linear in time. If the motion starts or ends with a jump, that segment has no duration. */
class Channel {
  readonly span: Span;
  readonly #times: Row;
  readonly #points: Row[][];

  constructor(path: BezierPath, { before, after }: Ends) {
    this.#times = path.time;
    this.#points = path.points.map((four) =>
      four.map((point) => (typeof point === "number" ? [point] : point)),
    );
    this.span = { start: path.time[0], end: path.time[path.time.length - 1], before, after };
  }

  valueAt(time: number): number[] {
    const place = resolve(this.span, checked(time));
    if ("edge" in place) {
      const { value, velocity } = this.#edge(place.edge);
      return value.map((part, c) => part + velocity[c] * place.beyond);
    }
    const value = this.#inside(place.time);
    if (place.laps === 0) return value;
    const [first, last] = [this.#edge("start").value, this.#edge("end").value];
    return value.map((part, c) => part + (last[c] - first[c]) * place.laps);
  }

  rotationAt(time: number): Quaternion {
    const place = resolve(this.span, checked(time));
    if ("edge" in place) {
      // The angular velocity of q / |q| is the vector part of 2 q' q* / |q|².
      const { value, velocity } = this.#edge(place.edge);
      const seconds = (2 * place.beyond) / Math.hypot(...value) ** 2;
      return normalise(multiply(fromRotationVector(multiply(velocity, conjugate(value)), seconds), value));
    }
    const rotation = this.#inside(place.time);
    if (place.laps === 0) return normalise(rotation);
    const lap = multiply(this.#edge("end").value, conjugate(this.#edge("start").value));
    return normalise(multiply(fromRotationVector(toRotationVector(lap), place.laps), rotation));
  }

  #inside(time: number): number[] {
    if (time >= this.span.end) return [...this.#edge("end").value];
    let segment = 0;
    for (let high = this.#points.length; high - segment > 1; ) {
      const middle = (segment + high) >>> 1;
      if (this.#times[middle] <= time) segment = middle;
      else high = middle;
    }
    const u = (time - this.#times[segment]) / (this.#times[segment + 1] - this.#times[segment]);
    const v = 1 - u;
    const [p0, p1, p2, p3] = this.#points[segment];
    return p0.map((first, c) => v * v * (v * first + 3 * u * p1[c]) + u * u * (3 * v * p2[c] + u * p3[c]));
  }

  #edge(edge: "start" | "end"): { value: Row; velocity: Row } {
    const segment = edge === "start" ? 0 : this.#points.length - 1;
    const duration = this.#times[segment + 1] - this.#times[segment];
    const [p0, p1, p2, p3] = this.#points[segment];
    const [from, to] = edge === "start" ? [p0, p1] : [p2, p3];
    return {
      value: edge === "start" ? p0 : p3,
      velocity: to.map((part, c) => (duration > 0 ? (3 * (part - from[c])) / duration : 0)),
    };
  }
}

function checked(time: number): number {
  if (!Number.isFinite(time))
    throw new RangeError(`The time must be a finite number of seconds, not ${time}.`);
  return time;
}

export class TrackPlayer {
  readonly start: number;
  readonly end: number;
  readonly #channel: Channel;

  constructor(readonly segments: TrackSegments) {
    if (!segments.value)
      throw new TypeError("These are not a track's segments. A camera needs CameraPlayer.");
    this.#channel = new Channel(segments.value, segments);
    ({ start: this.start, end: this.end } = this.#channel.span);
  }

  /** The value at any time in seconds, shaped like the track's keys. */
  at(time: number): number | number[] {
    if (this.segments.kind === "rotation") return this.#channel.rotationAt(time);
    const value = this.#channel.valueAt(time);
    return typeof this.segments.value.points[0][0] === "number" ? value[0] : value;
  }
}

export interface Pose {
  position: Vector3;
  rotation: Quaternion;
  /** Vertical, in degrees. It means nothing if there is an `orthoHeight`. */
  fov: number;
  // Each of these is present only if the camera has that channel.
  /** How far the frame slides right, in frame widths, and up, in frame heights. */
  shift?: [number, number];
  /** The height of an orthographic camera's picture, in the space's units. */
  orthoHeight?: number;
  fStop?: number;
  /** A camera with a target has this too. */
  focusDistance?: number;
}

/** The optional channels with one component: their names in a pose, and in the segments. */
const SCALAR_CHANNELS = [
  ["orthoHeight", "ortho_height"],
  ["fStop", "f_stop"],
  ["focusDistance", "focus_distance"],
] as const;

const DEFAULT_SENSOR = { width: 36, height: 24 };

export class CameraPlayer {
  readonly start: number;
  readonly end: number;
  readonly #position: Channel;
  readonly #rotation: Channel;
  readonly #fov: Channel;
  readonly #shift: Channel | undefined;
  readonly #scalars = new Map<(typeof SCALAR_CHANNELS)[number][0], Channel>();

  constructor(readonly segments: CameraSegments) {
    if (!segments.position)
      throw new TypeError("These are not a camera's segments. A track needs TrackPlayer.");
    this.#position = new Channel(segments.position, segments);
    this.#rotation = new Channel(segments.rotation, segments);
    this.#fov = new Channel(segments.fov, segments);
    this.#shift = segments.shift && new Channel(segments.shift, segments);
    for (const [name, member] of SCALAR_CHANNELS) {
      const path = segments[member];
      if (path) this.#scalars.set(name, new Channel(path, segments));
    }
    ({ start: this.start, end: this.end } = this.#position.span);
  }

  get isOrthographic(): boolean {
    return this.#scalars.has("orthoHeight");
  }

  /** The millimetres of sensor that the picture's height covers, whatever the sensor fit. */
  get filmHeight(): number {
    const { aspect, sensor_fit: fit, sensor_width: width = DEFAULT_SENSOR.width } = this.segments;
    if (fit === "horizontal") return width / aspect;
    if (fit === "auto") return width / Math.max(aspect, 1);
    return this.segments.sensor_height ?? DEFAULT_SENSOR.height;
  }

  /** The pose at any time in seconds, in the segments' space. */
  at(time: number): Pose {
    const pose: Pose = {
      position: this.#position.valueAt(time) as Vector3,
      rotation: this.#rotation.rotationAt(time),
      fov: this.#fov.valueAt(time)[0],
    };
    if (this.#shift) pose.shift = this.#shift.valueAt(time) as [number, number];
    for (const [name, channel] of this.#scalars) pose[name] = channel.valueAt(time)[0];
    return pose;
  }
}
