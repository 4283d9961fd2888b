// The lower panel: its toolbar, and the curves, the dope sheet or the shots.

import "../styles/sheets.css";
import type { App } from "../app";
import { componentName, followedBy, SCHEMES } from "../model/channels";
import { addKeyAt } from "../model/commands";
import { clamp, ownerIn } from "../model/document";
import { isKeyingViews, keyView } from "../model/flight";
import { hasSeam } from "../model/lap";
import type { Sheet } from "../model/selection";
import { splitShot } from "../model/shot-edits";
import type { Workspace } from "../model/workspace";
import { changeDetector } from "../redraw";
import { button, icon, iconButton, menu, type Option, select } from "../ui/controls";
import { fill, html, setText } from "../ui/dom";
import { shotChoices } from "../ui/shot-form";
import { plainError } from "../ui/wording";
import { DopeSheet } from "./dope-sheet";
import { colourClass } from "./marks";
import { Plot } from "./plot";
import { ShotLanes } from "./shot-lanes";

const ZOOM_STEP = 2;

export class GraphPanel {
  plot: Plot | undefined;
  #sheets: { curves: Plot; keys: DopeSheet; shots: ShotLanes } | undefined;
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
  readonly #split = button(["Split"], () => this.addKey());
  readonly #addShot = menu("Add a shot", [icon("plus"), "Add a shot"], () => shotChoices(this.app));
  readonly #sheetChanged = changeDetector();
  readonly #tabsChanged = changeDetector();
  readonly #legendChanged = changeDetector();
  readonly element: HTMLElement;

