// The fields for a sequence's selected shot, and the list of cameras to add to it.

import type { App } from "../app";
import { assigned, INSTANT, snap } from "../model/document";
import { addShot, deleteShot, editShots, recastShot, setShot } from "../model/shot-edits";
import { longestBlend, type Placed, reordered, type Shot, shotsOf } from "../model/shots";
import type { Workspace } from "../model/workspace";
import { button, type Option } from "./controls";
import { brief, type Child, html } from "./dom";
import { actionsField, choiceField, type Field, type Form, numberField, textField } from "./fields";

const SHOWN_SECONDS = 0.001;

/** A sequence cannot play itself, even through another one. */
function camerasFor({ catalogue, address }: App): Option[] {
  const barred = address ? [address, ...catalogue.usersOf([address])].map(({ id }) => id) : [];
  const others = catalogue.entries?.filter(
    ({ collection, id }) => collection === "cameras" && !barred.includes(id),
  );
  return others?.map(({ id, name }) => [id, name || id]) ?? [];
}

export function shotChoices(app: App): Child[] {
  const { workspace } = app;
  return workspace ? camerasFor(app).map(([id, name]) => button([name], () => addShot(workspace, id))) : [];
}

export class ShotForm implements Form {
  readonly hint = "Click a shot to edit it. Drag its ends to trim it, and the dot before it to blend.";

  constructor(
    private readonly app: App,
    private readonly workspace: Workspace,
  ) {}

  get #index(): number {
    const { shot = -1 } = this.workspace;
    return shot < this.#placed.length ? shot : -1;
  }

  get #placed(): Placed[] {
    return this.workspace.placedShots;
  }

  get title(): string {
    return this.#index < 0 ? "Shot" : `Shot ${this.#index + 1}`;
  }

  get shape(): string {
    return [this.#index, this.#placed.length, !this.#placed[this.#index]?.blend, camerasFor(this.app)].join();
  }

  fields(): Field[] {
    const index = this.#index;
    if (index < 0) return [];
    const shot = (): Shot => shotsOf(this.workspace.document)[index];
    const seconds = (label: string, name: "from" | "to" | "blend"): Field =>
      numberField(label, {
        get: () => snap(this.#placed[index][name], SHOWN_SECONDS),
        set: (number) => this.#setSeconds(name, number),
      });
    const camera = (id: string): Promise<void> => recastShot(this.workspace, index, id);
    const ease = {
      get: () => shot().ease ?? "",
      set: (text: string) => this.#set({ ease: text.trim() || undefined }),
    };
    return [
      choiceField("Camera", camerasFor(this.app), { get: () => shot().camera, set: camera }),
      seconds("From, s", "from"),
      seconds("To, s", "to"),
      ...(index > 0 ? [seconds("Blend, s", "blend")] : []),
      ...(shot().blend ? [textField("Blend ease", ease, "smoothstep", "eases")] : []),
      actionsField(
        this.#mover("Earlier", index - 1),
        this.#mover("Later", index + 1),
        button(["Remove"], () => deleteShot(this.workspace), "outlined"),
      ),
      {
        element: html("p", { class: "hint" }, html("a", {}, "Open its camera")),
        refresh() {
          this.element.querySelector("a")?.setAttribute("href", `#cameras/${shot().camera}`);
        },
      },
    ];
  }

  #mover(label: string, to: number): HTMLButtonElement {
    const move = (): void => {
      editShots(this.workspace, (shots) => reordered(shots, this.#index, to));
      this.workspace.shot = to;
    };
    return Object.assign(button([label], move, "outlined"), { disabled: !this.#placed[to] });
  }

  #setSeconds(name: "from" | "to" | "blend", number: number): void {
    const { from, to, blend } = assigned(this.#placed[this.#index], { [name]: number });
    const longest = longestBlend(this.#placed, this.#index);
    if (to <= from) throw new Error("A shot must end after it starts.");
    if (name === "blend" && (blend < 0 || blend > longest + INSTANT))
      throw new Error(`These shots have room for a blend of 0 to ${brief(longest)} s.`);
    this.#set({ [name]: number });
  }

  #set(fields: Partial<Shot>): void {
    setShot(this.workspace, this.#index, fields);
  }
}
