// The fields for the selected keys and for the document.

import { colourClass } from "../graph/marks";
import {
  CAMERA_CHANNELS,
  componentName,
  labelOf,
  SCHEMES,
  schemeOf,
  TANGENT_FIELDS,
  VALUE_FIELDS,
} from "../model/channels";
import {
  assigned,
  Clock,
  isNested,
  type Key,
  ownerIn,
  ROOT,
  rowOf,
  tidy,
  withFields,
} from "../model/document";
import { changeKeys, type Edited, withComponent, withoutTangents, withTwins } from "../model/edits";
import type { Workspace } from "../model/workspace";
import { button, type Option } from "./controls";
import { html } from "./dom";
import {
  type Binding,
  choiceField,
  type Field,
  flagField,
  numbersField,
  sliderField,
  textField,
} from "./fields";

type Fields = Record<string, unknown>;

const TCB_SCHEMES = ["catmull-rom", "cardinal", "kochanek-bartels"];
const EXTRAPOLATIONS = ["hold", "linear", "loop", "loop-offset", "ping-pong"];
const PENNER = ["sine", "quad", "cubic", "quart", "quint", "expo", "circ", "back", "elastic", "bounce"];
const EASES = [
  ...["smoothstep", "smootherstep", "ease", "ease-in", "ease-out", "ease-in-out"],
  ...["in", "out", "in-out"].flatMap((side) => PENNER.map((shape) => `${side}-${shape}`)),
  ...["steps(4)", "cubic-bezier(0.4,0,0.2,1)"],
];

const options = (names: string[]): Option[] => names.map((name) => [name, name]);
const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** What the ease and pacing fields offer. Both also take any CSS easing function. */
export function suggestionLists(): HTMLElement[] {
  const list = (id: string, values: string[]): HTMLElement =>
    html("datalist", { id }, ...values.map((value) => html("option", { value })));
  return [list("eases", EASES), list("pacings", ["keyed", "constant", "smooth", ...EASES])];
}

function valueField(label: string, { get, set }: Binding<unknown>): Field {
  const { length } = rowOf(get());
  const bindings = Array.from({ length }, (_, c) => ({
    name: length > 1 ? `${label} ${componentName(c, length)}` : label,
    className: length > 1 ? colourClass(c, length) : undefined,
    get: () => rowOf(get())[c] ?? 0,
    set: (number: number) => set(withComponent(get(), c, number)),
  }));
  return numbersField(label, bindings);
}

/** A scheme other than "ease" has no use for an ease, and an ease alone would bring that scheme back. */
function schemeFields(scheme: string): Fields {
  return { interpolation: scheme || undefined, ...(scheme === "ease" ? {} : { ease: undefined }) };
}

function easeFields(ease: string): Fields {
  return ease.trim() ? { interpolation: "ease", ease: ease.trim() } : { ease: undefined };
}

export class KeyForm {
  constructor(private readonly workspace: Workspace) {}