  constructor(private readonly app: App) {
    this.#add.ariaLabel = "Add key";
    this.#add.title = "Add a key at the playhead (K)";
    this.#split.title = "Cut the shot in two at the playhead (K)";
    this.#ghost.title = "Compare with another scheme through the same keys";
    const zoom = html(
      "div",
      { class: "zoom" },
      iconButton("minus", "Zoom out", () => this.zoomOut(), "-"),
      iconButton("plus", "Zoom in", () => this.zoomIn(), "+"),
      iconButton("fit", "Fit the curves", () => this.plot?.fitAll(), "F"),
    );
    const tools = html(
      "div",
      { class: "graph-tools" },
      this.#legend,
      html("span", { class: "spring" }),
      this.#velocity,
      this.#ghost,
      this.#add,
      this.#split,
      this.#addShot,
      zoom,
    );
    this.element = html(
      "section",
      { class: "graph panel", "aria-label": "Graph editor" },
      html("header", {}, this.#tabs, tools),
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

  /** A sequence has no keys, and gets a cut. */
  async addKey(): Promise<void> {
    const { workspace } = this.app;
    if (workspace?.document.shots) splitShot(workspace);
    else if (workspace)
      await (isKeyingViews(workspace) ? keyView(workspace) : addKeyAt(workspace, workspace.playhead.time));
  }

  toggleDopeSheet(): void {
    const { workspace } = this.app;
    if (workspace) workspace.sheet = workspace.sheet === "curves" ? "keys" : "curves";
  }

  paint(): void {
    const { workspace, catalogue } = this.app;
    if (workspace !== this.plot?.workspace) {
      this.#sheets = workspace && {
        curves: new Plot(workspace),
        keys: new DopeSheet(workspace),
        shots: new ShotLanes(workspace, catalogue),
      };
      this.plot = this.#sheets?.curves;
    }
    const shown = workspace && this.#sheets?.[workspace.sheet];
    if (this.#sheetChanged(shown)) fill(this.#holder, shown?.axis.element);
    const { plot } = this;
    if (!workspace || !plot || !shown) return;
    shown.paint();
    this.#paintTabs(workspace);
    this.#paintLegend(plot);
    const note =
      shown instanceof DopeSheet ? noteForKeys(workspace, shown) : shown === plot ? noteFor(plot) : "";
    setText(this.#note, note);
    this.element.dataset.sheet = workspace.sheet;
    this.#legend.hidden = this.#velocity.hidden = shown !== plot;
    this.#ghost.hidden = shown !== plot || workspace.trial !== undefined || workspace.keyed.length === 0;
    this.#add.hidden = Boolean(workspace.document.shots);
    this.#split.hidden = this.#addShot.hidden = !this.#add.hidden;
    this.#velocity.ariaPressed = String(plot.curves.showsVelocity);
    this.#ghost.value = workspace.ghost;
    this.#add.disabled = workspace.channel.source === "computed" && !isKeyingViews(workspace);
  }

  /** The buttons outlast a change of tab, so that the focus stays on the one that was pressed. */
  #paintTabs(workspace: Workspace): void {
    const { channels, channel, sheet, document } = workspace;
    const overview: Sheet = document.shots ? "shots" : "keys";
    if (this.#tabsChanged(workspace, overview, JSON.stringify(channels))) {
      const first = button(
        [document.shots ? "Shots" : "Dope sheet"],
        () => Object.assign(workspace, { sheet: overview }),
        "overview",
      );
      const tabs = channels.map((each) => {
        const show = (): void => {
          workspace.sheet = "curves";
          workspace.select(workspace.picks.get(each.name) ?? [], each);
        };
        return button([each.label], show, each.source === "keys" ? "" : "unkeyed");
      });
      fill(this.#tabs, first, ...tabs);
    }
    const pressed = sheet === "curves" ? 1 + channels.indexOf(channel) : 0;
    for (const [i, tab] of [...this.#tabs.children].entries()) tab.ariaPressed = String(i === pressed);
  }

  #paintLegend(plot: Plot): void {
    const { components, dimension } = plot.frame;
    if (this.#legendChanged(plot, dimension)) {
      const chips = Array.from({ length: dimension > 1 ? dimension : 0 }, (_, c) => {
        const chip = button([componentName(c, dimension)], () => plot.toggle(c), colourClass(c, dimension));
        chip.title = "Show or hide this component";
        return chip;
      });
      fill(this.#legend, ...chips);
    }
    for (const [c, chip] of [...this.#legend.children].entries())
      chip.ariaPressed = String(components.includes(c));
  }
}

function noteForKeys({ keyed, picks, trial }: Workspace, { showsKeys }: DopeSheet): string {
  if (keyed.length === 0) return "Nothing has keys yet.";
  if (!showsKeys) return "Too many keys to show. Zoom in to edit them.";
  const isAnyPicked = [...picks.values()].some(({ size }) => size > 0);
  return isAnyPicked || trial
    ? ""
    : "Drag a box round keys to slide or stretch them. Ctrl+A takes the whole move.";
}

function noteFor({ workspace, curves, showsKeys }: Plot): string {
  const { channel, document } = workspace;
  const error = curves.main.error ?? curves.ghost.error;
  if (error) return plainError(error);
  if (workspace.trial)
    return workspace.trial.tool.role === "changes" ? "The pale curves are the original." : "";
  if ([...workspace.picks].some(([name, { size }]) => size > 0 && name !== channel.name))
    return "The other channels' keys are selected too, and slide along.";
  const followed = followedBy(document, channel.name);
  if (followed) return `This follows ${followed}, so it has no keys of its own.`;
  if (!showsKeys) return "Too many keys to show. Zoom in to edit them.";
  if (channel.source === "computed") return "This is computed, so it has no keys to edit.";
  if (channel.source === "default" && workspace.isLong) return "This has no keys in view.";
  if (workspace.keyed.length === 0 && isKeyingViews(workspace))
    return "Fly in the camera's picture, and press K to key each view.";
  if (channel.source !== "keys") return "This is constant. Double-click to give it a key.";
  if (workspace.selection.size > 0 && !workspace.isLong && hasSeam(document, workspace.collection))
    return "This is a closed loop, so its first and last keys change together.";
  const pacing = ownerIn(document, channel.owner).pacing ?? document.pacing ?? "keyed";
  return pacing === "keyed" || pacing === "smooth"
    ? ""
    : `Pacing is ${pacing}, so the curves pass the keys at other times.`;
}
