// What is drawn over the view through the camera: the target's place, the lens, and how to fly and key the view.

import "../styles/viewfinder.css";
import { MathUtils } from "three";
import { editing } from "../graph/gestures";
import { clamp, DEFAULT_ASPECT, ROOT, rowOf, snap, withFields } from "../model/document";
import { setKey } from "../model/edits";
import { groundedBecause, isFollowing, keyView } from "../model/flight";
import type { Workspace } from "../model/workspace";
import { button, icon } from "../ui/controls";
import { brief, html, setText } from "../ui/dom";
import { follow, type Point } from "../ui/drag";
import type { Pose } from "./motion";

const GUIDES = [-1 / 3, 0, 1 / 3];
const MAGNET_PIXELS = 7;

const captionOf = ({ fov, orthoHeight }: Pose): string =>
  orthoHeight > 0 ? `orthographic, ${brief(orthoHeight, 3)} m high` : `${fov.toFixed(1)}°`;

/** From -1 to 1, right and up. Undefined if there is no target in the picture. */
function targetOnScreen(pose: Pose, aspect: number): Point | undefined {
  const local = pose.target?.clone().sub(pose.position).applyQuaternion(pose.rotation.clone().invert());
  if (!local || local.z >= 0) return undefined;
  const half = pose.orthoHeight / 2 || -local.z * Math.tan(MathUtils.degToRad(pose.fov / 2));
  const [x, y] = [local.x / (half * aspect) - 2 * pose.shift[0], local.y / half - 2 * pose.shift[1]];
  return Math.max(Math.abs(x), Math.abs(y)) <= 1.001 ? { x, y } : undefined;
}

export class Viewfinder {
  readonly #caption = html("span", { class: "caption" });
  readonly #mark = html("i", { class: "aim", title: "The target. Drag it to place it in the picture" });
  readonly #hint = html("span", { class: "how" });
  readonly #keyLabel = html("span");
  readonly #key = button([icon("key"), this.#keyLabel], () => this.#workspace && keyView(this.#workspace));
  readonly #revert = button(["Revert"], () => Object.assign(this.#workspace ?? {}, { flown: undefined }));
  /** The picture. */
  readonly gate = html("div", { class: "gate" }, this.#mark, this.#hint, this.#caption);
  /** For the panel's header. */
  readonly controls = html("div", { class: "flight" }, this.#revert, this.#key);
  #workspace: Workspace | undefined;
  #place: Point | undefined;

  constructor() {
    this.#revert.title = "Back to the camera's own view (Esc)";
    this.#mark.addEventListener("pointerdown", (event) => this.#dragTarget(event));
  }

  paint(workspace: Workspace | undefined, pose: Pose | undefined, isShown: boolean): void {
    this.#workspace = workspace;
    const isFlown = workspace?.flown !== undefined && !workspace.flown.isKeyed;
    this.controls.hidden = !isShown || !workspace || groundedBecause(workspace) !== "";
    this.gate.classList.toggle("flown", isFlown);
    this.gate.classList.toggle("flyable", !this.controls.hidden);
    this.gate.classList.toggle("unkeyed", workspace?.keyed.length === 0);
    this.#key.classList.toggle("primary", isFlown);
    this.#revert.hidden = !isFlown;
    const follows = workspace !== undefined && isFollowing(workspace);
    this.#key.hidden = follows && !isFlown;
    this.#key.title = follows ? "Follow the track from here (K)" : "Key this view at the playhead (K)";
    setText(this.#keyLabel, follows ? "Keep offset" : "Key view");
    setText(this.#hint, isFlown ? `Not ${follows ? "kept" : "keyed"} yet` : "Fly with drag, wheel and WASD");
    setText(this.#caption, pose ? captionOf(pose) : "");
    const aspect = workspace?.aspect ?? DEFAULT_ASPECT;
    this.gate.style.setProperty("--aspect", String(aspect));

    this.#place = pose && targetOnScreen(pose, aspect);
    this.#mark.hidden = !this.#place;
    this.#mark.classList.toggle("movable", this.#canPlace(workspace));
    if (!this.#place) return;
    this.#mark.style.left = `${50 + 50 * this.#place.x}%`;
    this.#mark.style.top = `${50 - 50 * this.#place.y}%`;
  }

  /** Otherwise a drag from the middle of the picture flies the camera, like any other. */
  #canPlace(workspace: Workspace | undefined): boolean {
    const isComputed = workspace?.channels.some(
      ({ name, source }) => name === "target" && source === "computed",
    );
    return Boolean(
      workspace && !workspace.trial && !workspace.flown && (isComputed || workspace.document.screen),
    );
  }

  #dragTarget(event: PointerEvent): void {
    const [workspace, start] = [this.#workspace, this.#place];
    if (!workspace || !start || event.button !== 0) return;
    event.stopPropagation();
    const channel = workspace.channels.find(({ name }) => name === "screen");
    const time = snap(workspace.playhead.time, 1 / workspace.rate);
    const from = channel?.source === "constant" ? rowOf(workspace.document.screen) : [start.x, start.y];
    const along = (old: number, pixels: number, size: number): number => {
      const free = clamp(old + (2 * pixels) / size, -1, 1);
      return snap(GUIDES.find((guide) => (Math.abs(guide - free) * size) / 2 < MAGNET_PIXELS) ?? free, 0.001);
    };
    const drag = editing(workspace, (_, by) => {
      const screen = [
        along(from[0], by.x, this.gate.clientWidth),
        along(from[1], -by.y, this.gate.clientHeight),
      ];
      workspace.preview((document) => ({
        document:
          channel?.source === "keys"
            ? setKey(document, channel, time, screen).document
            : withFields(document, ROOT, { screen }),
      }));
    });
    follow(this.gate, event, drag);
  }
}
