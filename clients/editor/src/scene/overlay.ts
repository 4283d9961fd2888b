// Keys, targets and the closest approach, drawn flat over the 3D view so that they are easy to grab.

import { type Camera, Plane, Raycaster, Vector2, Vector3 } from "three";
import { editing } from "../graph/gestures";
import type { Channel } from "../model/channels";
import { Clock, decimalStep, ROOT, rowOf, type Slot, shaped, snap, withFields } from "../model/document";
import { changeKeys } from "../model/edits";
import type { Workspace } from "../model/workspace";
import { watchSize } from "../redraw";
import { brief, diamond, disc, fill, svg } from "../ui/dom";
import { type Drag, follow, type Point, pointIn, Targets } from "../ui/drag";
import type { Motion, Pose } from "./motion";
import { pointOf, rowAt, toScene } from "./space";

/** A key, or with no slot a channel's constant. */
interface Grip {
  workspace: Workspace;
  channel: Channel;
  slot: Slot | undefined;
  value: unknown;
  point: Vector3;
}

const MOST_LARGE_DOTS = 20;
const UP = new Vector3(0, 1, 0);
/** Dragged points are rounded to about this share of their distance from the eye, which is under a pixel. */
const PRECISION = 1e-3;

function gripsOf({ workspace, kind, range }: Motion): Grip[] {
  const { document } = workspace;
  const matrix = toScene(document);
  const inSpace = kind === "camera" ? ["position", "target"] : kind === "point" ? ["value"] : [];
  return workspace.channels
    .filter(({ name }) => inSpace.includes(name))
    .flatMap((channel) => {
      const grip = (slot: Slot | undefined, value: unknown): Grip => ({
        workspace,
        channel,
        slot,
        value,
        point: pointOf(value).applyMatrix4(matrix),
      });
      if (channel.source === "constant") return [grip(undefined, document[channel.name])];
      const { keys, areEditable } = workspace.keysIn(
        channel,
        workspace.isLong ? range : { from: -Infinity, to: Infinity },
      );
      const clock = new Clock(document, channel.owner);
      return areEditable ? keys.map((key) => grip(clock.slot(key), key[channel.field])) : [];
    });
}

export class Overlay {
  readonly element = svg("svg", { class: "overlay" });
  readonly size = watchSize(this.element);
  readonly #targets = new Targets<Grip>();

  constructor(private readonly camera: Camera) {
    this.element.addEventListener("pointerdown", (event) => {
      const grip = event.button === 0 ? this.#targets.of(event) : undefined;
      if (!grip || grip.workspace.trial) return;
      // Otherwise the pane underneath would start to orbit.
      event.stopPropagation();
      follow(this.element, event, this.#drag(grip, pointIn(this.element, event)));
    });
  }

  draw(motion: Motion | undefined, pose: Pose | undefined): void {
    const grips = motion ? gripsOf(motion) : [];
    fill(
      this.element,
      pose?.target && this.#line(pose.position, pose.target, "sight"),
      ...grips.map((grip) => this.#dot(grip, grips.length > MOST_LARGE_DOTS ? 3 : 5.5)),
      ...(motion ? this.#clearance(motion.workspace) : []),
    );
  }

  /** Undefined for a point behind the eye. */
  #project(point: Vector3): Point | undefined {
    const { x, y, z } = point.clone().project(this.camera);
    return Math.abs(z) < 1
      ? { x: ((1 + x) / 2) * this.size.width, y: ((1 - y) / 2) * this.size.height }
      : undefined;
  }

  #line(from: Vector3, to: Vector3, className: string): SVGElement | undefined {
    const [a, b] = [this.#project(from), this.#project(to)];
    return a && b && svg("path", { class: className, d: `M${a.x} ${a.y}L${b.x} ${b.y}` });
  }

  #dot(grip: Grip, r: number): SVGElement | undefined {
    const { workspace, channel, slot } = grip;
    const at = this.#project(grip.point);
    if (!at) return undefined;
    const isSelected = slot !== undefined && workspace.picks.get(channel.name)?.has(slot);
    const isTarget = channel.name === "target";
    const shape = isTarget ? disc(r) : diamond(r);
    const attributes = {
      class: `key ${isTarget ? "target" : "place"}${isSelected ? " selected" : ""}`,
      d: `M${at.x} ${at.y}${shape}`,
      "data-grip": `${channel.name}:${slot ?? ""}`,
    };
    const title =
      slot === undefined ? channel.label : `${channel.label} at ${brief(Number.parseFloat(slot))} s`;
    return this.#targets.add(svg("path", attributes, svg("title", {}, title)), grip);
  }

  #clearance({ report, document }: Workspace): (SVGElement | undefined)[] {
    const found = report.value?.clearance;
    if (!found) return [];
    const [position, point] = [found.position, found.point].map((row) =>
      pointOf(row).applyMatrix4(toScene(document)),
    );
    const at = this.#project(position);
    if (!at) return [];
    const hits = report.value?.warnings.some(({ code }) => code === "collision");
    const mark = svg(
      "g",
      { class: `clearance${hits ? " hit" : ""}` },
      this.#line(position, point, ""),
      svg("circle", { cx: at.x, cy: at.y, r: 9 }),
      svg("text", { x: at.x + 14, y: at.y - 8 }, hits ? "collision" : `closest ${brief(found.gap, 3)}`),
    );
    return [mark];
  }

  /** Points move in the plane that faces the eye, or with Shift over the floor. A flat track stays flat. */
  #planeFor({ point, value }: Grip, event: PointerEvent): Plane {
    const facing = this.camera.getWorldDirection(new Vector3());
    const free = event.shiftKey ? UP : facing;
    const normal =
      [facing.clone().setY(0).normalize(), new Vector3(0, 0, 1)][rowOf(value).length - 1] ?? free;
    return new Plane().setFromNormalAndCoplanarPoint(normal, point);
  }

  #pointUnder({ x, y }: Point, plane: Plane): Vector3 | null {
    const caster = new Raycaster();
    caster.setFromCamera(
      new Vector2((2 * x) / this.size.width - 1, 1 - (2 * y) / this.size.height),
      this.camera,
    );
    return caster.ray.intersectPlane(plane, new Vector3());
  }

  #drag(grip: Grip, start: Point): Drag {
    const { workspace, channel, slot } = grip;
    const slots = new Set(slot === undefined ? [] : [slot]);
    workspace.select(slots, channel);
    const toDocument = toScene(workspace.document).invert();
    const step = decimalStep(
      PRECISION * grip.point.distanceTo(this.camera.position) * toDocument.getMaxScaleOnAxis(),
    );
    const old = rowOf(grip.value);
    return editing(workspace, (at, _, event) => {
      const plane = this.#planeFor(grip, event);
      const [from, to] = [this.#pointUnder(start, plane), this.#pointUnder(at, plane)];
      if (!from || !to) return;
      const row = rowAt(to.sub(from).add(grip.point).applyMatrix4(toDocument), old);
      const value = shaped(
        row.map((part, c) => (Math.abs(part - old[c]) < step / 2 ? old[c] : snap(part, step))),
        grip.value,
      );
      workspace.preview((document) =>
        slot === undefined
          ? { document: withFields(document, ROOT, { [channel.name]: value }) }
          : changeKeys(document, channel.owner, slots, (key) => ({ ...key, [channel.field]: value })),
      );
    });
  }
}
