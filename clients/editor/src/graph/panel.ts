// The graph editor: its toolbar, the legend and the plot.

import type { App } from "../app";
import { componentName, SCHEMES } from "../model/channels";
import { clamp, ownerIn } from "../model/document";
import { changeDetector } from "../redraw";
import { button, icon, iconButton, type Option, select } from "../ui/controls";
import { fill, html, setText } from "../ui/dom";
import { colourClass } from "./marks";
import { Plot } from "./plot";

const ZOOM_STEP = 2;

export class GraphPanel {
  plot: Plot | undefined;
  readonly #tabs = html("div", { class: "tabs", role: "group", "aria-label": "Channel" });
  readonly #legend = html("div", { class: "legend", role: "group", "aria-label": "Components" });
  readonly #note = html("p", { class: "note" });
  readonly #holder = html("div", { class: "canvas" });
  readonly #velocity = button(["Velocity"], () => this.toggleVelocity(), "toggle");
  readonly #ghost = select(
    "Ghost scheme",
    [["", "No ghost"], ...SCHEMES.map((scheme): Option => [scheme, `vs ${scheme}`])],
    (scheme) => {
      if (this.plot) this.plot.workspace.ghost = scheme;
    },
  );
  readonly #add = button([icon("key"), html("span", {}, "Add key")], () => this.addKey());
  readonly #tabsChanged = changeDetector();
  readonly #legendChanged = changeDetector();
  readonly element: HTMLElement;

  constructor(private readonly app: App) {
    this.#add.ariaLabel = "Add key";
    this.#add.title = "Add a key at the playhead (K)";
    this.#ghost.title = "Compare with another scheme through the same keys";
    const zoom = html(
      "div",
      { class: "zoom" },
      iconButton("minus", "Zoom out", () => this.zoomOut(), "-"),
      iconButton("plus", "Zoom in", () => this.zoomIn(), "+"),
      iconButton("fit", "Fit the curves", () => this.plot?.fitAll(), "F"),
    );
    this.element = html(
      "section",
      { class: "graph panel", "aria-label": "Graph editor" },
      html(
        "header",
        {},
        this.#tabs,
        this.#legend,
        html("span", { class: "spring" }),
        this.#velocity,
        this.#ghost,
        this.#add,
        zoom,
      ),
      html("div", { class: "viewport" }, this.#holder, this.#note),
    );
  }

  toggleVelocity(): void {
    if (this.plot) this.plot.curves.showsVelocity = !this.plot.curves.showsVelocity;
  }

  zoomIn(): void {
    this.#zoom(1 / ZOOM_STEP);
  }

  zoomOut(): void {
    this.#zoom(ZOOM_STEP);
  }

  /** Zooms around the playhead, or around the nearest time that is in view. */
  #zoom(factor: number): void {
    if (!this.plot) return;
    const { view, playhead } = this.plot.workspace;
    this.plot.zoom(factor, clamp(playhead.time, view.from, view.to));
  }

  async addKey(): Promise<void> {
    await this.app.workspace?.addKeyAt(this.app.workspace.playhead.time);
  }

  paint(): void {
    const { workspace } = this.app;
    if (workspace !== this.plot?.workspace) {
      this.plot = workspace && new Plot(workspace);
      fill(this.#holder, this.plot?.element);
    }
    const { plot } = this;
    if (!plot) return;
    plot.paint();
    this.#paintTabs(plot);
    this.#paintLegend(plot);
    setText(this.#note, noteFor(plot));
    this.#velocity.ariaPressed = String(plot.curves.showsVelocity);
    this.#ghost.value = plot.workspace.ghost;
    this.#add.disabled = plot.workspace.channel.source === "computed";
  }

  #paintTabs({ workspace }: Plot): void {
    const { channels, channel } = workspace;
    if (!this.#tabsChanged(workspace, channel.name, JSON.stringify(channels))) return;
    const tabs = channels.map((each) => {
      const tab = button(
        [each.label],
        () => workspace.select([], each),
        each.source === "keys" ? "" : "unkeyed",
      );
      tab.ariaPressed = String(each === channel);
      return tab;
    });
    fill(this.#tabs, ...tabs);
  }

  #paintLegend(plot: Plot): void {
    const { components, dimension } = plot.frame;
    if (!this.#legendChanged(plot, dimension, components.join())) return;
    const chips = Array.from({ length: dimension > 1 ? dimension : 0 }, (_, c) => {
      const chip = button([componentName(c, dimension)], () => plot.toggle(c), colourClass(c, dimension));
      chip.ariaPressed = String(components.includes(c));
      chip.title = "Show or hide this component";
      return chip;
    });
    fill(this.#legend, ...chips);
  }
}

function noteFor({ workspace, curves, showsKeys }: Plot): string {
  const { channel, document } = workspace;
  const error = curves.main.error ?? curves.ghost.error;
  if (error) return error.message;
  if (!showsKeys) return "Too many keys to show. Zoom in to edit them.";
  if (channel.source === "computed") return "This is computed, so it has no keys to edit.";
  if (channel.source === "default" && workspace.isLong) return "This has no keys in view.";
  if (channel.source !== "keys") return "This is constant. Double-click to give it a key.";
  const pacing = ownerIn(document, channel.owner).pacing ?? document.pacing ?? "keyed";
  return pacing === "keyed" || pacing === "smooth"
    ? ""
    : `Pacing is ${pacing}, so the curves pass the keys at other times.`;
}
