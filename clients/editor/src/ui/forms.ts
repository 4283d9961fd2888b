// The fields for the document as a whole, and for how its curves pass their keys.

import { CAMERA_CHANNELS, isDependent, labelOf, SCHEMES, schemeOf, ZOOM_CHANNELS } from "../model/channels";
import { type Doc, isNested, type Owner, ownerIn, ROOT, rounded, snap, withFields } from "../model/document";
import { setKey } from "../model/edits";
import { Feed } from "../model/feed";
import { withRate } from "../model/picks";
import { dollyZoomTool, orbitTool } from "../model/presets";
import type { Workspace } from "../model/workspace";
import { button } from "./controls";
import { brief, html } from "./dom";
import {
  actionsField,
  type Binding,
  capitalised,
  choiceField,
  type Field,
  type Form,
  flagField,
  options,
  parsed,
  textField,
  valueField,
} from "./fields";
import { schemeFields } from "./key-form";

const EXTRAPOLATIONS = ["hold", "linear", "loop", "loop-offset", "ping-pong"];
const PENNER = ["sine", "quad", "cubic", "quart", "quint", "expo", "circ", "back", "elastic", "bounce"];
const EASES = [
  ...["smoothstep", "smootherstep", "ease", "ease-in", "ease-out", "ease-in-out"],
  ...["in", "out", "in-out"].flatMap((side) => PENNER.map((shape) => `${side}-${shape}`)),
  ...["steps(4)", "cubic-bezier(0.4,0,0.2,1)"],
];
const RATES = ["23.976", "24", "25", "29.97", "30", "48", "50", "59.94", "60"];
const ASPECTS = ["16:9", "1.85:1", "2.39:1", "3:2", "4:3", "1:1", "4:5", "9:16"];
/** These constants have fields of their own. */
const SHOWN_ELSEWHERE = ["focal_length", "screen"];

/** What some text fields offer. They take other values too. */
export function suggestionLists(): HTMLElement[] {
  const lists = { eases: EASES, pacings: ["keyed", "constant", "smooth", ...EASES] };
  return Object.entries(lists).map(([id, values]) =>
    html("datalist", { id }, ...values.map((value) => html("option", { value }))),
  );
}

function positive(text: string): number {
  const number = parsed(text);
  if (number <= 0) throw new Error("Type a number above zero.");
  return number;
}

const ratioOf = (text: string): number =>
  text
    .split(":")
    .map(Number)
    .reduce((width, height) => width / height);

function setFields(workspace: Workspace, owner: Owner, fields: Record<string, unknown>): void {
  workspace.edit((start) => ({ document: withFields(start, owner, fields) }));
}

export class DocumentForm implements Form {
  constructor(private readonly workspace: Workspace) {}

  get title(): string {
    return this.workspace.document.shots ? "Sequence" : this.workspace.isCamera ? "Camera" : "Track";
  }

