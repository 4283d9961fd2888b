// The time axis that the curves, the dope sheet and the shots have in common.

import type { Workspace } from "../model/workspace";
import { redraw, watchSize } from "../redraw";
import { svg } from "../ui/dom";
import type { Drag, Point } from "../ui/drag";
import { pointIn } from "../ui/drag";
import { Scale, shifted, zoomed } from "../ui/scale";

const ZOOM_PER_WHEEL_PIXEL = 0.0015;
const PIXELS_PER_WHEEL_LINE = 30;

export function wheelPixels(event: WheelEvent): Point {
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_WHEEL_LINE;
  return { x: event.deltaX * pixels, y: event.deltaY * pixels };
}

export const zoomFactor = (pixels: number): number => Math.exp(pixels * ZOOM_PER_WHEEL_PIXEL);

export class Axis {
  readonly drawing = svg("g");
  readonly #box = svg("rect", { class: "box" });
  readonly #playhead = svg("path", { class: "playhead", d: "M0 22V9999M-4 18H4L0 24z" });
  readonly element: SVGSVGElement;
  readonly size: { width: number; height: number };

  /** Time starts `left` pixels in. */
  constructor(
    private readonly workspace: Workspace,
    label: string,
    private readonly left = 0,
  ) {
    this.element = svg(
      "svg",
      { class: "plot", "aria-label": label },
      this.drawing,
      this.#box,
      this.#playhead,
    );
    this.size = watchSize(this.element);
  }

  get x(): Scale {
    return new Scale(this.workspace.view, this.left, this.size.width);
  }

  paintPlayhead(): void {
    const pixel = this.x.pixel(this.workspace.playhead.time);
    this.#playhead.setAttribute("transform", `translate(${pixel < this.left ? -10 : pixel})`);
  }

  /** Zooms time, or pans it if the wheel turns sideways. */
  wheel(event: WheelEvent): void {
    event.preventDefault();
    const [{ x }, by] = [this, wheelPixels(event)];
    const centre = x.number(pointIn(this.element, event).x);
    const isSideways = Math.abs(by.x) > Math.abs(by.y);
    this.workspace.show(
      isSideways ? shifted(x.range, by.x * x.unit) : zoomed(x.range, centre, zoomFactor(by.y)),
    );
    redraw();
  }

  scrub(start: Point): Drag {
    const { workspace, x } = this;
    const seek = (at: Point): void => workspace.playhead.seek(workspace.scrubbed(x.number(at.x), x.unit));
    seek(start);
    return { move: seek };
  }

  pan(): Drag {
    const { x } = this;
    return { move: (_, by) => this.workspace.show(shifted(x.range, -by.x * x.unit)) };
  }

  /** Draws a box from a corner to the pointer, and reports its top left and bottom right. */
  box(corner: Point, enclose: (low: Point, high: Point) => void): Drag {
    const hide = (): void => this.#box.setAttribute("width", "0");
    const move = (at: Point): void => {
      const [x, y] = [Math.min(at.x, corner.x), Math.min(at.y, corner.y)];
      const [width, height] = [Math.abs(at.x - corner.x), Math.abs(at.y - corner.y)];
      for (const [name, value] of Object.entries({ x, y, width, height }))
        this.#box.setAttribute(name, String(value));
      enclose({ x, y }, { x: x + width, y: y + height });
    };
    return { move, end: hide, cancel: hide };
  }
}
