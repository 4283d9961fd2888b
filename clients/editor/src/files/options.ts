// The parameters of import and export, as controls. One is shown when a message of the server says to set it.

import { KeyrailError } from "@keyrail/client";
import { labelled } from "../ui/dialogs";
import { html } from "../ui/dom";
import { plainError, withoutAdvice } from "../ui/wording";

export type Values = Record<string, string>;
/** A label, and either the choices by value or an example of what to type. */
type Control = [label: string, entry: string | Record<string, string>];

const EULER_ORDERS = {
  xyz: "XYZ (Blender, Maya)",
  zxy: "ZXY (Nuke)",
  xzy: "XZY",
  yxz: "YXZ",
  yzx: "YZX",
  zyx: "ZYX (three.js's XYZ)",
};
const SPACE: Control = [
  "Axes",
  {
    gltf: "Y up (glTF, Maya, three.js)",
    blender: "Z up (Blender)",
    unity: "Unity",
    unreal: "Unreal",
    "opencv-y-down": "OpenCV camera, Y down (COLMAP)",
    "opencv-z-up": "OpenCV camera, Z up (ROS)",
    opencv: "OpenCV camera, Y up",
  },
];

export const IMPORT_CONTROLS: Record<string, Control> = {
  fps: ["Frame rate", "such as 24 or 29.97"],
  space: SPACE,
  euler_order: ["Rotation order", EULER_ORDERS],
  angle_unit: ["Angles in", { degrees: "Degrees", radians: "Radians" }],
  invert: ["Poses go from", { false: "Camera to world", true: "World to camera" }],
  lens: [
    "Last column",
    {
      fov: "Vertical field of view",
      horizontal_fov: "Horizontal field of view",
      focal_length: "Focal length",
    },
  ],
  lens_units: ["Lens lengths in", { tenths: "Tenths of a scene unit", mm: "Millimetres" }],
  aspect: ["Width over height", "such as 1.778"],
  sensor_width: ["Sensor width", "millimetres"],
  sensor_height: ["Sensor height", "millimetres"],
  sensor_fit: ["Sensor fit", { vertical: "Vertical", horizontal: "Horizontal", auto: "Auto, as in Blender" }],
  time_column: ["Column of times", "a heading, a number from 1, or none"],
  time_unit: [
    "Times in",
    {
      s: "Seconds",
      frames: "Frames",
      ms: "Milliseconds",
      us: "Microseconds",
      ns: "Nanoseconds",
      days: "Days",
    },
  ],
  repeats: ["Of rows at one time, keep", { first: "The first", last: "The last", mean: "Their mean" }],
  kind: ["Read as", { camera: "A camera", rotation: "A rotation", value: "Plain numbers" }],
  columns: ["Headings", "such as time,x,y,z"],
  value_columns: ["Columns to read", "headings or numbers, with commas"],
  unwrap: ["Angles turn", { true: "The short way", false: "As written" }],
  decimal: ["Decimal mark", { point: "Point", comma: "Comma" }],
  separator: [
    "Between cells",
    { comma: "Comma", semicolon: "Semicolon", tab: "Tab", pipe: "Pipe", space: "Spaces" },
  ],
  format: ["Kind of table", { csv: "CSV", chan: "Nuke channel", tum: "TUM", kitti: "KITTI" }],
  set: ["Meshes", { true: "Import them as a set", false: "Leave them out" }],
};

export const EXPORT_CONTROLS: Record<string, Control> = {
  fps: IMPORT_CONTROLS.fps,
  width: ["Width", "pixels; unset, it follows the height"],
  height: ["Height", "pixels; unset, 1080 or as imported"],
  count: ["Frames", "how many, spread evenly"],
  from: ["From", "seconds"],
  to: ["To", "seconds; past the end, a loop repeats"],
  start: ["File starts at", "seconds; 0 plays at once"],
  origin: ["Origin", "x,y,z of a point near the move"],
  interpolation: ["Keys", { keep: "Curved, with tangents", linear: "Straight, for Blender" }],
  space: SPACE,
};

/** A list of controls that grows as messages call for them. */
export class Options {
  readonly element = html("div", { class: "form" });
  readonly #inputs = new Map<string, HTMLInputElement | HTMLSelectElement>();

  constructor(private readonly controls: Record<string, Control>) {}

  get count(): number {
    return this.#inputs.size;
  }

  get values(): Values {
    const all = [...this.#inputs].map(([name, input]) => [name, input.value.trim()]);
    return Object.fromEntries(all.filter(([, value]) => value !== ""));
  }

  clear(): void {
    this.#inputs.clear();
    this.element.replaceChildren();
  }

  show(name: string, value = ""): void {
    if (this.#inputs.has(name) || !Object.hasOwn(this.controls, name)) return;
    const [label, entry] = this.controls[name];
    const choices = Object.entries({ "": "Automatic", ...(typeof entry === "string" ? {} : entry) });
    const input =
      typeof entry === "string"
        ? html("input", { placeholder: entry })
        : html("select", {}, ...choices.map(([choice, text]) => html("option", { value: choice }, text)));
    input.value = value;
    this.#inputs.set(name, input);
    this.element.append(labelled(label, input));
  }

  /** Gives a message without its advice, and shows the controls that the advice named. */
  explain(message: string): string {
    const { text, advised } = withoutAdvice(message, Object.keys(this.controls));
    for (const name of advised) this.show(name);
    return text;
  }

  /** The same for a refusal. `isCurable` says whether a control could settle it. */
  explainError(error: unknown): { text: string; isCurable: boolean } {
    if (!(error instanceof KeyrailError)) return { text: plainError(error), isCurable: false };
    const { detail, parameter = "", code } = error.problem;
    const { advised } = withoutAdvice(detail, Object.keys(this.controls));
    const isNamed = Object.hasOwn(this.controls, parameter) && code !== "unknown_format";
    if (isNamed) this.show(parameter);
    const isCurable = isNamed || advised.length > 0;
    return { text: isCurable ? this.explain(detail) : plainError(error), isCurable };
  }
}