  get #constants(): string[] {
    const { document } = this.workspace;
    const given = CAMERA_CHANNELS.filter((name) => document[name] !== undefined && !isNested(document[name]));
    return given.filter((name) => !SHOWN_ELSEWHERE.includes(name));
  }

  get #zoom(): string | undefined {
    const zoom = this.workspace.channels.find(({ name }) => ZOOM_CHANNELS.includes(name));
    return zoom?.source === "computed" || zoom?.name === "ortho_height" ? undefined : zoom?.name;
  }

  get #rate(): string {
    return String(this.workspace.document.fps ?? this.workspace.rate);
  }

  get #aspect(): string {
    const { aspect } = this.workspace;
    return ASPECTS.find((name) => Math.abs(ratioOf(name) - aspect) < 1e-4) ?? `${brief(aspect)}:1`;
  }

  get #canStretch(): boolean {
    return !isDependent(this.workspace.document) && this.workspace.span.to > this.workspace.span.from;
  }

  get shape(): string {
    const odd = [this.#rate, this.#aspect].filter((each) => ![...RATES, ...ASPECTS].includes(each));
    return [this.#constants, this.#zoom, odd, this.#canStretch, this.title].join();
  }

  fields(): Field[] {
    const { workspace } = this;
    const name = {
      get: () => String(workspace.document.name ?? ""),
      set: (text: string) => setFields(workspace, ROOT, { name: text || undefined }),
    };
    const constants = this.#constants.map((field) =>
      valueField(labelOf(field), {
        get: () => workspace.document[field] ?? 0,
        set: (value) => setFields(workspace, ROOT, { [field]: value }),
      }),
    );
    const aspect = {
      get: () => this.#aspect,
      set: (text: string) => setFields(workspace, ROOT, { aspect: ratioOf(text) }),
    };
    return [
      textField("Name", name, workspace.session.remote.id),
      choiceField("Frame rate", options([...new Set([...RATES, this.#rate])]), {
        get: () => this.#rate,
        set: (text) => this.#setRate(text),
      }),
      ...(this.#canStretch ? [this.#lengthField()] : []),
      ...(workspace.isCamera
        ? [choiceField("Aspect", options([...new Set([...ASPECTS, this.#aspect])]), aspect)]
        : []),
      ...(this.#zoom ? [this.#lensField()] : []),
      ...constants,
      ...(workspace.isCamera && !workspace.document.shots ? [this.#presets()] : []),
    ];
  }

  async #setRate(text: string): Promise<void> {
    if (this.workspace.isLong) await this.workspace.session.holdWhole();
    this.workspace.edit((start) => ({ document: withRate(start, Number(text) || text) }));
  }

  #lengthField(): Field {
    const { workspace } = this;
    const set = async (text: string): Promise<void> => {
      await workspace.runSteps([{ op: "stretch", duration: positive(text) }]);
      workspace.refit();
    };
    const field = textField("Length, s", {
      get: () => brief(workspace.span.to - workspace.span.from, 5),
      set,
    });
    field.element.title = "Stretches the whole move";
    return field;
  }

  /** The server converts between millimetres and whichever channel the camera has. */
  #lensField(): Field {
    const { workspace } = this;
    const { playhead, session } = workspace;
    const lens = new Feed<number>();
    const get = (): string => {
      const at = playhead.time;
      const load = async (): Promise<number> =>
        Number((await workspace.sampleNear(at, { at: [at], fields: "focal_length" })).focal_length[0]);
      const isKeyed = workspace.keyed.some(({ name }) => ZOOM_CHANNELS.includes(name));
      if (!playhead.isPlaying && !session.isDirty) lens.want([session.tag, isKeyed && at], load);
      return lens.value ? brief(lens.value, 4) : "";
    };
    const set = async (text: string): Promise<void> => {
      const { aspect, sensor_fit, sensor_width, sensor_height } = workspace.document;
      const zoom = workspace.channels.find(({ name }) => name === this.#zoom);
      if (!zoom) return;
      const name = zoom.source === "default" ? "focal_length" : zoom.name;
      const draft = {
        position: [0, 0, 0],
        aspect,
        sensor_fit,
        sensor_width,
        sensor_height,
        focal_length: positive(text),
      };
      const value = rounded(
        (await session.remote.api.sampleDraft(draft, { at: [0], fields: name }))[name][0],
      );
      const time = snap(playhead.time, 1 / workspace.rate);
      workspace.edit((start) => ({
        document:
          zoom.source === "keys" ? setKey(start, zoom, time, value).document : { ...start, [name]: value },
      }));
    };
    const field = textField("Lens, mm", { get, set });
    field.element.title = "If the lens has keys, this keys it at the playhead";
    return field;
  }

  #presets(): Field {
    const { workspace } = this;
    return actionsField(
      button(["Orbit"], async () => workspace.startTrial(await orbitTool(workspace)), "outlined"),
      button(["Dolly zoom"], async () => workspace.startTrial(await dollyZoomTool(workspace)), "outlined"),
    );
  }
}

/** The settings of the shown channel's own track, if it has one, or else the document's. */
export class CurveForm implements Form {
  constructor(private readonly workspace: Workspace) {}

  get title(): string {
    const { owner, label } = this.workspace.channel;
    return owner === ROOT ? "Curves" : `${label} curve`;
  }

  get #holder(): Doc {
    return ownerIn(this.workspace.document, this.workspace.channel.owner);
  }

  get shape(): string {
    return [this.workspace.channel.owner, !this.#holder.keys, schemeOf(this.#holder) === "ease"].join();
  }

  fields(): Field[] {
    const outside = ["before", "after"].map((side) =>
      choiceField(capitalised(side), [["", "default"], ...options(EXTRAPOLATIONS)], this.#text(side)),
    );
    return [
      ...(this.#holder.keys ? this.#keySettings() : []),
      textField("Pacing", this.#text("pacing"), "keyed", "pacings"),
      ...outside,
    ];
  }

  #keySettings(): Field[] {
    const { workspace } = this;
    const scheme = {
      get: () => schemeOf(this.#holder),
      set: (name: string) => setFields(workspace, workspace.channel.owner, schemeFields(name)),
    };
    const closed = {
      get: () => ownerIn(workspace.document, this.#ownerOf("closed")).closed === true,
      set: (flag: boolean) => setFields(workspace, this.#ownerOf("closed"), { closed: flag || undefined }),
    };
    return [
      choiceField("Default scheme", options(SCHEMES), scheme),
      ...(scheme.get() === "ease"
        ? [textField("Default ease", this.#text("ease"), "smoothstep", "eases")]
        : []),
      flagField("Closed", closed),
    ];
  }

  /** A camera's pacing is its position's, and its other settings reach every track that has none of its own. */
  #ownerOf(field: string): Owner {
    const { document, channel } = this.workspace;
    if (field === "ease" || (field === "pacing" && channel.name !== "position")) return channel.owner;
    const isOverridden = field === "pacing" && document.pacing !== undefined;
    return this.#holder[field] === undefined || isOverridden ? ROOT : channel.owner;
  }

  #text(field: string): Binding<string> {
    const { workspace } = this;
    return {
      get: () => String(ownerIn(workspace.document, this.#ownerOf(field))[field] ?? ""),
      set: (text) => setFields(workspace, this.#ownerOf(field), { [field]: text.trim() || undefined }),
    };
  }
}
