import type { App } from "../app";
import { button } from "./controls";
import { html, setText } from "./dom";
import { loadExamples } from "./files";
import { createFlyThrough } from "./starters";
import { plainError } from "./wording";

/** Stands in for the panels when nothing is open, and says why. */
export class Welcome {
  readonly #heading = html("h2");
  readonly #text = html("p");
  readonly #start: HTMLElement;
  readonly #retry = button(["Try again"], () => location.reload(), "outlined");
  readonly element: HTMLElement;

  constructor(
    private readonly app: App,
    pickFiles: () => void,
  ) {
    this.#start = html(
      "div",
      { class: "actions" },
      button(["Make a fly-through"], () => createFlyThrough(app), "primary"),
      button(["Load the examples"], () => loadExamples(app), "outlined"),
      button(["Import a file"], pickFiles, "outlined"),
    );
    const picture = html("img", { src: "assets/icon.svg", alt: "" });
    this.element = html(
      "section",
      { class: "welcome" },
      picture,
      this.#heading,
      this.#text,
      this.#start,
      this.#retry,
    );
  }

  paint(): void {
    const { catalogue, failure } = this.app;
    const error = failure ?? catalogue.feed.error;
    const isEmpty = catalogue.entries?.length === 0;
    const invitation = "Fly a camera and key its views, or drop a scene or a recorded move here.";
    const [heading, text] = isEmpty
      ? ["See the move, fly it, change it", invitation]
      : [error ? "That cannot be opened" : "", error && plainError(error)];
    setText(this.#heading, heading);
    setText(this.#text, text ?? "Loading…");
    this.#start.hidden = !isEmpty;
    this.#retry.hidden = isEmpty || !error;
  }
}
