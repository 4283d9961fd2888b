import "./styles/editor.css";
import { App } from "./app";
import { GraphPanel } from "./graph/panel";
import { copyKeys, deleteSelection, jumpToKey, pasteKeys, selectAll } from "./model/commands";
import { deleteShot } from "./model/shot-edits";
import type { Workspace } from "./model/workspace";
import { onRedraw, redraw } from "./redraw";
import { ScenePanel } from "./scene/panel";
import { html } from "./ui/dom";
import { Inspector } from "./ui/inspector";
import { Library } from "./ui/library";
import { listenFor, showShortcuts } from "./ui/shortcuts";
import { Timeline } from "./ui/timeline";
import { toast, toasts } from "./ui/toast";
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

const ifOpen = (action: (workspace: Workspace) => unknown) => (): unknown =>
  app.workspace && action(app.workspace);
const remove = ifOpen((workspace) =>
  workspace.document.shots ? deleteShot(workspace) : deleteSelection(workspace),
);

/** Leaves the focused control, or else gives up what is not stored yet. */
function giveUp(): void {
  const focused = document.activeElement as HTMLElement | null;
  if (focused?.matches("select, input:not([type=range])")) focused.blur();
  else if (app.workspace?.flown) app.workspace.flown = undefined;
  else app.workspace?.endTrial();
}

listenFor({
  " ": () => timeline.togglePlay(),
  arrowleft: () => timeline.step(-1),
  arrowright: () => timeline.step(1),
  "shift+arrowleft": () => timeline.step(-BIG_STEP_FRAMES),
  "shift+arrowright": () => timeline.step(BIG_STEP_FRAMES),
  home: () => timeline.step(-Infinity),
  end: () => timeline.step(Infinity),
  l: () => timeline.toggleLoop(),
  arrowup: ifOpen((workspace) => jumpToKey(workspace, 1)),
  arrowdown: ifOpen((workspace) => jumpToKey(workspace, -1)),
  k: () => graph.addKey(),
  delete: remove,
  backspace: remove,
  escape: giveUp,
  enter: () => app.workspace?.applyTrial(),
  "ctrl+a": ifOpen(selectAll),
  "ctrl+c": ifOpen((workspace) => toast(copyKeys(workspace))),
  "ctrl+x": ifOpen((workspace) => {
    copyKeys(workspace);
    deleteSelection(workspace);
  }),
  "ctrl+v": ifOpen(pasteKeys),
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
  g: () => graph.toggleDopeSheet(),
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
