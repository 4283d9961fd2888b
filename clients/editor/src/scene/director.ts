// Keeps the world in step with what is open.

import { Box3, MathUtils, Matrix4, type Object3D, Vector3 } from "three";
import type { App } from "../app";
import { isDependent } from "../model/channels";
import { DEFAULT_ASPECT, ownerIn } from "../model/document";
import { changeDetector } from "../redraw";
import { Cast } from "./cast";
import { ball, dart, pathsOf, viewVolume } from "./figures";
import { Motion, type Path, type Pose } from "./motion";
import { toScene } from "./space";
import { blocksOf, type Extent, extentOf, floorOf, setOf, subjectAt } from "./stage";
import type { World } from "./world";

const MOVERS = {
  camera: () => viewVolume(false),
  orthographic: () => viewVolume(true),
  point: ball,
  rotation: dart,
};
/** In radii of the action. */
const CONE_DEPTH = 0.17;
const BOX_HALF_HEIGHT = 0.06;
const BALL_RADIUS = 0.05;
const STAND_IN_RADIUS = 0.035;
const CLEARING = 1.7;
const ROOM_TO_TURN = new Box3(new Vector3(-0.8, 0, -0.8), new Vector3(0.8, 1.8, 0.8));

/** Scenery that stays where it is whatever the move, so that views can be composed in it. */
export const STUDIO = {
  extent: { centre: new Vector3(0, 1, 0), radius: 10, floor: 0 },
  subject: new Vector3(0, 1.5, 0),
  eye: new Vector3(-5, 2, 9),
};

function cornersOf(box: Box3): Vector3[] {
  const ends = box.isEmpty() ? [] : [box.min, box.max];
  return ends.flatMap(({ x }) => ends.flatMap(({ y }) => ends.map(({ z }) => new Vector3(x, y, z))));
}

function studio(): Object3D[] {
  const { extent, subject, eye } = STUDIO;
  return [floorOf(extent), blocksOf(extent, [subject, eye], 0), subjectAt(subject, extent)];
}

export class Director {
  motion: Motion | undefined;
  /** Counts the changes to the scene. */
  changes = 0;
  #extent: Extent = extentOf(ROOM_TO_TURN);
  #needsFraming = true;
  readonly #cast = new Cast();
  readonly #castChanged = changeDetector();
  readonly #setChanged = changeDetector();
  readonly #pathsChanged = changeDetector();
  readonly #moverChanged = changeDetector();
  readonly #rangeChanged = changeDetector();

