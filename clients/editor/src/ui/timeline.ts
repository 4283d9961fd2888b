import type { App } from "../app";
import { colourOfShot } from "../graph/shot-lanes";
import { Clock, clamp } from "../model/document";
import type { Workspace } from "../model/workspace";
import { changeDetector, watchSize } from "../redraw";
import { icon, iconButton } from "./controls";
import { detailOf } from "./cures";
import { diamond, disc, fill, html, setText, svg } from "./dom";
import { follow, pointIn, Targets } from "./drag";
import { Scale } from "./scale";

const INSET = 12;
/** Heights in the strip, from its top. */
const MARKS = 9;
const RAIL = 24;
const LABELS = 44;

export class Timeline {
  readonly #play = iconButton("play", "Play", () => this.togglePlay(), "Space");
  readonly #loop = iconButton("loop", "Loop", () => this.toggleLoop(), "L");
  readonly #seconds = html("output", { "aria-label": "Time" });
  readonly #frame = html("small");
  readonly #drawing = svg("g");
  readonly #playhead = svg(
    "g",
    { class: "thumb" },
    svg("path", { d: "M0 13V35" }),
    svg("circle", { cy: RAIL, r: 5 }),
  );
  readonly #strip = svg(
    "svg",
    { class: "strip", role: "slider", "aria-label": "Playhead" },
    this.#drawing,
    this.#playhead,
  );
  readonly #size = watchSize(this.#strip);
  readonly #times = new Targets<number>();
  readonly #needsDrawing = changeDetector();
  readonly #playingChanged = changeDetector();
  readonly element: HTMLElement;

  constructor(private readonly app: App) {
    this.#play.classList.add("primary");
    const transport = html(
      "div",
      { class: "transport" },
      iconButton("start", "Go to the start", () => this.step(-Infinity), "Home"),
      iconButton("back", "Previous frame", () => this.step(-1), "←"),
      this.#play,
      iconButton("forward", "Next frame", () => this.step(1), "→"),
      this.#loop,
    );
    const clock = html("div", { class: "clock" }, this.#seconds, this.#frame);
    this.element = html(
      "section",
      { class: "timeline", "aria-label": "Timeline" },
      transport,
      clock,
      this.#strip,
    );
    this.#strip.addEventListener("pointerdown", (event) => this.#scrub(event));
  }

  togglePlay(): void {
    this.app.workspace?.playhead.toggle(this.app.workspace.span);
  }

  toggleLoop(): void {
    if (this.app.workspace) this.app.workspace.playhead.loops = !this.app.workspace.playhead.loops;
  }

  step(frames: number): void {
    const { workspace } = this.app;
    workspace?.playhead.stepFrames(
      frames,
      workspace.rate,
      Number.isFinite(frames) ? workspace.reach : workspace.span,
    );
  }

  paint(): void {
    const { workspace } = this.app;
    if (!workspace) return;
    const { playhead, span, reach, rate, document, channel, report, view } = workspace;
    const x = this.#scale(workspace);
    if (
      this.#needsDrawing(
        document,
        channel,
        span,
        reach.to,
        view,
        report.value,
        x.last,
        workspace.cameras.known,
      )
    )
      this.#draw(workspace, x);
    this.#playhead.setAttribute(
      "transform",
      `translate(${x.pixel(clamp(playhead.time, reach.from, reach.to))})`,
    );
    this.#strip.ariaValueNow = String(playhead.time);
    setText(this.#seconds, playhead.time.toFixed(2));
    setText(this.#frame, `frame ${Math.round(playhead.time * rate)}`);
    this.#loop.ariaPressed = String(playhead.loops);
    if (!this.#playingChanged(playhead.isPlaying)) return;
    fill(this.#play, icon(playhead.isPlaying ? "pause" : "play"));
    this.#play.ariaLabel = playhead.isPlaying ? "Pause" : "Play";
  }

  #scale({ reach }: Workspace): Scale {
    return new Scale(reach, INSET, Math.max(2 * INSET, this.#size.width - INSET));
  }

  #draw(workspace: Workspace, x: Scale): void {
    const { span, view, channel, document } = workspace;
    const [from, to] = [view.from, view.to].map((time) => x.pixel(clamp(time, span.from, span.to)));
    const clock = new Clock(document, channel.owner);
    const { keys, areEditable } = workspace.keysIn(channel, span);
    const shown = areEditable && !workspace.isLong ? keys : [];
    const diamonds = shown.map((key) => `M${x.pixel(clock.time(key))} ${RAIL}${diamond(4)}`);
    fill(
      this.#drawing,
      svg("path", { class: "spare", d: `M${x.pixel(span.to)} ${RAIL}H${x.last}` }),
      svg("rect", {
        class: "rail",
        x: x.first,
        y: RAIL - 2,
        width: x.pixel(span.to) - x.first,
        height: 4,
        rx: 2,
      }),
      svg("rect", {
        class: "in-view",
        x: from,
        y: RAIL - 2,
        width: Math.max(2, to - from),
        height: 4,
        rx: 2,
      }),
      ...this.#shots(workspace, x),
      svg("path", { class: "keys", d: diamonds.join("") }),
      ...x
        .ticks(64)
        .map((time) => svg("text", { class: "middle", x: x.pixel(time), y: LABELS }, String(time))),
      ...this.#marks(workspace, x),
    );
  }

  #shots({ placedShots: placed }: Workspace, x: Scale): SVGElement[] {
    return placed.map(({ start, end }, i) => {
      const [left, right] = [x.pixel(start), x.pixel(end)];
      const place = {
        x: left,
        y: RAIL - 6 + (i % 2) * 6,
        width: Math.max(0, right - left),
        height: 6,
        rx: 2,
      };
      return svg("rect", { class: `take ${colourOfShot(placed, i)}`, ...place });
    });
  }

  #marks({ report }: Workspace, x: Scale): SVGElement[] {
    const mark = (time: number, className: string, shape: string, title: string): SVGElement => {
      const attributes = { class: className, d: `M${x.pixel(time)} ${MARKS}${shape}` };
      return this.#times.add(svg("path", attributes, svg("title", {}, title)), time);
    };
    const { warnings = [], clearance } = report.value ?? {};
    return [
      ...(clearance ? [mark(clearance.time, "closest", disc(4), "Closest approach to the set")] : []),
      ...warnings.map((flaw) => mark(flaw.time, "flaw", "m0-5 5.5 9.5h-11z", detailOf(flaw))),
    ];
  }

  #scrub(event: PointerEvent): void {
    const { workspace } = this.app;
    if (!workspace || event.button !== 0) return;
    const { reach } = workspace;
    const x = this.#scale(workspace);
    const timeAt = (pixel: number): number =>
      clamp(workspace.scrubbed(x.number(pixel), x.unit), reach.from, reach.to);
    workspace.goTo(this.#times.of(event) ?? timeAt(pointIn(this.#strip, event).x));
    follow(this.#strip, event, { move: (at) => workspace.goTo(timeAt(at.x)) });
  }
}
