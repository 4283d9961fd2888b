// What a camera follows and looks at, and how it shakes.

import type { App } from "../app";
import { keyrail } from "../connection";
import { followedBy } from "../model/channels";
import { assigned, type Doc, isNested, ownerIn, rounded, rowOf, withFields } from "../model/document";
import type { Edited } from "../model/edits";
import { without, withoutChannel } from "../model/parts";
import type { Workspace } from "../model/workspace";
import { button, type Option } from "./controls";
import {
  actionsField,
  capitalised,
  choiceField,
  type Field,
  type Form,
  flagField,
  hintField,
  numberField,
  sliderField,
  valueField,
} from "./fields";
import { toast } from "./toast";

const SHAKES = ["handheld", "walking", "running", "vehicle"];
/** The choices that are not tracks start with a character that no id has. */
const [OWN, PATH, CUSTOM] = ["", "/path", "/custom"];
const AIMS = ["target", "rotation", "euler"];
/** The settings that go with the position's keys, and those that go with the camera's last keys. */
const PACING = ["pacing", "retime"];
const CLOSING = ["closed", "period"];
const FIRST_DAMPING = 0.5;
const SEEDS = 10_000;

type Point = "position" | "target";

export class DirectForm implements Form {
  readonly title = "Direct";

  constructor(
    private readonly app: App,
    private readonly workspace: Workspace,
  ) {}

