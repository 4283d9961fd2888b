// A model or a Gaussian splat that is drawn behind the move. The code for each is fetched when it is first needed.

import {
  type Box3,
  type Camera,
  Euler,
  MathUtils,
  Matrix4,
  type Object3D,
  type Scene,
  type WebGLRenderer,
} from "three";
import type { Placement, Shelved } from "./shelf";

/** The two cameras that look at the scene. */
export type View = "orbit" | "lens";

export interface Backdrop {
  readonly object: Object3D;
  /** Where most of it is, in the file's own axes. */
  readonly bounds: Box3;
  /** The names of its animations. */
  readonly clips: string[];
  /** What plays unless the user chooses, as for `Placement.clip`. */
  readonly usualClip: string;
  /** What the file has that is not drawn. */
  readonly omissions: string[];
  /** `changed` is called when it must be drawn again. */
  attach(renderer: WebGLRenderer, scene: Scene, changed: () => void): void;
  pose(placement: Placement, time: number): void;
  /** Comes before each drawing, which is only exact if `settle` came first. */
  prepare(view: View, camera: Camera): void;
  settle(view: View, camera: Camera): Promise<void>;
  dispose(): void;
}

const SPLAT_ENDINGS = /\.(ply|spz|splat|ksplat|sog)$/i;
/** The turn about X that brings each axis up, in degrees. */
const TILTS: Record<Placement["up"], number> = { y: 0, "-y": 180, z: -90, "-z": 90 };

export function kindOf(name: string): Shelved["kind"] | undefined {
  if (SPLAT_ENDINGS.test(name)) return "splat";
  return /\.(glb|gltf)$/i.test(name) ? "model" : undefined;
}

/** From the file's axes to the scene's. */
export function matrixOf({ up, rotation, position, scale }: Placement): Matrix4 {
  const [x, y, z] = rotation.map(MathUtils.degToRad);
  return new Matrix4()
    .makeTranslation(...position)
    .multiply(new Matrix4().makeRotationFromEuler(new Euler(x, y, z, "YXZ")))
    .multiply(new Matrix4().makeRotationX(MathUtils.degToRad(TILTS[up])))
    .multiply(new Matrix4().makeScale(scale, scale, scale));
}

export const boundsOf = ({ bounds }: Backdrop, placement: Placement): Box3 =>
  bounds.clone().applyMatrix4(matrixOf(placement));

let allowsWorkers = false;

/** The decoders start workers from blobs of their own code. No other address may become a script. */
function allowWorkers(): void {
  if (allowsWorkers) return;
  allowsWorkers = true;
  const { trustedTypes } = globalThis as {
    trustedTypes?: { createPolicy(name: string, rules: object): void };
  };
  trustedTypes?.createPolicy("default", {
    createScriptURL: (url: string) => (url.startsWith(`blob:${location.origin}/`) ? url : null),
  });
}

export async function loadBackdrop(
  { name, kind }: Pick<Shelved, "name" | "kind">,
  file: Blob,
): Promise<Backdrop> {
  allowWorkers();
  const { load } = await (kind === "splat" ? import("./splat") : import("./model"));
  return load(file, name);
}
