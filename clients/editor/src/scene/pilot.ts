// Flying the camera pane with the mouse and the keyboard. Nothing is stored until the view is keyed.

import { MathUtils, Quaternion, Vector3 } from "three";
import { wheelPixels } from "../graph/axis";
import { clamp } from "../model/document";
import { aimOf, type Flown, groundedBecause, isFollowing } from "../model/flight";
import type { Workspace } from "../model/workspace";
import { redraw } from "../redraw";
import { follow, type Point } from "../ui/drag";
import { isTyping } from "../ui/shortcuts";
import { toast } from "../ui/toast";
import type { Director } from "./director";

const UP = new Vector3(0, 1, 0);
/** By the key's place on the keyboard: right, up and back. */
const DIRECTIONS: Record<string, Vector3> = {
  KeyW: new Vector3(0, 0, -1),
  KeyS: new Vector3(0, 0, 1),
  KeyA: new Vector3(-1, 0, 0),
  KeyD: new Vector3(1, 0, 0),
  KeyQ: new Vector3(0, -1, 0),
  KeyE: new Vector3(0, 1, 0),
};
/** In radii of the action. */
const SPEED = 0.6;
const WHEEL_STEP = 0.0008;
const NEAREST_TARGET = 0.4;
const HURRY = 3;
/** A tap of a key flies for this many seconds, and one slow frame for no more than that. */
const TAP_SECONDS = 0.04;
const LONGEST_FRAME_SECONDS = 0.25;
/** A level horizon spins near the poles. */
const STEEPEST = MathUtils.degToRad(85);
const ORBIT_RADIANS_PER_PIXEL = 0.006;

const forwardOf = ({ rotation }: Flown): Vector3 => new Vector3(0, 0, -1).applyQuaternion(rotation);
const pitchOf = (direction: Vector3): number => Math.asin(clamp(direction.y / direction.length(), -1, 1));
const yawOf = ({ x, z }: Vector3): number => Math.atan2(-x, -z);

/** Turns the view left and up round a pivot, and keeps its horizon as it is. */
function turned(view: Flown, yaw: number, pitch: number, pivot: Vector3): Flown {
  const forward = forwardOf(view);
  const now = pitchOf(forward);
  const tilt = clamp(now + pitch, Math.min(now, -STEEPEST), Math.max(now, STEEPEST)) - now;
  const level = forward.cross(UP);
  const right =
    level.length() > 1e-6 ? level.normalize() : new Vector3(1, 0, 0).applyQuaternion(view.rotation);
  const turn = new Quaternion()
    .setFromAxisAngle(UP, yaw)
    .multiply(new Quaternion().setFromAxisAngle(right, tilt));
  const swung = (point: Vector3): Vector3 => point.clone().sub(pivot).applyQuaternion(turn).add(pivot);
  return {
    position: swung(view.position),
    target: swung(view.target),
    rotation: turn.multiply(view.rotation),
  };
}

export class Pilot {
  readonly #held = new Set<string>();
  #isHurried = false;
  #ticked = 0;

