// The dialog that renders the open camera as a video or a still.

import type { App } from "../app";
import type { Workspace } from "../model/workspace";
import type { Frame } from "../scene/lens";
import type { World } from "../scene/world";
import { labelled, perform } from "../ui/dialogs";
import { brief, counted, html, setText } from "../ui/dom";
import { save } from "../ui/files";
import { toast } from "../ui/toast";
import { framesOf } from "./frames";

export type Product = "video" | "still";

const SHORTER_SIDE = 1080;
const PIXELS = { type: "number", required: true, min: 16, max: 8192 };
/** The file is built in memory. This is 20 minutes at 30 frames per second. */
const MOST_FRAMES = 36_000;
/** A time this near a frame, in frames, is on it. The times of a glTF have only seven digits. */
const SLACK = 0.01;
const PREVIEW_PIXELS = 640;

/** Lets the page answer the user. A timer would be slowed to one frame per second in a hidden tab. */
function breathe(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(0);
  }).finally(() => port1.close());
}

class RenderForm {
  readonly #width: HTMLInputElement;
  readonly #height: HTMLInputElement;
  readonly #first = html("input", { type: "number", required: true, "aria-label": "First frame" });
  readonly #last = html("input", { type: "number", required: true, "aria-label": "Last frame" });
  readonly #film = html("canvas", { class: "film", role: "img", "aria-label": "The picture" });
  readonly #summary = html("p", { class: "hint", role: "status" });
  readonly #progress = html("progress", { hidden: true, "aria-label": "Progress" });
  readonly body: HTMLElement[];

  constructor(
    private readonly world: World,
    private readonly workspace: Workspace,
    private readonly product: Product,
    private readonly now: Frame,
  ) {
    // Video stores colour for each two by two pixels, so its sides must be even.
    const step = product === "video" ? 2 : 1;
    this.#width = html("input", { ...PIXELS, step, "aria-label": "Width" });
    this.#height = html("input", { ...PIXELS, step, "aria-label": "Height" });
    const set = (input: HTMLInputElement, pixels: number): void => {
      if (pixels > 0) input.valueAsNumber = Math.round(pixels / step) * step;
    };
    const { aspect } = now;
    set(this.#width, SHORTER_SIDE * Math.max(aspect, 1));
    set(this.#height, SHORTER_SIDE / Math.min(aspect, 1));
    this.#width.addEventListener("input", () => set(this.#height, this.#width.valueAsNumber / aspect));
    this.#height.addEventListener("input", () => set(this.#width, this.#height.valueAsNumber * aspect));

    const { span, rate, document } = workspace;
    this.#first.valueAsNumber = Math.floor(span.from * rate + SLACK);
    // A closed move ends as it starts, so a video that loops would show that frame twice.
    const last = Math.ceil(span.to * rate - SLACK) - (document.closed ? 1 : 0);
    this.#last.valueAsNumber = Math.max(last, this.#first.valueAsNumber);
    const pair = (label: string, a: Node, between: string, b: Node): HTMLElement =>
      labelled(label, html("div", { class: "pair" }, a, between, b));
    const form = html(
      "div",
      { class: "form" },
      pair("Size in pixels", this.#width, "×", this.#height),
      product === "video" && pair("Frames", this.#first, "to", this.#last),
    );
    form.addEventListener("input", () => this.#summarise());
    this.#summarise();
    this.body = [this.#film, form, this.#summary, this.#progress];
  }

  preview(): Promise<void> {
    const { aspect } = this.now;
    this.#film.width = Math.ceil(PREVIEW_PIXELS * Math.min(aspect, 1));
    this.#film.height = Math.ceil(PREVIEW_PIXELS / Math.max(aspect, 1));
    return this.world.film(this.#film, (shoot) => shoot(this.now));
  }

  async render(signal: AbortSignal): Promise<void> {
    this.#film.width = this.#width.valueAsNumber;
    this.#film.height = this.#height.valueAsNumber;
    try {
      await (this.product === "video" ? this.#renderVideo(signal) : this.#renderStill());
    } finally {
      this.#progress.hidden = true;
      this.#summarise();
    }
  }

  get #count(): number {
    return this.#last.valueAsNumber - this.#first.valueAsNumber + 1;
  }

  get #frameNow(): string {
    return String(Number((this.now.time * this.workspace.rate).toFixed(2)));
  }

  #summarise(): void {
    const [count, { rate }] = [this.#count, this.workspace];
    const fault =
      count > MOST_FRAMES
        ? `Render at most ${counted(MOST_FRAMES, "frame")} at a time.`
        : count < 1
          ? "The last frame is before the first."
          : "";
    this.#last.setCustomValidity(fault);
    const video =
      fault ||
      `An MP4 of ${counted(count || 0, "frame")} at ${brief(rate, 5)} per second: ${brief((count || 0) / rate)} s.`;
    setText(
      this.#summary,
      this.product === "video" ? video : `A PNG of frame ${this.#frameNow}, where the playhead is.`,
    );
  }

  async #renderStill(): Promise<void> {
    await this.world.film(this.#film, (shoot) => shoot(this.now));
    const blob = await new Promise<Blob | null>((resolve) => this.#film.toBlob(resolve));
    if (!blob) throw new Error("This browser cannot make a picture that large. Choose a smaller size.");
    save(blob, `${this.workspace.session.remote.id}-${this.#frameNow}.png`);
  }

  async #renderVideo(signal: AbortSignal): Promise<void> {
    const [{ rate, document, session }, count, first] = [
      this.workspace,
      this.#count,
      this.#first.valueAsNumber,
    ];
    const times = {
      fps: String(document.fps ?? rate),
      from: first / rate,
      to: (first + count - 0.5) / rate,
    };
    Object.assign(this.#progress, { hidden: false, max: count, value: 0 });
    const [frames, { encode }] = await Promise.all([framesOf(this.workspace, times), import("./mp4")]);
    const { blob, codec } = await this.world.film(this.#film, (shoot) =>
      encode(this.#film, rate, frames.length, async (index) => {
        await breathe();
        signal.throwIfAborted();
        await shoot(frames[index]);
        this.#progress.value = index + 1;
        setText(this.#summary, `Frame ${index + 1} of ${frames.length}`);
      }),
    );
    signal.throwIfAborted();
    const name = `${session.remote.id}.mp4`;
    save(blob, name);
    toast(`Rendered ${name}: ${counted(frames.length, "frame")}, as ${codec}.`);
  }
}

export async function showRender(
  { world, workspace, backdrops, mesh }: App,
  product: Product,
): Promise<void> {
  if (!workspace) return;
  // What is being tried out is not stored, so the picture would differ from every export.
  workspace.checkEditable();
  if (!world) throw new Error("Rendering needs WebGL 2, which this browser lacks.");
  if (backdrops.state === "loading" || !mesh.isCurrent)
    throw new Error("The scene is still loading. Try again in a moment.");
  const { playhead } = workspace;
  playhead.seek(playhead.time);
  const [now] = await framesOf(workspace, { at: [playhead.time] });
  const form = new RenderForm(world, workspace, product, now);
  await form.preview();
  const isLacking = backdrops.state === "missing" || backdrops.state === "failed";
  const lack =
    isLacking &&
    html("p", { class: "fault" }, `The backdrop ${backdrops.name} is not loaded, so the picture lacks it.`);
  await perform(`Render a ${product}`, [...form.body, lack], "Render", (signal) => form.render(signal));
}