  /** The first selected key, which stands for them all. */
  get #key(): Key {
    return this.workspace.selectedKeys()[0] ?? {};
  }

  get #clock(): Clock {
    return new Clock(this.workspace.document, this.workspace.channel.owner);
  }

  /** While this stays the same, so do the fields. */
  get shape(): string {
    const { document, channel } = this.workspace;
    const keys = this.workspace.selectedKeys();
    const values = VALUE_FIELDS.filter((field) => field in this.#key).map((field) => [
      field,
      rowOf(this.#key[field]).length,
    ]);
    return [keys.length, values, schemeOf(ownerIn(document, channel.owner))].join();
  }

  fields(): Field[] {
    const count = this.workspace.selectedKeys().length;
    if (count === 0) return [];
    return [
      ...(count === 1 ? [this.#timeField(), ...this.#valueFields()] : []),
      ...this.#settings(),
      this.#actions(),
    ];
  }

  #changed(change: (key: Key) => Key): (start: Workspace["document"]) => Edited {
    return (start) => changeKeys(start, this.workspace.channel.owner, this.workspace.selection, change);
  }

  #set(fields: Fields): void {
    this.workspace.edit(this.#changed((key) => assigned(key, fields)));
  }

  #timeField(): Field {
    const scale = (): number => (this.#key.frame === undefined ? 1 : (this.#clock.rate ?? 1));
    const name = this.#key.frame === undefined ? "Time" : "Frame";
    const get = (): number => tidy(this.#clock.time(this.#key) * scale());
    return numbersField(name, [{ name, get, set: (number) => this.#moveTo(number / scale()) }]);
  }

  #moveTo(time: number): void {
    const { workspace } = this;
    const { channel, selection } = workspace;
    const clock = this.#clock;
    if (time === clock.time(this.#key)) return;
    if (ownerIn(workspace.document, channel.owner).keys?.some((key) => clock.time(key) === time)) {
      throw new Error("Another key is already there. Move or delete that one first.");
    }
    workspace.edit((start) =>
      changeKeys(start, channel.owner, withTwins(selection), (key) => clock.moved(key, time)),
    );
  }

  #valueFields(): Field[] {
    const { channel } = this.workspace;
    return VALUE_FIELDS.filter((field) => field in this.#key).map((field) =>
      valueField(field === channel.field ? channel.label : labelOf(field), {
        get: () => this.#key[field] ?? 0,
        set: (value) => this.#set({ [field]: value }),
      }),
    );
  }

  #settings(): Field[] {
    const holder = (): Fields => ownerIn(this.workspace.document, this.workspace.channel.owner);
    const scheme = choiceField("Scheme", [["", `default (${schemeOf(holder())})`], ...options(SCHEMES)], {
      get: () => (this.#key.interpolation || this.#key.ease ? schemeOf({}, this.#key) : ""),
      set: (name) => this.#set(schemeFields(name)),
    });
    const ease = {
      get: () => String(this.#key.ease ?? ""),
      set: (text: string) => this.#set(easeFields(text)),
    };
    const sliders = ["tension", "continuity", "bias"].map((name) => {
      const get = (): number => Number(this.#key[name] ?? holder()[name] ?? 0);
      const change = (value: number): ((start: Workspace["document"]) => Edited) =>
        this.#changed((key) =>
          assigned(key, { [name]: value === (holder()[name] ?? 0) ? undefined : value }),
        );
      const binding = { get, set: (value: number) => this.workspace.edit(change(value)) };
      const { element, refresh } = sliderField(capitalised(name), binding, (value) =>
        this.workspace.preview(change(value)),
      );
      element.title = `Shapes ${TCB_SCHEMES.join(", ")} segments`;
      return { element, refresh };
    });
    return [scheme, textField("Ease", ease, "none", "eases"), ...sliders];
  }

  #actions(): Field {
    const { workspace } = this;
    const reset = button(["Reset handles"], () => workspace.edit(this.#changed(withoutTangents)), "outlined");
    const remove = button(["Delete key"], () => workspace.deleteSelection(), "outlined");
    const refresh = (): void => {
      reset.disabled = !workspace.selectedKeys().some((key) => TANGENT_FIELDS.some((field) => field in key));
    };
    return { element: html("div", { class: "actions" }, reset, remove), refresh };
  }
}

export class DocumentForm {
  constructor(private readonly workspace: Workspace) {}

  get #constants(): string[] {
    const { document } = this.workspace;
    return CAMERA_CHANNELS.filter((name) => document[name] !== undefined && !isNested(document[name]));
  }

  /** The settings are those of the shown channel's own track, if it has one. */
  get #holder(): Fields {
    return ownerIn(this.workspace.document, this.workspace.channel.owner);
  }

  get shape(): string {
    return [
      this.#constants,
      this.workspace.channel.owner,
      !this.#holder.curve,
      schemeOf(this.#holder) === "ease",
    ].join();
  }

  fields(): Field[] {
    const { workspace } = this;
    const name = {
      get: () => String(workspace.document.name ?? ""),
      set: (text: string) => this.#set({ name: text || undefined }, ROOT),
    };
    const constants = this.#constants.map((field) =>
      valueField(labelOf(field), {
        get: () => workspace.document[field] ?? 0,
        set: (value) => this.#set({ [field]: value }, ROOT),
      }),
    );
    const outside = ["before", "after"].map((side) =>
      choiceField(capitalised(side), [["", "default"], ...options(EXTRAPOLATIONS)], this.#text(side)),
    );
    return [
      textField("Name", name, workspace.session.remote.id),
      ...constants,
      ...(this.#holder.curve ? [] : this.#keySettings()),
      textField("Pacing", this.#text("pacing"), "keyed", "pacings"),
      ...outside,
    ];
  }

  #keySettings(): Field[] {
    const scheme = {
      get: () => schemeOf(this.#holder),
      set: (name: string) => this.#set(schemeFields(name)),
    };
    const closed = {
      get: () => this.#holder.closed === true,
      set: (flag: boolean) => this.#set({ closed: flag || undefined }),
    };
    return [
      choiceField("Default scheme", options(SCHEMES), scheme),
      ...(scheme.get() === "ease"
        ? [textField("Default ease", this.#text("ease"), "smoothstep", "eases")]
        : []),
      flagField("Closed", closed),
    ];
  }

  #text(field: string): Binding<string> {
    return {
      get: () => String(this.#holder[field] ?? ""),
      set: (text) => this.#set({ [field]: text.trim() || undefined }),
    };
  }

  #set(fields: Fields, owner = this.workspace.channel.owner): void {
    this.workspace.edit((start) => ({ document: withFields(start, owner, fields) }));
  }
}
