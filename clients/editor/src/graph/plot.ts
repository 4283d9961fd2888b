// The graph's drawing area for one workspace.

import { Clock, rowOf } from "../model/document";
import type { Range } from "../model/drafts";
import type { Workspace } from "../model/workspace";
import { changeDetector, redraw, watchSize } from "../redraw";
import { attempt } from "../ui/controls";
import { fill, svg } from "../ui/dom";
import { type Drag, follow, type Point, pointIn, Targets } from "../ui/drag";
import { rangeOf, Scale, shifted, zoomed } from "../ui/scale";
import { type Curve, Curves } from "./curves";
import { dragBox, dragHandle, dragKeys } from "./gestures";
import * as marks from "./marks";

/** At first, at most this many components of a value are shown. */
const DEFAULT_COMPONENTS = 6;
const REACH_PIXELS = 10;
const SPARE = 0.14;
const ZOOM_PER_WHEEL_PIXEL = 0.0015;
const PIXELS_PER_WHEEL_LINE = 30;
/** A pan that moves less than this vertically keeps the automatic vertical scale. */
const LEVEL_PAN_PIXELS = 12;

export class Plot {
  readonly curves: Curves;
  /** Whether the keys in view are few enough to be shown. */
  showsKeys = true;
  /** The components that the user has turned on or off, as "channel:index". */
  #toggled = new Set<string>();
  readonly #drawing = svg("g");
  readonly #box = svg("rect", { class: "box" });
  readonly #playhead = svg("path", { class: "playhead", d: "M0 22V9999M-4 18H4L0 24z" });
  readonly element = svg(
    "svg",
    { class: "plot", "aria-label": "Curves" },
    this.#drawing,
    this.#box,
    this.#playhead,
  );
  readonly #size = watchSize(this.element);
  readonly #targets = new Targets<marks.Target>();
  readonly #needsDrawing = changeDetector();
  readonly #channelChanged = changeDetector();
  #values: Range = { from: -1, to: 1 };
  /** "due" fits the values to the next curve that arrives, and "manual" leaves them as the user set them. */
  #fit: "due" | "done" | "manual" = "due";
  #keyMarks: marks.KeyMark[] = [];

