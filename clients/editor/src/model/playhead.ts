import { redraw } from "../redraw";
import { clamp, tidy } from "./document";
import type { Range } from "./drafts";

export class Playhead {
  time = 0;
  loops = true;
  /** The clock time at which playback last advanced `time`. */
  #ticked: number | undefined;

  get isPlaying(): boolean {
    return this.#ticked !== undefined;
  }

  seek(time: number): void {
    this.time = time;
    this.#ticked = undefined;
    redraw();
  }

  toggle(span: Range): void {
    const wasPlaying = this.isPlaying;
    this.seek(!wasPlaying && (this.time >= span.to || this.time < span.from) ? span.from : this.time);
    if (!wasPlaying) this.#ticked = performance.now();
  }

  stepFrames(frames: number, rate: number, span: Range): void {
    this.seek(clamp(tidy((Math.round(this.time * rate) + frames) / rate), span.from, span.to));
  }

  /** Follows the clock rather than counts frames, so a slow machine skips and still keeps time. */
  tick({ from, to }: Range): void {
    if (this.#ticked === undefined) return;
    const now = performance.now();
    this.time += (now - this.#ticked) / 1000;
    this.#ticked = now;
    if (this.time > to && this.loops && to > from) this.time = from + ((this.time - from) % (to - from));
    else if (this.time > to) this.seek(to);
    redraw();
  }
}
