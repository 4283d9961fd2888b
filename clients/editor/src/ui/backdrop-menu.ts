// The drop-down beside the 3D view that chooses a backdrop and places it.

import type { App } from "../app";
import type { Backdrop } from "../backdrop/backdrop";
import type { Placement, Shelved, Triple } from "../backdrop/shelf";
import { changeDetector } from "../redraw";
import { attempt, button, icon, menu, type Option, select } from "./controls";
import { ask, labelled } from "./dialogs";
import { type Child, fill, html, setText } from "./dom";
import { pickFiles } from "./files";
import { plainError } from "./wording";

const UP_AXES: Option[] = [
  ["y", "Y"],
  ["-y", "−Y (most splats)"],
  ["z", "Z"],
  ["-z", "−Z"],
];
const NOTES = { none: "", shown: "", loading: " (loading)", missing: " (missing)", failed: " (unreadable)" };
const ENDINGS = ".glb,.gltf,.ply,.spz,.splat,.ksplat,.sog";

function chosen(
  label: string,
  options: Option[],
  value: string,
  choose: (value: string) => unknown,
): HTMLElement {
  const element = select(label, options, choose);
  element.value = value;
  return labelled(label, element);
}

/** `store` is called as the user types, for each number that is allowed. */
function numberInput(
  label: string,
  value: number,
  store: (value: number) => unknown,
  min?: number,
): HTMLElement {
  const input = html("input", {
    type: "number",
    step: "any",
    required: true,
    min,
    value,
    "aria-label": label,
  });
  input.addEventListener(
    "input",
    () => input.validity.valid && void attempt(() => store(input.valueAsNumber)),
  );
  return input;
}

function tripleInput(label: string, values: Triple, store: (values: Triple) => unknown): HTMLElement {
  const row: Triple = [...values];
  const inputs = [..."XYZ"].map((axis, c) =>
    numberInput(`${label} ${axis}`, row[c], (value) => {
      row[c] = value;
      return store([...row]);
    }),
  );
  return labelled(label, html("div", { class: "pair" }, ...inputs));
}

export class BackdropMenu {
  readonly #name = html("span", { class: "chosen" });
  readonly #form = html("div", { class: "form" });
  readonly #hasChanged = changeDetector();
  readonly element: HTMLDetailsElement;

  constructor(private readonly app: App) {
    this.element = menu("Backdrop", [html("span", {}, "Backdrop"), this.#name, icon("forward")], () => {
      this.#fill();
      return [this.#form];
    });
    this.element.classList.add("backdrop-menu");
    // A click anywhere else closes a menu.
    this.#form.addEventListener("click", (event) => {
      if (!(event.target as Element).closest("button")) event.stopPropagation();
    });
  }

  paint(): void {
    const { backdrops, workspace } = this.app;
    const { name, state, shelf } = backdrops;
    this.element.hidden = !workspace;
    this.element.dataset.state = state;
    setText(this.#name, (name ?? "None") + NOTES[state]);
    if (!this.#hasChanged(name, state, shelf.entries?.length) || !this.element.open) return;
    const hadFocus = this.#form.contains(document.activeElement);
    this.#fill();
    if (hadFocus) this.#form.querySelector("select")?.focus();
  }

  #fill(): void {
    const { app } = this;
    const { name, state, shelf, shown, error } = app.backdrops;
    const names = new Set([...(shelf.entries ?? []).map((entry) => entry.name), ...(name ? [name] : [])]);
    const options: Option[] = [["", "None"], ...[...names].map((each): Option => [each, each])];
    const entry = shelf.find(name);
    const hints: Partial<Record<typeof state, string>> = {
      none: "Drop a GLB or a Gaussian splat on the page. It stays in this browser.",
      missing: `This browser does not have ${name}. Drop that file on the page.`,
      failed: plainError(error),
    };
    fill(
      this.#form,
      names.size > 0 &&
        chosen("File", options, name ?? "", (value) => app.chooseScenery({ backdrop: value || undefined })),
      ...(shown ? this.#placing(shown.entry, shown.backdrop) : []),
      hints[state] && html("p", { class: "hint" }, hints[state]),
      html(
        "div",
        { class: "actions" },
        button(["Add a file"], () => pickFiles(app, ENDINGS), "outlined"),
        shown?.entry.kind === "model" && button(["Make it the set"], () => this.#makeSet(), "outlined"),
        entry && button(["Remove"], () => this.#remove(entry), "danger"),
      ),
    );
  }

  #placing({ name, placement }: Shelved, { clips, usualClip }: Backdrop): Child[] {
    const place = (change: Partial<Placement>): Promise<void> => this.app.backdrops.shelf.place(name, change);
    const floor = html("input", { type: "checkbox", checked: placement.hasFloor });
    floor.addEventListener("change", () => void attempt(() => place({ hasFloor: floor.checked })));
    const playable: Option[] = [
      ["none", "None"],
      ["all", "Everything, once"],
      ...clips.map((clip, i): Option => [String(i), `${clip}, in a loop`]),
    ];
    return [
      chosen("Up axis", UP_AXES, placement.up, (up) => place({ up: up as Placement["up"] })),
      tripleInput("Position", placement.position, (position) => place({ position })),
      tripleInput("Rotation", placement.rotation, (rotation) => place({ rotation })),
      labelled(
        "Scale",
        numberInput("Scale", placement.scale, (scale) => place({ scale }), 1e-9),
      ),
      labelled("Floor", floor),
      clips.length > 0 &&
        chosen("Animation", playable, placement.clip ?? usualClip, (clip) => place({ clip })),
    ];
  }

  async #makeSet(): Promise<void> {
    const { makeSetOfBackdrop } = await import("../files/scenes");
    await makeSetOfBackdrop(this.app);
  }

  async #remove({ name }: Shelved): Promise<void> {
    const body = [
      html("p", {}, "Other cameras that use it will lack their backdrop until you drop the file again."),
    ];
    const choice = await ask(`Remove ${name} from this browser?`, body, {
      keep: "Keep it",
      remove: "Remove",
    });
    if (choice !== "remove") return;
    await this.app.backdrops.shelf.remove(name);
    await this.app.chooseScenery({ backdrop: undefined });
  }
}
