import "./styles/editor.css";
import { App } from "./app";
import { GraphPanel } from "./graph/panel";
import { onRedraw, redraw } from "./redraw";
import { ScenePanel } from "./scene/panel";
import { html } from "./ui/dom";
import { Inspector } from "./ui/inspector";
import { Library } from "./ui/library";
import { listenFor, showShortcuts } from "./ui/shortcuts";
import { Timeline } from "./ui/timeline";
import { toasts } from "./ui/toast";
import { Toolbar } from "./ui/toolbar";
import { Welcome } from "./ui/welcome";

const BIG_STEP_FRAMES = 10;

const app = new App();
const toolbar = new Toolbar(app);
const library = new Library(app);
const welcome = new Welcome(app, () => toolbar.pickFiles());
const scene = new ScenePanel(app);
const graph = new GraphPanel(app);
const timeline = new Timeline(app);
const inspector = new Inspector(app);

const panels = [welcome, scene, graph, timeline, inspector].map(({ element }) => element);
document.body.append(toolbar.element, library.element, html("main", {}, ...panels), toasts);

onRedraw(() => {
  app.update();
  document.body.dataset.showing = app.workspace ? "motion" : app.set ? "surface" : "nothing";
  for (const part of [toolbar, library, welcome, graph, timeline, inspector, scene]) part.paint();
});

listenFor({
  " ": () => timeline.togglePlay(),
  arrowleft: () => timeline.step(-1),
  arrowright: () => timeline.step(1),
  "shift+arrowleft": () => timeline.step(-BIG_STEP_FRAMES),
  "shift+arrowright": () => timeline.step(BIG_STEP_FRAMES),
  home: () => timeline.step(-Infinity),
  end: () => timeline.step(Infinity),
  l: () => timeline.toggleLoop(),
  arrowup: () => app.workspace?.jumpToKey(1),
  arrowdown: () => app.workspace?.jumpToKey(-1),
  k: () => graph.addKey(),
  delete: () => app.workspace?.deleteSelection(),
  backspace: () => app.workspace?.deleteSelection(),
  "ctrl+a": () => app.workspace?.selectAllInView(),
  "ctrl+z": () => app.workspace?.step("undo"),
  "ctrl+shift+z": () => app.workspace?.step("redo"),
  "ctrl+y": () => app.workspace?.step("redo"),
  "+": () => graph.zoomIn(),
  "=": () => graph.zoomIn(),
  "-": () => graph.zoomOut(),
  f: () => {
    graph.plot?.fitAll();
    scene.reframe();
  },
  v: () => graph.toggleVelocity(),
  c: () => scene.toggleCameraView(),
  "/": () => library.search.focus(),
  "?": showShortcuts,
});

// What was typed for one key must be stored before a press selects another.
addEventListener(
  "pointerdown",
  ({ target }) => {
    const focused = document.activeElement as HTMLElement | null;
    if (focused?.matches("input, select") && !focused.contains(target as Node)) focused.blur();
  },
  { capture: true },
);

addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", (event) => {
  if (!event.relatedTarget) document.body.classList.remove("dropping");
});
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  void toolbar.importAll([...event.dataTransfer.files]);
});

app.start();
redraw();