  constructor(readonly workspace: Workspace) {
    this.curves = new Curves(workspace);
    this.element.addEventListener("pointerdown", (event) => this.#press(event));
    this.element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    this.element.addEventListener("dblclick", (event) => this.#doubleClick(event));
  }

  /** The channel's curve, once it has arrived. */
  get curve(): Curve | undefined {
    const curve = this.curves.main.value?.value;
    return curve?.name === this.workspace.channel.name ? curve : undefined;
  }

  get frame(): marks.Frame {
    const dimension = this.curve?.rows[0].length ?? 0;
    const isShown = (c: number): boolean =>
      c < DEFAULT_COMPONENTS !== this.#toggled.has(`${this.curve?.name}:${c}`);
    return {
      x: new Scale(this.workspace.view, 0, this.#size.width),
      y: new Scale(this.#values, this.#size.height, marks.RULER_HEIGHT),
      components: [...Array(dimension).keys()].filter(isShown),
      dimension,
    };
  }

  toggle(component: number): void {
    const name = `${this.curve?.name}:${component}`;
    this.#toggled = new Set(this.#toggled);
    if (!this.#toggled.delete(name)) this.#toggled.add(name);
    this.#fit = "due";
  }

  fitAll(): void {
    this.workspace.showAll();
    this.#fit = "due";
  }

  zoom(factor: number, centre: number): void {
    this.#show(zoomed(this.workspace.view, centre, factor));
  }

  paint(): void {
    const { workspace, curves, curve } = this;
    const { width, height } = this.#size;
    if (width === 0) return;
    if (this.#channelChanged(workspace.channel.name)) this.#fit = "due";
    curves.update(width);
    if (curve && this.#fit === "due" && curves.main.isCurrent) this.#fitValues(curve);

    const data = [
      curves.main.value,
      curves.ghost.value,
      curves.slopes.value,
      workspace.document,
      workspace.span,
    ];
    const view = [workspace.view, workspace.selection, this.#values, this.#toggled, width, height];
    if (this.#needsDrawing(curve, ...data, ...view)) this.#draw();
    this.#playhead.setAttribute("transform", `translate(${this.frame.x.pixel(workspace.playhead.time)})`);
  }

  /** A short document keeps its vertical scale, as animators expect. A long one is too varied for one scale. */
  #show(view: Range): void {
    this.workspace.show(view);
    if (this.workspace.isLong && this.#fit === "done") this.#fit = "due";
  }

  #fitValues(curve: Curve): void {
    const { channel, view } = this.workspace;
    const keys = channel.isQuaternion ? [] : this.workspace.keysIn(channel, view).keys;
    const rows = [...curve.rows, ...keys.map((key) => rowOf(key[channel.field]))];
    this.#values = this.#rangeOf(rows);
    this.#fit = "done";
  }

  #rangeOf(rows: number[][]): Range {
    const { components } = this.frame;
    return rangeOf(
      rows.flatMap((row) => components.flatMap((c) => row[c] ?? [])),
      SPARE,
    );
  }

  #draw(): void {
    const { frame, curve } = this;
    const { width, height } = this.#size;
    fill(
      this.#drawing,
      ...marks.grid(frame, this.workspace.span, width, height),
      ...(curve
        ? [...this.#overlays(frame), ...marks.lines(frame, curve, "curve"), ...this.#keys(frame, curve)]
        : []),
      ...marks.ruler(frame, width),
    );
  }

  #overlays(frame: marks.Frame): SVGElement[] {
    const [ghost, velocity] = [this.curves.ghost.value, this.curves.main.value?.velocity];
    const drawn = ghost && ghost.name === this.curve?.name ? marks.lines(frame, ghost, "ghost") : [];
    if (!velocity) return drawn;
    const y = new Scale(this.#rangeOf(velocity.rows), frame.y.first, frame.y.last);
    return [
      ...drawn,
      ...marks.lines({ ...frame, y }, velocity, "velocity"),
      ...marks.velocityLabels(y, this.#size.width),
    ];
  }

  #keys(frame: marks.Frame, curve: Curve): SVGElement[] {
    const { channel, view, document, selection } = this.workspace;
    const { keys, areEditable } = this.workspace.keysIn(channel, view);
    this.showsKeys = areEditable;
    this.#keyMarks = areEditable
      ? marks.keyMarks(frame, channel, keys, new Clock(document, channel.owner), curve)
      : [];
    return [
      ...marks.handleDots(frame, channel.field, areEditable ? this.curves.handles() : [], this.#targets),
      ...marks.keyDots(frame, this.#keyMarks, selection, this.#targets),
    ];
  }

  #press(event: PointerEvent): void {
    if (event.button > 1) return;
    const { workspace, frame, element } = this;
    const [at, target] = [pointIn(element, event), event.button === 0 ? this.#targets.of(event) : undefined];
    let drag: Drag;
    if (target && "key" in target) drag = dragKeys(workspace, frame, this.#keyNear(at) ?? target.key, event);
    else if (target) drag = dragHandle(workspace, frame, target, this.curves.handles());
    else if (at.y < marks.RULER_HEIGHT) drag = this.#scrub(at.x);
    else drag = event.shiftKey ? dragBox(workspace, this.#keyMarks, at, this.#box) : this.#pan();
    follow(element, event, drag);
  }

  /** Where keys overlap, the one that is drawn on top need not be the one that was aimed at. */
  #keyNear(at: Point): marks.KeyMark | undefined {
    const gap = ({ x, y }: Point): number => Math.hypot(x - at.x, y - at.y);
    return this.#keyMarks.filter((mark) => gap(mark) < REACH_PIXELS).sort((a, b) => gap(a) - gap(b))[0];
  }

  #scrub(start: number): Drag {
    const { workspace } = this;
    const { x } = this.frame;
    const seek = (pixel: number): void =>
      workspace.playhead.seek(workspace.scrubbed(x.number(pixel), x.unit));
    seek(start);
    return { move: (at) => seek(at.x) };
  }

  #pan(): Drag {
    const { x, y } = this.frame;
    return {
      move: (_, by) => {
        if (Math.abs(by.y) > LEVEL_PAN_PIXELS) this.#fit = "manual";
        if (this.#fit === "manual") this.#values = shifted(y.range, -by.y * y.unit);
        this.#show(shifted(x.range, -by.x * x.unit));
      },
      click: () => this.workspace.select([]),
    };
  }

  #wheel(event: WheelEvent): void {
    event.preventDefault();
    const { x, y } = this.frame;
    const at = pointIn(this.element, event);
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_WHEEL_LINE;
    // With Shift held, browsers report an ordinary wheel as a sideways one.
    const factor = Math.exp((event.deltaY || event.deltaX) * pixels * ZOOM_PER_WHEEL_PIXEL);
    if (event.shiftKey) {
      this.#values = zoomed(y.range, y.number(at.y), factor);
      this.#fit = "manual";
    } else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      this.#show(shifted(x.range, event.deltaX * pixels * x.unit));
    } else {
      this.zoom(factor, x.number(at.x));
    }
    redraw();
  }

  #doubleClick(event: MouseEvent): void {
    const at = pointIn(this.element, event);
    const key = this.#keyNear(at);
    if (key) this.workspace.playhead.seek(key.time);
    else if (at.y > marks.RULER_HEIGHT)
      void attempt(() => this.workspace.addKeyAt(this.frame.x.number(at.x)));
  }
}
