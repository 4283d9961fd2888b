// Keeps the world in step with what is open.

import { Box3, MathUtils, type Object3D, Vector3 } from "three";
import type { App } from "../app";
import type { Doc } from "../model/document";
import { changeDetector } from "../redraw";
import { ball, dart, pathsOf, viewCone } from "./figures";
import { Motion, type Path, type Pose } from "./motion";
import { toScene } from "./space";
import { blocksOf, type Extent, extentOf, floorOf, setOf, subjectAt } from "./stage";
import type { World } from "./world";

const DEFAULT_ASPECT = 16 / 9;
const MOVERS = { camera: viewCone, point: ball, rotation: dart };
/** In radii of the action. */
const CONE_DEPTH = 0.17;
const BALL_RADIUS = 0.05;
const CLEARING = 1.7;
const ROOM_TO_TURN = new Box3(new Vector3(-0.8, 0, -0.8), new Vector3(0.8, 1.8, 0.8));

export const aspectOf = (document: Doc | undefined): number => Number(document?.aspect ?? DEFAULT_ASPECT);

function cornersOf(box: Box3): Vector3[] {
  const ends = box.isEmpty() ? [] : [box.min, box.max];
  return ends.flatMap(({ x }) => ends.flatMap(({ y }) => ends.map(({ z }) => new Vector3(x, y, z))));
}

export class Director {
  motion: Motion | undefined;
  /** Counts the changes to the scene. */
  changes = 0;
  #extent: Extent = extentOf(ROOM_TO_TURN);
  #needsFraming = true;
  readonly #setChanged = changeDetector();
  readonly #pathsChanged = changeDetector();
  readonly #moverChanged = changeDetector();
  readonly #rangeChanged = changeDetector();

  constructor(
    private readonly app: App,
    private readonly world: World,
  ) {}

  reframe(): void {
    this.#needsFraming = true;
  }

  /** `aspect` is that of the orbiting view. */
  update(aspect: number): void {
    const { workspace } = this.app;
    if (workspace !== this.motion?.workspace) this.motion = workspace && new Motion(workspace);
    const { motion, world } = this;
    motion?.update();
    this.#updateSet();
    const range = workspace?.isLong ? motion?.range : undefined;
    if (this.#rangeChanged(motion, range?.from, range?.to)) this.reframe();
    if (this.#needsFraming && (!motion || motion.path.isCurrent)) this.#fitScenery(aspect);

    const [path, ghost] = [motion?.path.value, motion?.ghost.value];
    if (this.#pathsChanged(path, ghost, this.#extent)) {
      world.paths.hold(path && pathsOf(path, ghost, this.#extent.floor));
      this.changes++;
    }
    if (this.#moverChanged(motion?.kind)) world.mover.hold(motion && MOVERS[motion.kind]());
  }

  place({ position, rotation, fov }: Pose): void {
    const { mover } = this.world;
    const { radius } = this.#extent;
    mover.position.copy(position);
    mover.quaternion.copy(rotation);
    mover.scale.setScalar(this.motion?.kind === "point" ? BALL_RADIUS * radius : 1);
    if (this.motion?.kind !== "camera") return;
    const half = MathUtils.degToRad(fov / 2);
    const [height, depth] = [Math.sin(half), Math.cos(half)].map((share) => share * CONE_DEPTH * radius);
    mover.scale.set(height * aspectOf(this.motion.workspace.document), height, depth);
  }

  #updateSet(): void {
    const { mesh, workspace } = this.app;
    if (!this.#setChanged(mesh.value, workspace?.document.space)) return;
    this.world.set.hold(mesh.value && setOf(mesh.value, toScene(workspace?.document), mesh.value.isFaceted));
    this.reframe();
  }

  /** Fits the scenery and the view to the action. It is not done on edits, so the world stands still in a drag. */
  #fitScenery(aspect: number): void {
    const path = this.motion?.path.value;
    const points = [...(path?.points ?? []), ...(path?.targets ?? [])];
    if (this.motion?.kind === "rotation") points.push(...cornersOf(ROOM_TO_TURN));
    // A set far larger than the move would shrink the move to a dot.
    const [move, set] = [new Box3().setFromPoints(points), new Box3().setFromObject(this.world.set)];
    const reach = move.getSize(new Vector3()).length();
    points.push(...cornersOf(reach > 0 ? set.intersect(move.expandByScalar(reach / 2)) : set));

    this.#extent = extentOf(points.length > 0 ? new Box3().setFromPoints(points) : ROOM_TO_TURN);
    this.world.scenery.hold(floorOf(this.#extent), ...(path ? this.#sceneryFor(path) : []));
    this.world.frame(this.#extent, points, aspect);
    this.#needsFraming = false;
    this.changes++;
  }

  #sceneryFor({ points, targets }: Path): Object3D[] {
    const isBare = this.motion?.kind === "camera" && !this.app.mesh.value;
    const blocks = blocksOf(this.#extent, [...points, ...targets], isBare ? 0 : CLEARING);
    const target = targets[targets.length >> 1];
    return isBare && target ? [blocks, subjectAt(target, this.#extent)] : [blocks];
  }
}
