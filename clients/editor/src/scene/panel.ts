// The 3D view and the view through the camera.

import type { App } from "../app";
import { changeDetector, watchSize } from "../redraw";
import { BackdropMenu } from "../ui/backdrop-menu";
import { button, iconButton, type Option, select, setOptions } from "../ui/controls";
import { brief, html, setText } from "../ui/dom";
import { plainError } from "../ui/wording";
import { Director } from "./director";
import { speedRange } from "./figures";
import { Overlay } from "./overlay";
import { Pilot } from "./pilot";
import { Viewfinder } from "./viewfinder";
import { World } from "./world";

const LAYOUTS = ["Scene", "Both", "Camera"] as const;
type Layout = (typeof LAYOUTS)[number];

export class ScenePanel {
  #layout: Layout = matchMedia("(max-width: 760px)").matches ? "Scene" : "Both";
  readonly #canvas = html("canvas");
  readonly #orbit = html("div", { class: "orbit" });
  readonly #viewfinder = new Viewfinder();
  readonly #gate = this.#viewfinder.gate;
  readonly #slowest = html("span");
  readonly #fastest = html("span");
  readonly #speeds = html(
    "div",
    { class: "speeds", title: "Speed" },
    this.#slowest,
    html("i"),
    this.#fastest,
  );
  readonly #note = html("p", { class: "note" });
  readonly #tabs = LAYOUTS.map((layout) => button([layout], () => this.#choose(layout)));
  readonly #tabBar = html("div", { class: "tabs", role: "group", "aria-label": "View" }, ...this.#tabs);
  readonly #sets = select("Set", [], (id) => this.app.chooseSet(id));
  readonly #backdrops: BackdropMenu;
  readonly #size = watchSize(this.#canvas);
  readonly #gateSize = watchSize(this.#gate);
  readonly #setsChanged = changeDetector();
  readonly #viewChanged = changeDetector();
  readonly #worldChanged = changeDetector();
  #parts: { world: World; director: Director; overlay: Overlay; pilot: Pilot } | undefined;
  readonly element: HTMLElement;

  constructor(private readonly app: App) {
    this.#backdrops = new BackdropMenu(app);
    const frame = iconButton("fit", "Frame the scene", () => this.reframe(), "F");
    const panes = html(
      "div",
      { class: "panes" },
      html(
        "div",
        { class: "viewport" },
        this.#orbit,
        this.#speeds,
        this.#note,
        html("div", { class: "corner" }, frame),
      ),
      html("div", { class: "lens" }, this.#gate),
    );
    this.element = html(
      "section",
      { class: "scene panel", "aria-label": "3D view" },
      html(
        "header",
        {},
        this.#tabBar,
        html("span", { class: "spring" }),
        this.#viewfinder.controls,
        this.#backdrops.element,
        html("label", {}, "Set", this.#sets),
      ),
      html("div", { class: "viewport" }, this.#canvas, panes),
    );
    try {
      const world = new World(this.#canvas, this.#orbit);
      app.world = world;
      const director = new Director(app, world);
      this.#parts = {
        world,
        director,
        overlay: new Overlay(world.orbit),
        pilot: new Pilot(this.#gate, director),
      };
      this.#orbit.append(this.#parts.overlay.element);
    } catch {
      this.#note.textContent = "The 3D view needs WebGL 2, which this browser lacks. Everything else works.";
    }
  }

  reframe(): void {
    this.#parts?.director.reframe();
  }

  toggleCameraView(): void {
    this.#choose(this.#layout === "Camera" ? "Both" : "Camera");
  }

  paint(): void {
    this.#paintControls();
    if (!this.#parts || this.#size.width === 0) return;
    const { world, director, overlay, pilot } = this.#parts;
    pilot.update();
    director.update(this.#orbit.clientWidth / this.#orbit.clientHeight || 1);
    const { motion } = director;
    const workspace = motion?.workspace;
    const error = motion?.path.error ?? this.app.mesh.error;
    setText(this.#note, error ? plainError(error) : "");
    const pose = motion?.pose();
    this.#viewfinder.paint(workspace, pose, this.element.dataset.layout !== "Scene");

    const sizes = [this.#size, this.#gateSize, overlay.size].flatMap(({ width, height }) => [width, height]);
    const hasMoved = this.#worldChanged(
      director.changes,
      world.moves,
      ...sizes,
      ...(motion?.poseInputs ?? []),
    );
    const isMarkedAnew = this.#viewChanged(workspace?.document, workspace?.picks, workspace?.report.value);
    if (!hasMoved && !isMarkedAnew) return;
    if (pose) director.place(pose);
    if (hasMoved) world.render(this.#orbit, this.#gate, workspace?.isCamera ? pose : undefined);
    overlay.draw(motion, pose);
    this.#paintSpeeds(director);
  }

  #choose(layout: Layout): void {
    this.#layout = layout;
  }

  #paintControls(): void {
    const { workspace, catalogue, set } = this.app;
    this.element.dataset.layout = workspace?.isCamera ? this.#layout : "Scene";
    this.#tabs.forEach((tab, i) => {
      tab.ariaPressed = String(LAYOUTS[i] === this.element.dataset.layout);
      tab.hidden = i > 0 && !workspace?.isCamera;
    });
    if (this.#setsChanged(catalogue.entries)) {
      const surfaces = catalogue.entries?.filter(({ collection }) => collection === "surfaces") ?? [];
      const options = surfaces.map(({ id, name }): Option => [id, name ?? id]);
      setOptions(this.#sets, [["", "None"], ...options]);
    }
    this.#sets.value = set ?? "";
    this.#sets.disabled = !workspace;
    this.#backdrops.paint();
  }

  #paintSpeeds({ motion }: Director): void {
    const path = motion?.path.value;
    this.#speeds.hidden = !path;
    if (!path) return;
    const [slowest, fastest] = speedRange(path);
    setText(this.#slowest, slowest < fastest / 1000 ? "0" : brief(slowest, 2));
    setText(this.#fastest, brief(fastest, 2) + { camera: " m/s", rotation: "°/s", point: "/s" }[motion.kind]);
  }
}
