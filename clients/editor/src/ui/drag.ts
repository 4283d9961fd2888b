import { redraw } from "../redraw";

export interface Point {
  x: number;
  y: number;
}

export interface Drag {
  /** `at` is in the surface's pixels, and `by` is from where the drag began. */
  move(at: Point, by: Point, event: PointerEvent): void;
  end?(): void;
  /** On Escape, or when the browser takes the pointer away. */
  cancel?(): void;
  /** Called instead of the other handlers, if the pointer hardly moved. */
  click?(): void;
  /** Whether a key may do what it usually does. */
  allowsKey?(event: KeyboardEvent): boolean;
}

const CLICK_PIXELS = 3;

export function pointIn(surface: Element, event: MouseEvent): Point {
  const { left, top } = surface.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** Follows a pointer that has just gone down. The surface must outlast the drag, though its children need not. */
export function follow(surface: Element, down: PointerEvent, drag: Drag): void {
  const finished = new AbortController();
  let hasMoved = false;
  const finish = (outcome: (() => void) | undefined): void => {
    finished.abort();
    outcome?.();
    redraw();
  };
  const move = (event: PointerEvent): void => {
    const by = { x: event.clientX - down.clientX, y: event.clientY - down.clientY };
    hasMoved ||= Math.hypot(by.x, by.y) > CLICK_PIXELS;
    if (hasMoved && event.pointerId === down.pointerId) drag.move(pointIn(surface, event), by, event);
    redraw();
  };
  const press = (event: KeyboardEvent): void => {
    if (drag.allowsKey?.(event)) return;
    // Shortcuts are blocked, because they would edit the document in the middle of the drag.
    event.stopImmediatePropagation();
    if (event.key === "Escape") finish(drag.cancel);
  };
  const options = { signal: finished.signal };
  surface.setPointerCapture(down.pointerId);
  addEventListener("pointermove", move, options);
  addEventListener("pointerup", () => finish(hasMoved ? drag.end : drag.click), options);
  addEventListener("pointercancel", () => finish(drag.cancel), options);
  addEventListener("keydown", press, { ...options, capture: true });
}

/** The marks of one drawing, so that an event's target can be traced to what it stands for. */
export class Targets<T> {
  readonly #meanings = new WeakMap<EventTarget, T>();

  add<E extends Element>(element: E, meaning: T): E {
    this.#meanings.set(element, meaning);
    return element;
  }

  of(event: Event): T | undefined {
    return event.target ? this.#meanings.get(event.target) : undefined;
  }
}