  constructor(
    private readonly app: App,
    private readonly world: World,
  ) {
    world.showCast(this.#cast.group, (time) => this.placeCast(time));
  }

  /** The size of the action. */
  get radius(): number {
    return this.#extent.radius;
  }

  reframe(): void {
    this.#needsFraming = true;
  }

  /** `aspect` is that of the orbiting view. */
  update(aspect: number): void {
    const { workspace } = this.app;
    if (workspace !== this.motion?.workspace) this.motion = workspace && new Motion(workspace);
    const { motion, world } = this;
    motion?.update();
    this.#cast.update(workspace);
    if (this.#castChanged(this.#cast.roles)) this.changes++;
    this.#updateSet();
    const range = workspace?.isLong ? motion?.range : undefined;
    if (this.#rangeChanged(motion, range?.from, range?.to, workspace?.refits)) this.reframe();
    if (this.#needsFraming && (!motion || motion.path.isCurrent)) this.#fitScenery(aspect);

    const [path, ghost] = [motion?.path.value, motion?.ghost.value];
    if (this.#pathsChanged(path, ghost, this.#extent)) {
      world.paths.hold(path && pathsOf(path, ghost, this.#extent.floor));
      this.changes++;
    }
    const mover = workspace?.channels.some(({ name }) => name === "ortho_height")
      ? "orthographic"
      : motion?.kind;
    if (this.#moverChanged(mover)) world.mover.hold(mover && MOVERS[mover]());
  }

  place(pose: Pose): void {
    const { mover } = this.world;
    const size = this.motion?.kind === "point" ? BALL_RADIUS * this.#extent.radius : 1;
    mover.matrixAutoUpdate = false;
    mover.matrix.compose(pose.position, pose.rotation, new Vector3().setScalar(size));
    if (this.motion?.kind === "camera") mover.matrix.multiply(this.#lensShape(pose));
    mover.matrixWorldNeedsUpdate = true;
    this.placeCast(this.motion?.workspace.playhead.time ?? 0);
  }

  /** Puts the stand-ins of followed tracks where they are at a time. */
  placeCast(time: number): void {
    this.#cast.place(this.motion?.workspace.actionTime(time) ?? time, STAND_IN_RADIUS * this.radius);
  }

  /** Stretches the view volume to the lens. A shift leans a pyramid, and slides a box. */
  #lensShape({ fov, orthoHeight, shift: [x, y] }: Pose): Matrix4 {
    const aspect = this.motion?.workspace.aspect ?? DEFAULT_ASPECT;
    const reach = CONE_DEPTH * this.#extent.radius;
    if (orthoHeight > 0) {
      // At its true size the box could hide the whole scene.
      const halfHeight = Math.min(orthoHeight / 2, BOX_HALF_HEIGHT * this.#extent.radius);
      const box = new Matrix4().makeScale(halfHeight * aspect, halfHeight, reach);
      return box.multiply(new Matrix4().makeTranslation(2 * x, 2 * y, 0));
    }
    const half = MathUtils.degToRad(fov / 2);
    const height = Math.sin(half) * reach;
    const pyramid = new Matrix4().makeScale(height * aspect, height, Math.cos(half) * reach);
    return pyramid.multiply(new Matrix4().makeShear(0, 0, 0, 0, -2 * x, -2 * y));
  }

  #updateSet(): void {
    const { mesh, workspace } = this.app;
    if (!this.#setChanged(mesh.value, workspace?.document.space, this.world.backdrop)) return;
    this.world.set.hold(mesh.value && setOf(mesh.value, toScene(workspace?.document), mesh.value.isFaceted));
    this.reframe();
  }

  /** Fits the scenery and the view to the action. It is not done on edits, so the world stands still in a drag. */
  #fitScenery(aspect: number): void {
    const path = this.motion?.path.value;
    const points = [...(path?.points ?? []), ...(path?.targets ?? [])];
    if (this.motion?.kind === "rotation") points.push(...cornersOf(ROOM_TO_TURN));
    // A set far larger than the move would shrink the move to a dot.
    const [move, set] = [
      new Box3().setFromPoints(points),
      new Box3().setFromObject(this.world.set).union(this.world.backdropBounds),
    ];
    const isBare = set.isEmpty();
    const reach = move.getSize(new Vector3()).length();
    points.push(...cornersOf(reach > 0 ? set.intersect(move.expandByScalar(reach / 2)) : set));

    this.#extent = extentOf(points.length > 0 ? new Box3().setFromPoints(points) : ROOM_TO_TURN);
    const isInStudio = ownerIn(this.motion?.workspace.document ?? {}, "meta").stage === "studio" && isBare;
    if (isInStudio) this.#extent = { ...STUDIO.extent, centre: this.#extent.centre };
    const scenery = isInStudio ? studio() : [floorOf(this.#extent), ...(path ? this.#sceneryFor(path) : [])];
    this.world.scenery.hold(...scenery);
    this.world.frame(this.#extent, points, aspect);
    this.#needsFraming = false;
    this.changes++;
  }

  #sceneryFor({ points, targets }: Path): Object3D[] {
    const isBare = this.motion?.kind === "camera" && !this.app.mesh.value;
    const blocks = blocksOf(this.#extent, [...points, ...targets], isBare ? 0 : CLEARING);
    const target = targets[targets.length >> 1];
    return isBare && target && !isDependent(this.motion?.workspace.document ?? {})
      ? [blocks, subjectAt(target, this.#extent)]
      : [blocks];
  }
}