  constructor(
    private readonly pane: HTMLElement,
    private readonly director: Director,
  ) {
    pane.addEventListener("pointerdown", (event) => this.#press(event));
    pane.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    pane.addEventListener("contextmenu", (event) => event.preventDefault());
    addEventListener("keydown", (event) => this.#keyDown(event));
    addEventListener("keyup", (event) => {
      this.#held.delete(event.code);
      this.#isHurried = event.shiftKey;
    });
    addEventListener("blur", () => this.#held.clear());
  }

  /** Once a frame. */
  update(): void {
    if (this.#held.size === 0) return;
    this.#fly(this.#held, Math.min((performance.now() - this.#ticked) / 1000, LONGEST_FRAME_SECONDS));
  }

  get #workspace(): Workspace | undefined {
    const workspace = this.director.motion?.workspace;
    return workspace?.isCamera && this.pane.clientWidth > 0 ? workspace : undefined;
  }

  /** A camera that follows a track, or looks at one, goes on looking where it does. */
  get #isAimFixed(): boolean {
    const workspace = this.#workspace;
    return workspace !== undefined && (isFollowing(workspace) || aimOf(workspace).source === "computed");
  }

  /** Starts from the camera's own view, or says why it cannot be flown. */
  #change(change: (view: Flown) => Flown): void {
    const [workspace, pose] = [this.#workspace, this.director.motion?.pose()];
    if (!workspace || !pose) return;
    const reason = groundedBecause(workspace);
    if (reason) {
      toast(reason);
      return;
    }
    const { position, rotation } = pose;
    const ahead = new Vector3(0, 0, -this.director.radius).applyQuaternion(rotation).add(position);
    workspace.playhead.seek(workspace.playhead.time);
    workspace.flown = change({ position, rotation, target: pose.target ?? ahead });
  }

  /** Going forward closes in on the target, until that is near enough to be pushed ahead. */
  #moved(view: Flown, by: Vector3): Flown {
    const position = view.position.clone().add(by);
    const sight = view.target.clone().sub(view.position);
    if (this.#isAimFixed) {
      const next = view.target.clone().sub(position);
      const aimed = turned(view, yawOf(next) - yawOf(sight), pitchOf(next) - pitchOf(sight), view.position);
      return { ...view, position, rotation: aimed.rotation };
    }
    const least = Math.min(sight.length(), NEAREST_TARGET * this.director.radius);
    const distance = Math.max(least, sight.length() - by.dot(sight.clone().normalize()));
    return { position, rotation: view.rotation, target: sight.setLength(distance).add(position) };
  }

  #fly(codes: Iterable<string>, seconds: number): void {
    const way = [...codes].reduce((sum, code) => sum.add(DIRECTIONS[code]), new Vector3());
    way.multiplyScalar(seconds * SPEED * this.director.radius * (this.#isHurried ? HURRY : 1));
    this.#ticked = performance.now();
    this.#change((view) =>
      this.#moved(view, way.clone().setY(0).applyQuaternion(view.rotation).addScaledVector(UP, way.y)),
    );
  }

  #keyDown(event: KeyboardEvent): void {
    this.#isHurried = event.shiftKey;
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey && !isTyping(event.target);
    if (!DIRECTIONS[event.code] || !isPlain || !this.#workspace) return;
    event.preventDefault();
    if (event.repeat) return;
    this.#held.add(event.code);
    this.#fly([event.code], TAP_SECONDS);
  }

  #wheel(event: WheelEvent): void {
    event.preventDefault();
    const distance = -wheelPixels(event).y * WHEEL_STEP * this.director.radius;
    this.#change((view) => this.#moved(view, forwardOf(view).multiplyScalar(distance)));
  }

  #press(down: PointerEvent): void {
    const workspace = this.#workspace;
    if (!workspace || (down.target as Element).closest("button")) return;
    const before = workspace.flown;
    const radiansPerPixel =
      MathUtils.degToRad(this.director.motion?.pose()?.fov ?? 0) / this.pane.clientHeight;
    const step = (view: Flown, { x, y }: Point): Flown => {
      if (down.button !== 0 || down.shiftKey) {
        const reach = radiansPerPixel * view.position.distanceTo(view.target);
        return this.#moved(view, new Vector3(-x * reach, y * reach, 0).applyQuaternion(view.rotation));
      }
      return down.altKey || this.#isAimFixed
        ? turned(view, -x * ORBIT_RADIANS_PER_PIXEL, -y * ORBIT_RADIANS_PER_PIXEL, view.target)
        : turned(view, -x * radiansPerPixel, -y * radiansPerPixel, view.position);
    };
    let last = { x: 0, y: 0 };
    follow(this.pane, down, {
      move: (_, by) => {
        this.#change((view) => step(view, { x: by.x - last.x, y: by.y - last.y }));
        last = by;
      },
      cancel: () => Object.assign(workspace, { flown: before }),
      allowsKey: ({ code }) => code in DIRECTIONS,
    });
    redraw();
  }
}
