// Every channel's keys in rows, to slide and scale together.

import type { Channel } from "../model/channels";
import { clamp, type Slot, snap } from "../model/document";
import type { Range } from "../model/drafts";
import type { Picks } from "../model/edits";
import { Picked, pickedTimes } from "../model/picks";
import type { Workspace } from "../model/workspace";
import { changeDetector } from "../redraw";
import { brief, diamond, fill, svg } from "../ui/dom";
import { type Drag, follow, type Point, pointIn, Targets } from "../ui/drag";
import { Axis } from "./axis";
import { editing } from "./gestures";
import { RULER_HEIGHT, ruler, timeGrid } from "./marks";

const LABEL_WIDTH = 104;
/** The bar that scales the selection lies between the ruler and the rows. */
const BAR_HEIGHT = 24;
const TOP = RULER_HEIGHT + BAR_HEIGHT;
const TALLEST_ROW = 30;
const REACH_PIXELS = 8;
const GRIP_WIDTH = 9;
/** Halving the drag this many times finds where scaled keys would meet a neighbour. */
const HALVINGS = 10;

interface Row {
  name: string;
  label: string;
  /** The first row stands for all channels. */
  channels: Channel[];
  y: number;
}

type Grip = "start" | "bar" | "end";

function joined(a: Picks, b: Picks): Picks {
  return new Map(
    [...a.keys(), ...b.keys()].map((name) => [
      name,
      new Set([...(a.get(name) ?? []), ...(b.get(name) ?? [])]),
    ]),
  );
}

function minus(a: Picks, b: Picks): Picks {
  return new Map(
    [...a].map(([name, slots]) => [name, new Set([...slots].filter((slot) => !b.get(name)?.has(slot)))]),
  );
}

export class DopeSheet {
  readonly axis: Axis;
  /** Whether the keys in view are few enough to be shown. */
  showsKeys = true;
  readonly #grips = new Targets<Grip>();
  readonly #needsDrawing = changeDetector();

