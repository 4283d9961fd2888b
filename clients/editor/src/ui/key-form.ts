// The fields for the selected keys.

import { SCHEMES, schemeOf, TANGENT_FIELDS } from "../model/channels";
import { deleteSelection } from "../model/commands";
import { assigned, Clock, type Doc, type Key, ownerIn, rowOf, tidy } from "../model/document";
import { changeKeys, type Edited, withoutTangents } from "../model/edits";
import { pickedTimes, timesOf } from "../model/picks";
import type { Selected } from "../model/selection";
import type { Workspace } from "../model/workspace";
import { button } from "./controls";
import { setText } from "./dom";
import {
  actionsField,
  capitalised,
  choiceField,
  type Field,
  type Form,
  numberField,
  options,
  sliderField,
  textField,
  valueField,
} from "./fields";

type Fields = Record<string, unknown>;

const TCB_SCHEMES = ["catmull-rom", "cardinal", "kochanek-bartels"];

/** A scheme other than "ease" has no use for an ease, and an ease alone would bring that scheme back. */
export function schemeFields(scheme: string): Fields {
  return { interpolation: scheme || undefined, ...(scheme === "ease" ? {} : { ease: undefined }) };
}

function easeFields(ease: string): Fields {
  return ease.trim() ? { interpolation: "ease", ease: ease.trim() } : { ease: undefined };
}

export class KeyForm implements Form {
  readonly hint = "Click a key to edit it, or double-click the graph to add one.";

  constructor(private readonly workspace: Workspace) {}

  get #selected(): Selected[] {
    return this.workspace.selectedKeys();
  }

  /** The first selected key, which stands for them all. */
  get #key(): Key {
    return this.#selected[0]?.key ?? {};
  }

  get #owner(): string {
    return (this.#selected[0]?.channel ?? this.workspace.channel).owner;
  }

  get #holder(): Doc {
    return ownerIn(this.workspace.document, this.#owner);
  }

  get #isOneInstant(): boolean {
    return this.#selected.every(({ slot }) => slot === this.#selected[0].slot);
  }

  get title(): string {
    return this.#selected.length > 1 ? `${this.#selected.length} keys` : "Key";
  }

  get shape(): string {
    const shapeOf = ({ channel, key }: Selected): string =>
      `${channel.name} ${rowOf(key[channel.field]).length}`;
    const values = this.#isOneInstant ? this.#selected.map(shapeOf) : "many";
    return [values, this.#key.frame === undefined, schemeOf(this.#holder)].join();
  }

  fields(): Field[] {
    if (this.#selected.length === 0) return [];
    const own = this.#isOneInstant ? [this.#timeField(), ...this.#valueFields()] : [];
    return [...own, ...this.#settings(), this.#actions()];
  }

  #changed(change: (key: Key) => Key): (start: Doc) => Edited {
    return (start) => ({ document: this.workspace.picked(start).changed(change) });
  }

  #set(fields: Fields): void {
    this.workspace.edit(this.#changed((key) => assigned(key, fields)));
  }

  #timeField(): Field {
    const clock = (): Clock => new Clock(this.workspace.document, this.#owner);
    const scale = (): number => (this.#key.frame === undefined ? 1 : (clock().rate ?? 1));
    return numberField(this.#key.frame === undefined ? "Time" : "Frame", {
      get: () => tidy(clock().time(this.#key) * scale()),
      set: (number) => this.#moveTo(number / scale()),
    });
  }

  #moveTo(time: number): void {
    const { workspace } = this;
    const { document, groups, picks } = workspace.picked(workspace.document);
    const [now] = pickedTimes(picks);
    if (time === now) return;
    if (groups.some(({ channel }) => timesOf(document, channel).some((other) => tidy(other) === tidy(time))))
      throw new Error("Another key is already there. Move or delete that one first.");
    workspace.edit((start) => workspace.picked(start).slid(time - now));
    if (time < workspace.view.from || time > workspace.view.to) workspace.refit();
  }

  #valueFields(): Field[] {
    return this.#selected.flatMap(({ channel: { label, field } }, i) => {
      const set = (value: unknown): void => {
        const { channel, slot } = this.#selected[i];
        const change = (key: Key): Key => ({ ...key, [channel.field]: value });
        this.workspace.edit((start) => ({
          document: changeKeys(start, channel.owner, new Set([slot]), change).document,
        }));
      };
      const get = (): unknown => this.#selected[i]?.key[this.#selected[i].channel.field] ?? 0;
      return field === "matrix" ? [] : [valueField(label, { get, set })];
    });
  }

  #settings(): Field[] {
    const scheme = choiceField("Scheme", [["", `default (${schemeOf(this.#holder)})`], ...options(SCHEMES)], {
      get: () => (this.#key.interpolation || this.#key.ease ? schemeOf({}, this.#key) : ""),
      set: (name) => this.#set(schemeFields(name)),
    });
    const ease = {
      get: () => String(this.#key.ease ?? ""),
      set: (text: string) => this.#set(easeFields(text)),
    };
    const sliders = ["tension", "continuity", "bias"].map((name) => {
      const usual = (): unknown => this.#holder[name] ?? 0;
      const change = (value: number): ((start: Doc) => Edited) =>
        this.#changed((key) => assigned(key, { [name]: value === usual() ? undefined : value }));
      const get = (): number => Number(this.#key[name] ?? usual());
      const field = sliderField(capitalised(name), [-1, 1], get, change, this.workspace);
      field.element.title = `Shapes ${TCB_SCHEMES.join(", ")} segments`;
      return field;
    });
    return [scheme, textField("Ease", ease, "none", "eases"), ...sliders];
  }

  #actions(): Field {
    const { workspace } = this;
    const reset = button(["Reset handles"], () => workspace.edit(this.#changed(withoutTangents)), "outlined");
    const remove = button(["Delete key"], () => deleteSelection(workspace), "outlined");
    const refresh = (): void => {
      setText(remove, this.#selected.length > 1 ? "Delete keys" : "Delete key");
      reset.disabled = !this.#selected.some(
        ({ key, channel }) =>
          (channel.hasHandles || channel.field === "value") && TANGENT_FIELDS.some((field) => field in key),
      );
    };
    return { ...actionsField(reset, remove), refresh };
  }
}
