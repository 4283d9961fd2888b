// A Gaussian splat as a backdrop, drawn by Spark.

import { SparkRenderer, SplatMesh } from "@sparkjsdev/spark";
import { Box3, type Camera, Group, Scene, Vector3, type WebGLRenderer } from "three";
import { toastError } from "../ui/toast";
import { type Backdrop, matrixOf, type View } from "./backdrop";
import type { Placement } from "./shelf";

/** A capture has stray splats far away, so its bounds leave out this share at each end of each axis. */
const STRAY_SHARE = 0.1;
const MOST_SPLATS_MEASURED = 20_000;

function boundsOf(mesh: SplatMesh, count: number): Box3 {
  const axes: number[][] = [[], [], []];
  const stride = Math.ceil(count / MOST_SPLATS_MEASURED);
  mesh.forEachSplat((index, centre) => {
    if (index % stride !== 0 || !Number.isFinite(centre.lengthSq())) return;
    for (const [c, axis] of axes.entries()) axis.push(centre.getComponent(c));
  });
  for (const axis of axes) axis.sort((a, b) => a - b);
  const at = (share: number): Vector3 =>
    new Vector3().fromArray(axes.map((axis) => axis[Math.round(share * (axis.length - 1))] ?? 0));
  return new Box3(at(STRAY_SHARE), at(1 - STRAY_SHARE));
}

/** Splats are drawn from back to front, so each view has its own order, which a worker sorts. */
interface Sorter {
  spark: SparkRenderer;
  /** The camera and the placement that the latest sort was for. */
  sortedFor: string;
  sorting?: Promise<void>;
}

class Splat implements Backdrop {
  readonly object = new Group();
  readonly clips = [];
  readonly usualClip = "none";
  readonly omissions = [];
  readonly #source = new Scene();
  readonly #sorters = new Map<View, Sorter>();
  #changed = (): void => {};

  constructor(
    private readonly mesh: SplatMesh,
    readonly bounds: Box3,
  ) {
    this.#source.add(mesh);
  }

  attach(renderer: WebGLRenderer, _: Scene, changed: () => void): void {
    this.#changed = changed;
    for (const view of ["orbit", "lens"] as const) {
      // Captures are trained with their splats in order of depth.
      const spark = new SparkRenderer({ renderer, autoUpdate: false, enableLod: false, sortRadial: false });
      this.#sorters.set(view, { spark, sortedFor: "" });
      this.object.add(spark);
    }
  }

  pose(placement: Placement): void {
    matrixOf(placement).decompose(this.mesh.position, this.mesh.quaternion, this.mesh.scale);
    this.mesh.updateMatrixWorld();
  }

  prepare(view: View, camera: Camera): void {
    for (const [each, { spark }] of this.#sorters) spark.visible = each === view;
    if (!this.#sorters.get(view)?.sorting) this.#sort(view, camera)?.then(this.#changed, toastError);
  }

  async settle(view: View, camera: Camera): Promise<void> {
    await this.#sorters.get(view)?.sorting;
    await this.#sort(view, camera);
  }

  dispose(): void {
    for (const { spark } of this.#sorters.values()) spark.dispose();
    this.#sorters.clear();
    this.mesh.dispose();
  }

  /** Gives nothing if the order is right already. */
  #sort(view: View, camera: Camera): Promise<void> | undefined {
    const sorter = this.#sorters.get(view);
    camera.updateMatrixWorld();
    const wanted = String([camera.matrixWorld.elements, this.mesh.matrixWorld.elements]);
    if (!sorter || sorter.sortedFor === wanted) return undefined;
    sorter.sortedFor = wanted;
    sorter.sorting = sorter.spark
      .update({ scene: this.#source, camera })
      .catch((error) => {
        if (this.#sorters.has(view)) throw error;
      })
      .finally(() => {
        sorter.sorting = undefined;
      });
    return sorter.sorting;
  }
}

export async function load(file: Blob, fileName: string): Promise<Backdrop> {
  const unreadable = "It is not a Gaussian splat, or it is damaged. For a mesh, use a GLB.";
  // Without `extSplats`, positions are rounded to 16 bits, which is 3 cm at 50 m.
  const mesh = new SplatMesh({ stream: file.stream(), streamLength: file.size, fileName, extSplats: true });
  await mesh.initialized.catch((cause) => {
    throw new Error(unreadable, { cause });
  });
  const count = mesh.extSplats?.numSplats ?? 0;
  if (count === 0) throw new Error(unreadable);
  return new Splat(mesh, boundsOf(mesh, count));
}