  get #shake(): Doc {
    const { shake } = this.workspace.document;
    return isNested(shake) ? shake : { preset: shake };
  }

  get #shakeName(): string {
    return String(this.#shake.preset ?? (this.workspace.document.shake ? CUSTOM : OWN));
  }

  get #aim(): string {
    const { document, channels } = this.workspace;
    const isAimed = channels.some(
      ({ name, source }) => AIMS.includes(name) && (name !== "euler" || source !== "computed"),
    );
    return followedBy(document, "target") ?? (isAimed ? OWN : PATH);
  }

  get #hasTarget(): boolean {
    return this.workspace.channels.some(({ name }) => name === "target");
  }

  get shape(): string {
    const { document, keyed } = this.workspace;
    const shake = [!document.shake, this.#shakeName === CUSTOM, isNested(this.#shake.amount)];
    const follows = ["position", "target"].map((name) => !followedBy(document, name));
    const screen = [this.#hasTarget, keyed.some(({ name }) => name === "screen")];
    return JSON.stringify([
      follows,
      shake,
      screen,
      !document.shots,
      this.#tracks("value"),
      this.#tracks("rotation"),
    ]);
  }

  fields(): Field[] {
    const { workspace } = this;
    if (workspace.document.shots) return this.#shakeFields();
    const tracks = this.#tracks("value");
    return [
      choiceField("Follow", [[OWN, "nothing"], ...tracks], {
        get: () => followedBy(workspace.document, "position") ?? OWN,
        set: (id) => this.#follow("position", id),
      }),
      ...this.#followFields("position"),
      choiceField("Look at", [[OWN, "its own aim"], [PATH, "the way ahead"], ...tracks], {
        get: () => this.#aim,
        set: (id) => this.#follow("target", id),
      }),
      ...this.#followFields("target"),
      ...(tracks.length === 0
        ? [hintField("To follow or look at a moving point, add a track in the library.")]
        : []),
      ...this.#screenField(),
      ...this.#horizonField(),
      ...this.#shakeFields(),
    ];
  }

  #tracks(kind: "value" | "rotation"): Option[] {
    const isWanted = (entry: { collection: string; kind?: string; dimension?: number }): boolean =>
      entry.collection === "tracks" &&
      entry.kind === kind &&
      (kind === "rotation" || (entry.dimension ?? 3) === 3);
    return this.app.catalogue.entries?.filter(isWanted).map(({ id, name }) => [id, name || id]) ?? [];
  }

  /** The camera stays where it is at the playhead, whether it starts to follow a track or stops. */
  async #follow(name: Point, id: string): Promise<void> {
    const { workspace } = this;
    const at = [workspace.playhead.time];
    const here = rowOf((await workspace.sampleSteady(at[0], { at, fields: name }))[name][0]);
    let value: unknown = id === PATH ? undefined : rounded(here);
    if (id !== OWN && id !== PATH) {
      const there = rowOf((await keyrail.tracks.sample(id, { at })).value?.[0]);
      if (there.length !== 3)
        throw new Error(`A camera can follow only a track of points in space, which ${id} is not.`);
      const offset =
        name === "position" ? here.map((part, c) => Number((part - there[c]).toFixed(2))) : undefined;
      const earlier = followedBy(workspace.document, name) ? ownerIn(workspace.document, name) : undefined;
      value = assigned(earlier ?? { offset, damping: FIRST_DAMPING }, { follow: id });
    }
    const replaced = name === "position" ? [name] : [...AIMS, ...(id === PATH ? ["screen"] : [])];
    const lost = workspace.keyed.filter((channel) => replaced.includes(channel.name));
    const idle = [
      ...(name === "position" ? PACING : []),
      ...(lost.length === workspace.keyed.length ? CLOSING : []),
    ];
    await workspace.session.holdWhole();
    workspace.edit((start) => ({
      document: assigned(without(replaced.reduce(withoutChannel, start), idle), { [name]: value }),
      isRecast: true,
    }));
    if (lost.length > 0) toast(`This replaces the keys of ${lost[0].label}. Undo brings them back.`);
    workspace.refit();
  }

  #followFields(name: Point): Field[] {
    const { workspace } = this;
    if (!followedBy(workspace.document, name)) return [];
    const own = (): Doc => ownerIn(workspace.document, name);
    const change =
      (field: string, value: unknown) =>
      (start: Doc): Edited => ({
        document: withFields(start, name, { [field]: value || undefined }),
      });
    const set = (field: string) => (value: unknown) => workspace.edit(change(field, value));
    const word = name === "position" ? "Follow" : "Aim";
    const turners = name === "position" ? this.#tracks("rotation") : [];
    const turnWith = { get: () => String(own().turn_with ?? ""), set: set("turn_with") };
    const fields = [
      sliderField(
        `${word} damping`,
        [0, 4],
        () => Number(own().damping ?? 0),
        (value) => change("damping", value),
        workspace,
      ),
      valueField(`${word} offset`, { get: () => own().offset ?? [0, 0, 0], set: set("offset") }),
      numberField(`${word} ahead, s`, { get: () => Number(own().ahead ?? 0), set: set("ahead") }),
      ...(turners.length > 0 ? [choiceField("Turn with", [["", "nothing"], ...turners], turnWith)] : []),
    ];
    fields[0].element.title = "The seconds that it takes to catch up";
    return fields;
  }

  #screenField(): Field[] {
    const { workspace } = this;
    if (!this.#hasTarget || workspace.keyed.some(({ name }) => name === "screen")) return [];
    const set = (screen: unknown): void =>
      workspace.edit((start) => ({
        document: assigned(start, { screen: rowOf(screen).some(Boolean) ? screen : undefined }),
      }));
    const field = valueField("On screen", { get: () => workspace.document.screen ?? [0, 0], set });
    field.element.title = "Where the target sits in the picture, from -1 to 1, right and up";
    return [field];
  }

  /** It is shown only once a cure has switched it off, so that it can be switched back. */
  #horizonField(): Field[] {
    const { workspace } = this;
    const get = (): boolean => workspace.document.horizon !== "transport";
    const set = (isLevel: boolean): void =>
      workspace.edit((start) => ({
        document: assigned(start, { horizon: isLevel ? undefined : "transport" }),
      }));
    const { element, refresh } = flagField("Level horizon", { get, set });
    return [
      {
        element,
        refresh: () => {
          element.hidden = get();
          refresh();
        },
      },
    ];
  }

  #shakeFields(): Field[] {
    const { workspace } = this;
    const change =
      (fields: Doc) =>
      (start: Doc): Edited => {
        const shake = assigned(isNested(start.shake) ? start.shake : { preset: start.shake }, fields);
        return {
          document: { ...start, shake: Object.keys(shake).join() === "preset" ? shake.preset : shake },
        };
      };
    const choose = (preset: string): void => {
      const own = { preset, rotation: undefined, position: undefined, frequency: undefined };
      workspace.edit(preset ? change(own) : (start) => ({ document: assigned(start, { shake: undefined }) }));
    };
    const presets = SHAKES.map((name): Option => [name, capitalised(name)]);
    const custom: Option[] = this.#shakeName === CUSTOM ? [[CUSTOM, "its own"]] : [];
    const choice = choiceField("Shake", [[OWN, "none"], ...presets, ...custom], {
      get: () => this.#shakeName,
      set: choose,
    });
    if (!workspace.document.shake) return [choice];
    const amount = (value: number): ((start: Doc) => Edited) =>
      change({ amount: value === 1 ? undefined : value });
    const reseed = (): void => workspace.edit(change({ seed: (Number(this.#shake.seed ?? 0) + 1) % SEEDS }));
    return [
      choice,
      ...(isNested(this.#shake.amount)
        ? []
        : [sliderField("Amount", [0, 3], () => Number(this.#shake.amount ?? 1), amount, workspace)]),
      actionsField(button(["Another take of the shake"], reseed, "outlined")),
    ];
  }
}
