// A sequence's shots as clips on two lanes, which overlap where they blend.

import type { Catalogue } from "../model/catalogue";
import { clamp } from "../model/document";
import { longestBlend, type Placed, reordered, type Shot, shotsOf, withShots } from "../model/shots";
import type { Workspace } from "../model/workspace";
import { changeDetector } from "../redraw";
import { brief, fill, svg } from "../ui/dom";
import { type Drag, follow, pointIn, Targets } from "../ui/drag";
import { Axis } from "./axis";
import { editing } from "./gestures";
import { colourClass, RULER_HEIGHT, ruler, timeGrid } from "./marks";

const TOP = RULER_HEIGHT + 16;
const CLIP_HEIGHT = 42;
/** The blends are drawn between the lanes. */
const LANE_GAP = 26;
const GRIP_WIDTH = 8;

type Part = "clip" | "from" | "to" | "blend";

const HINTS: Record<Part, string> = {
  clip: "Drag to change the order",
  from: "Drag to trim the start",
  to: "Drag to trim the end",
  blend: "Drag left to blend from the shot before",
};

/** Each camera has one colour, wherever it is used. */
export function colourOfShot(shots: { camera: string }[], index: number): string {
  const cameras = [...new Set(shots.map(({ camera }) => camera))].sort();
  return colourClass(cameras.indexOf(shots[index].camera) + 1, 2);
}

export class ShotLanes {
  readonly axis: Axis;
  readonly #parts = new Targets<{ index: number; part: Part }>();
  readonly #needsDrawing = changeDetector();

  constructor(
    private readonly workspace: Workspace,
    private readonly catalogue: Catalogue,
  ) {
    this.axis = new Axis(workspace, "Shots");
    this.axis.element.addEventListener("pointerdown", (event) => this.#press(event));
    this.axis.element.addEventListener("wheel", (event) => this.axis.wheel(event), { passive: false });
  }

  paint(): void {
    const { document, view, span, shot, cameras } = this.workspace;
    const { size, x, drawing } = this.axis;
    this.axis.paintPlayhead();
    const inputs = [
      document,
      view,
      span,
      shot,
      cameras.known,
      this.catalogue.entries,
      size.width,
      size.height,
    ];
    if (size.width === 0 || !this.#needsDrawing(...inputs)) return;
    const placed = this.workspace.placedShots;
    fill(
      drawing,
      ...timeGrid(x, span, size.height),
      ...placed.map((_, i) => this.#drawClip(placed, i)),
      ...placed.flatMap((each, i) => (i > 0 ? this.#drawBlend(each, i) : [])),
      ...ruler(x, size.width),
    );
  }

  #handle(index: number, part: Part, place: Record<string, number>): SVGElement {
    const attributes = {
      class: part === "clip" ? "clip" : `grip ${part}`,
      "data-shot": `${index}:${part}`,
      rx: 4,
      ...place,
    };
    return this.#parts.add(svg("rect", attributes, svg("title", {}, HINTS[part])), { index, part });
  }

  #drawClip(placed: Placed[], index: number): SVGElement {
    const { camera, start, end, from, to } = placed[index];
    const [left, right] = [start, end].map((time) =>
      clamp(this.axis.x.pixel(time), -20, this.axis.size.width + 20),
    );
    const box = {
      x: left,
      y: TOP + (index % 2) * (CLIP_HEIGHT + LANE_GAP),
      width: right - left,
      height: CLIP_HEIGHT,
    };
    const name = this.catalogue.find({ collection: "cameras", id: camera })?.name || camera;
    const label = svg(
      "svg",
      box,
      svg("text", { class: "label", x: 16, y: 18 }, shotsOf(this.workspace.document)[index].name || name),
      svg("text", { x: 16, y: 33 }, `${brief(from, 3)} to ${brief(to, 3)} s`),
    );
    return svg(
      "g",
      { class: `shot ${colourOfShot(placed, index)}${index === this.workspace.shot ? " selected" : ""}` },
      this.#handle(index, "clip", box),
      label,
      this.#handle(index, "from", { ...box, width: GRIP_WIDTH }),
      this.#handle(index, "to", { ...box, x: right - GRIP_WIDTH, width: GRIP_WIDTH }),
    );
  }

  #drawBlend({ start, blend }: Placed, index: number): SVGElement[] {
    const [left, right] = [start, start + blend].map((time) => this.axis.x.pixel(time));
    const [top, bottom] = [TOP + CLIP_HEIGHT, TOP + CLIP_HEIGHT + LANE_GAP];
    const [leaves, arrives] = index % 2 ? [top, bottom] : [bottom, top];
    const [middle, y] = [(left + right) / 2, (top + bottom) / 2];
    return [
      svg("rect", { class: "overlap", x: left, y: top, width: right - left, height: LANE_GAP }),
      svg("path", {
        class: "arm",
        fill: "none",
        d: `M${left} ${leaves}C${middle} ${leaves} ${middle} ${arrives} ${right} ${arrives}`,
      }),
      this.#handle(index, "blend", { x: left - 6, y: y - 6, width: 12, height: 12, rx: 6 }),
      svg("text", { x: right + 11, y: y + 4 }, blend > 0 ? `blend ${brief(blend, 3)} s` : "cut"),
    ];
  }

  #press(event: PointerEvent): void {
    if (event.button > 1) return;
    const { workspace, axis } = this;
    const [at, hit] = [pointIn(axis.element, event), event.button === 0 ? this.#parts.of(event) : undefined];
    if (at.y >= RULER_HEIGHT && event.button === 0) workspace.shot = hit?.index;
    const idle = (): Drag => (at.y < RULER_HEIGHT ? axis.scrub(at) : axis.pan());
    follow(axis.element, event, hit ? this.#drag(hit.index, hit.part) : idle());
  }

  #drag(index: number, part: Part): Drag {
    const { workspace } = this;
    const [shots, placed, frame] = [
      shotsOf(workspace.document),
      this.workspace.placedShots,
      1 / workspace.rate,
    ];
    const { from, to, blend, start, end } = placed[index];
    const { unit } = this.axis.x;
    const set = (fields: Partial<Shot>): Shot[] => shots.with(index, { ...shots[index], ...fields });
    const onFrame = (time: number): number => Math.round(time * workspace.rate) / workspace.rate;
    const changes: Record<Part, (seconds: number) => Shot[]> = {
      from: (seconds) => set({ from: onFrame(Math.min(from + seconds, to - frame)) }),
      to: (seconds) => set({ to: onFrame(Math.max(to + seconds, from + frame)) }),
      blend: (seconds) => set({ blend: clamp(onFrame(blend - seconds), 0, longestBlend(placed, index)) }),
      clip: (seconds) => {
        const middle = (start + end) / 2 + seconds;
        workspace.shot = placed.filter(
          (other, i) => i !== index && (other.start + other.end) / 2 < middle,
        ).length;
        return reordered(shots, index, workspace.shot);
      },
    };
    return editing(workspace, (_, by) =>
      workspace.preview((document) => ({
        document: withShots(document, changes[part](by.x * unit), workspace.cameras.spanOf),
      })),
    );
  }
}