  constructor(private readonly workspace: Workspace) {
    this.axis = new Axis(workspace, "Dope sheet", LABEL_WIDTH);
    const { element } = this.axis;
    element.addEventListener("pointerdown", (event) => this.#press(event));
    element.addEventListener("wheel", (event) => this.axis.wheel(event), { passive: false });
    element.addEventListener("dblclick", (event) => {
      const [time] = pickedTimes(this.#keysNear(pointIn(element, event)));
      if (time !== undefined) workspace.playhead.seek(time);
    });
  }

  paint(): void {
    const { document, view, span, picks } = this.workspace;
    const { size, x, drawing } = this.axis;
    this.axis.paintPlayhead();
    if (size.width === 0 || !this.#needsDrawing(document, view, span, picks, size.width, size.height)) return;
    const rows = this.#rows;
    this.showsKeys = true;
    fill(
      drawing,
      ...timeGrid(x, span, size.height),
      ...rows.flatMap((row) => this.#drawRow(row)),
      ...this.#drawBar(),
      ...ruler(x, size.width),
      svg("rect", { class: "labels", width: LABEL_WIDTH, height: size.height }),
      ...rows.map(({ label, y }) => svg("text", { class: "label", x: 12, y: y + 4 }, label)),
    );
  }

  get #rowHeight(): number {
    return Math.min(TALLEST_ROW, (this.axis.size.height - TOP) / (this.workspace.keyed.length + 1));
  }

  get #rows(): Row[] {
    const { keyed } = this.workspace;
    const all = keyed.length > 1 ? [{ name: "all", label: "All", channels: keyed }] : [];
    const each = keyed.map((channel) => ({ name: channel.name, label: channel.label, channels: [channel] }));
    return [...all, ...each].map((row, i) => ({ ...row, y: TOP + (i + 0.5) * this.#rowHeight }));
  }

  #drawRow({ name, channels, y }: Row): SVGElement[] {
    const { workspace, axis } = this;
    const states = new Map<Slot, boolean>();
    for (const channel of channels) {
      const slots = workspace.slotsIn(channel, workspace.view);
      this.showsKeys &&= slots !== undefined;
      const picked = workspace.picks.get(channel.name);
      for (const slot of slots ?? [])
        states.set(slot, (states.get(slot) ?? true) && picked?.has(slot) === true);
    }
    const r = clamp(axis.size.width / states.size / 2, 2.5, 5.5);
    const dots = [...states].map(([slot, isPicked]) =>
      svg("path", {
        class: `key ${name === "all" ? "place" : name === "target" ? "target" : "only"}${isPicked ? " selected" : ""}`,
        d: `M${axis.x.pixel(Number.parseFloat(slot))} ${y}${diamond(r)}`,
        "data-key": `${name}:${slot}`,
      }),
    );
    return [svg("path", { class: "lane", d: `M0 ${y}H${axis.size.width}` }), ...dots];
  }

  #drawBar(): SVGElement[] {
    const times = pickedTimes(this.workspace.picks);
    if (times.length < 2) return [];
    const [from, to] = [times[0], times[times.length - 1]];
    const [left, right] = [from, to].map((time) =>
      clamp(this.axis.x.pixel(time), -100, this.axis.size.width + 100),
    );
    const part = (grip: Grip, x: number, width: number, title: string): SVGElement => {
      const place = { x, y: RULER_HEIGHT + 5, width, height: BAR_HEIGHT - 8, rx: 3 };
      const attributes = { class: grip === "bar" ? "bar" : "grip", "data-grip": grip, ...place };
      return this.#grips.add(svg("rect", attributes, svg("title", {}, title)), grip);
    };
    return [
      part("bar", left, right - left, "Drag to slide the selected keys"),
      svg(
        "text",
        { class: "middle", x: (left + right) / 2, y: RULER_HEIGHT + 17 },
        `${brief(to - from, 3)} s`,
      ),
      part("start", left - GRIP_WIDTH / 2, GRIP_WIDTH, "Drag to stretch the selected keys"),
      part("end", right - GRIP_WIDTH / 2, GRIP_WIDTH, "Drag to stretch the selected keys"),
    ];
  }

  #keysIn(rows: Row[], range: Range): Picks {
    const channels = rows.flatMap((row) => row.channels);
    return new Map(
      channels.map((channel) => [channel.name, new Set(this.workspace.slotsIn(channel, range))]),
    );
  }

  /** The keys of the diamond that is nearest to a point, if one is in reach. */
  #keysNear(at: Point): Picks {
    const { x } = this.axis;
    const rows = this.#rows.filter(
      ({ y }) => Math.abs(y - at.y) < Math.min(REACH_PIXELS + 2, this.#rowHeight / 2),
    );
    const near = this.#keysIn(rows, {
      from: x.number(at.x - REACH_PIXELS),
      to: x.number(at.x + REACH_PIXELS),
    });
    const gap = (time: number): number => Math.abs(x.pixel(time) - at.x);
    const [time] = pickedTimes(near).sort((a, b) => gap(a) - gap(b));
    return time === undefined ? new Map() : this.#keysIn(rows, { from: time, to: time });
  }

  #press(event: PointerEvent): void {
    if (event.button > 1) return;
    const at = pointIn(this.axis.element, event);
    follow(this.axis.element, event, event.button === 1 ? this.axis.pan() : this.#dragFrom(at, event));
  }

  #dragFrom(at: Point, event: PointerEvent): Drag {
    const { workspace, axis } = this;
    if (at.y < RULER_HEIGHT) return axis.scrub(at);
    if (workspace.trial) return axis.pan();
    const { picks } = workspace;
    const times = pickedTimes(picks);
    const [grip, first, last] = [this.#grips.of(event), times[0], times[times.length - 1]];
    if (grip === "bar") return this.#slide(first);
    if (grip) return grip === "end" ? this.#stretch(first, last) : this.#stretch(last, first);

    const hit = at.x < LABEL_WIDTH ? this.#keysOfLabel(at) : this.#keysNear(at);
    const [time] = pickedTimes(hit);
    if (time === undefined) return this.#box(at, event.shiftKey ? picks : new Map());
    const wasPicked = pickedTimes(minus(hit, picks)).length === 0;
    if (!wasPicked) workspace.pick(hit);
    const toggled = wasPicked ? minus(picks, hit) : joined(picks, hit);
    return { ...this.#slide(time), click: () => workspace.pick(event.shiftKey ? toggled : hit) };
  }

  #keysOfLabel(at: Point): Picks {
    const rows = this.#rows.filter(({ y }) => Math.abs(y - at.y) < this.#rowHeight / 2);
    return this.#keysIn(rows, this.workspace.view);
  }

  #box(corner: Point, kept: Picks): Drag {
    const { workspace, axis } = this;
    const drag = axis.box(corner, (low, high) => {
      const rows = this.#rows.filter(({ y }) => y >= low.y && y <= high.y);
      workspace.pick(
        joined(kept, this.#keysIn(rows, { from: axis.x.number(low.x), to: axis.x.number(high.x) })),
      );
    });
    return { ...drag, click: () => workspace.pick(kept) };
  }

  /** The key at `time` lands on a frame, and the others keep their distance from it. */
  #slide(time: number): Drag {
    const { workspace } = this;
    const { collection, picks, document } = workspace;
    const { unit } = this.axis.x;
    const step = workspace.timeStep(unit);
    const room = new Picked(document, collection, picks).room(step);
    return editing(workspace, (_, by) => {
      const seconds = clamp(snap(time + by.x * unit, step) - time, ...room);
      workspace.preview((start) => new Picked(start, collection, picks).slid(seconds));
    });
  }

  #stretch(pivot: number, end: number): Drag {
    const { workspace } = this;
    const { collection, picks } = workspace;
    const { unit } = this.axis.x;
    const step = workspace.timeStep(unit);
    return editing(workspace, (_, by) =>
      workspace.preview((start) => {
        const picked = new Picked(start, collection, picks);
        const scaled = (share: number): ReturnType<Picked["scaled"]> =>
          picked.scaled(pivot, (snap(end + share * by.x * unit, step) - pivot) / (end - pivot));
        const whole = scaled(1);
        if (whole) return whole;
        let share = 0;
        for (let n = 1; n <= HALVINGS; n++) if (scaled(share + 2 ** -n)) share += 2 ** -n;
        return scaled(share) ?? picked;
      }),
    );
  }
}
