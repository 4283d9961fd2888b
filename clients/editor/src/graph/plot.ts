// The graph's drawing area for one workspace.

import { addKeyAt } from "../model/commands";
import { Clock, rowOf } from "../model/document";
import type { Range } from "../model/drafts";
import type { Workspace } from "../model/workspace";
import { changeDetector, redraw } from "../redraw";
import { attempt } from "../ui/controls";
import { fill } from "../ui/dom";
import { type Drag, follow, type Point, pointIn, Targets } from "../ui/drag";
import { rangeOf, Scale, shifted, zoomed } from "../ui/scale";
import { Axis, wheelPixels, zoomFactor } from "./axis";
import { type Curve, Curves } from "./curves";
import { dragHandle, dragKeys } from "./gestures";
import * as marks from "./marks";

/** At first, at most this many components of a value are shown. */
const DEFAULT_COMPONENTS = 6;
const REACH_PIXELS = 10;
const SPARE = 0.14;
/** A pan that moves less than this vertically keeps the automatic vertical scale. */
const LEVEL_PAN_PIXELS = 12;

export class Plot {
  readonly curves: Curves;
  /** Whether the keys in view are few enough to be shown. */
  showsKeys = true;
  /** The components that the user has turned on or off, as "channel:index". */
  #toggled = new Set<string>();
  readonly axis: Axis;
  readonly #targets = new Targets<marks.Target>();
  readonly #needsDrawing = changeDetector();
  readonly #channelChanged = changeDetector();
  readonly #editsChanged = changeDetector();
  #isCheckDue = false;
  #values: Range = { from: -1, to: 1 };
  /** "due" fits the values to the next curve that arrives, and "manual" leaves them as the user set them. */
  #fit: "due" | "done" | "manual" = "due";
  #keyMarks: marks.KeyMark[] = [];

  constructor(readonly workspace: Workspace) {
    this.curves = new Curves(workspace);
    this.axis = new Axis(workspace, "Curves");
    const { element } = this.axis;
    element.addEventListener("pointerdown", (event) => this.#press(event));
    element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    element.addEventListener("dblclick", (event) => this.#doubleClick(event));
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
      x: this.axis.x,
      y: new Scale(this.#values, this.axis.size.height, marks.RULER_HEIGHT),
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
    this.workspace.show(zoomed(this.workspace.view, centre, factor));
    this.#viewMoved();
  }

  paint(): void {
    const { workspace, curves, curve } = this;
    const { width, height } = this.axis.size;
    if (width === 0) return;
    if (this.#channelChanged(workspace.channel.name, workspace.refits)) this.#fit = "due";
    if (this.#editsChanged(workspace.edits)) this.#isCheckDue = true;
    curves.update(width);
    if (curve && this.#isCheckDue && curves.main.isCurrent) this.#checkInSight(curve);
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
    this.axis.paintPlayhead();
  }

  /** A short document keeps its vertical scale, as animators expect. A long one is too varied for one scale. */
  #viewMoved(): void {
    if (this.workspace.isLong && this.#fit === "done") this.#fit = "due";
  }

  /** A typed, pasted or undone value must not leave the graph. With no key selected, the whole curve counts. */
  #checkInSight(curve: Curve): void {
    this.#isCheckDue = false;
    const keys = this.workspace.channel.isQuaternion ? [] : this.workspace.selectedKeys();
    const unselected = this.#fit === "manual" ? [] : curve.rows;
    const rows = keys.length > 0 ? keys.map(({ key, channel }) => rowOf(key[channel.field])) : unselected;
    const [{ from, to }, { components }] = [this.#values, this.frame];
    if (rows.some((row) => components.some((c) => row[c] < from || row[c] > to))) this.#fit = "due";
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
    const { width, height } = this.axis.size;
    fill(
      this.axis.drawing,
      ...marks.timeGrid(frame.x, this.workspace.span, height),
      ...marks.valueGrid(frame.y, width),
      ...(curve
        ? [...this.#overlays(frame), ...marks.lines(frame, curve, "curve"), ...this.#keys(frame, curve)]
        : []),
      ...marks.ruler(frame.x, width),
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
      ...marks.velocityLabels(y, this.axis.size.width),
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
    const { workspace, frame } = this;
    const { element } = this.axis;
    const canEdit = event.button === 0 && !workspace.trial;
    const [at, target] = [pointIn(element, event), canEdit ? this.#targets.of(event) : undefined];
    let drag: Drag;
    if (target && "key" in target) drag = dragKeys(workspace, frame, this.#keyNear(at) ?? target.key, event);
    else if (target) drag = dragHandle(workspace, frame, target, this.curves.handles());
    else if (at.y < marks.RULER_HEIGHT) drag = this.axis.scrub(at);
    else drag = event.shiftKey ? this.#box(at) : this.#pan();
    follow(element, event, drag);
  }

  /** Where keys overlap, the one that is drawn on top need not be the one that was aimed at. */
  #keyNear(at: Point): marks.KeyMark | undefined {
    const gap = ({ x, y }: Point): number => Math.hypot(x - at.x, y - at.y);
    return this.#keyMarks.filter((mark) => gap(mark) < REACH_PIXELS).sort((a, b) => gap(a) - gap(b))[0];
  }

  /** Adds the keys inside a box to the selection. */
  #box(corner: Point): Drag {
    const kept = [...this.workspace.selection];
    return this.axis.box(corner, (low, high) => {
      const inside = this.#keyMarks.filter(
        ({ x, y }) => x >= low.x && x <= high.x && y >= low.y && y <= high.y,
      );
      this.workspace.select([...kept, ...inside.map(({ slot }) => slot)]);
    });
  }

  #pan(): Drag {
    const { x, y } = this.frame;
    return {
      move: (_, by) => {
        if (Math.abs(by.y) > LEVEL_PAN_PIXELS) this.#fit = "manual";
        if (this.#fit === "manual") this.#values = shifted(y.range, -by.y * y.unit);
        this.workspace.show(shifted(x.range, -by.x * x.unit));
        this.#viewMoved();
      },
      click: () => this.workspace.select([]),
    };
  }

  #wheel(event: WheelEvent): void {
    if (!event.shiftKey) {
      this.axis.wheel(event);
      this.#viewMoved();
      return;
    }
    event.preventDefault();
    const [{ y }, by] = [this.frame, wheelPixels(event)];
    // With Shift held, browsers report an ordinary wheel as a sideways one.
    this.#values = zoomed(y.range, y.number(pointIn(this.axis.element, event).y), zoomFactor(by.y || by.x));
    this.#fit = "manual";
    redraw();
  }

  #doubleClick(event: MouseEvent): void {
    const at = pointIn(this.axis.element, event);
    const key = this.#keyNear(at);
    if (key) this.workspace.playhead.seek(key.time);
    else if (at.y > marks.RULER_HEIGHT)
      void attempt(() => addKeyAt(this.workspace, this.frame.x.number(at.x)));
  }
}
