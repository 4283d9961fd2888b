// The scene is drawn in glTF's axes. A camera's keys and its set are in the camera's own space.

import { Matrix4, Vector3 } from "three";
import { type Doc, rowOf } from "../model/document";

const METRES_PER_CENTIMETRE = 0.01;

/** Where each space's X, Y and Z point in the scene. */
const AXES: Record<string, number[][]> = {
  blender: [
    [1, 0, 0],
    [0, 0, -1],
    [0, 1, 0],
  ],
  "opencv-z-up": [
    [1, 0, 0],
    [0, 0, -1],
    [0, 1, 0],
  ],
  "opencv-y-down": [
    [1, 0, 0],
    [0, -1, 0],
    [0, 0, -1],
  ],
  unity: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, -1],
  ],
  unreal: [
    [0, 0, -METRES_PER_CENTIMETRE],
    [METRES_PER_CENTIMETRE, 0, 0],
    [0, METRES_PER_CENTIMETRE, 0],
  ],
};

export function toScene(document: Doc | undefined): Matrix4 {
  const axes = AXES[String(document?.space)]?.map((axis) => new Vector3().fromArray(axis));
  return axes ? new Matrix4().makeBasis(axes[0], axes[1], axes[2]) : new Matrix4();
}

/** One number is shown as Y, and two as X and Y. Of three or more, the first three are X, Y and Z. */
export function pointOf(value: unknown): Vector3 {
  const row = rowOf(value);
  return row.length === 1 ? new Vector3(0, row[0], 0) : new Vector3(row[0], row[1], row[2] ?? 0);
}

/** The reverse of pointOf. Components that the scene does not show stay as they are in `old`. */
export function rowAt(point: Vector3, old: number[]): number[] {
  return old.length === 1 ? [point.y] : old.map((part, c) => (c < 3 ? point.getComponent(c) : part));
}
