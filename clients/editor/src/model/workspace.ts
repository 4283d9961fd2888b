// How the open track or camera is being looked at and edited. Every panel reads this.

import type { Query, Report } from "@keyrail/client";
import { changeDetector, redraw } from "../redraw";
import { type Channel, channelsOf } from "./channels";
import {
  Clock,
  type Doc,
  decimalStep,
  type Key,
  keysOf,
  ROOT,
  rateOf,
  roundStep,
  rowOf,
  type Slot,
  shaped,
  snap,
} from "./document";
import { asFragment, MANY_KEYS, ownersOf, type Range, trimmed } from "./drafts";
import { addKey, deleteKeys, type Edited } from "./edits";
import { Feed } from "./feed";
import { DEFAULT_RATE, Playhead } from "./playhead";
import { MOST_KEYS_SHOWN, type Samples } from "./remote";
import type { Session } from "./session";

/** The share of the span that is left free on each side of the graph. */
const PADDING = 0.04;
const WIDEST_FRAME_PIXELS = 80;

export class Workspace {
  readonly playhead = new Playhead();
  readonly report = new Feed<Report>();
  selection = new Set<Slot>();
  /** The times that the graph shows. */
  view: Range;
  /** The scheme that is drawn beside the document's own, or "". */
  ghost = "";
  channels: Channel[] = [];
  #channelName = "";
  #reportAskedFor = "";
  readonly #span = new Feed<Range>();
  readonly #documentChanged = changeDetector();

  constructor(
    readonly session: Session,
    span: Range,
  ) {
    this.#span.value = span;
    this.view = span;
    this.playhead.time = span.from;
    this.showAll();
    this.#findChannels();
  }

  get document(): Doc {
    return this.session.document;
  }

  get isCamera(): boolean {
    return this.session.remote.collection === "cameras";
  }

  /** Whether only what is in the graph's view is drawn. */
  get isLong(): boolean {
    const isLong = (owner: string): boolean => keysOf(this.document, owner).length > MANY_KEYS;
    return this.session.stored.holds !== "whole" || ownersOf(this.document).some(isLong);
  }

  get span(): Range {
    return this.#span.value ?? this.view;
  }

  get rate(): number {
    return rateOf(this.document) ?? DEFAULT_RATE;
  }

  get channel(): Channel {
    return this.channels.find(({ name }) => name === this.#channelName) ?? this.channels[0];
  }

  /** Changes whenever samples would. */
  get source(): unknown {
    return this.#usesDraft ? this.document : this.session.stored.etag;
  }

  get #usesDraft(): boolean {
    return this.session.isDirty || this.session.isDeleted;
  }

  /** Once a frame, before the panels draw. `setTag` changes whenever the set does. */
  update(set: string | undefined, setTag: unknown): void {
    this.#findChannels();
    this.playhead.tick(this.span);
    if (this.playhead.isPlaying && this.isLong) this.#reveal(this.playhead.time, PADDING);
    const { remote, stored, isDeleted } = this.session;
    if (isDeleted) return;
    this.#span.want([stored.etag], () => spanOf(this.session));
    const query = { revision: stored.revision, joints: false, surface: this.isCamera ? set : undefined };
    const { withholdsReport } = this;
    this.report.want([stored.etag, set, setTag, withholdsReport], async () =>
      withholdsReport ? undefined : remote.api.report(remote.id, query),
    );
  }

  /** A long document's report keeps the server busy for seconds, so it is made only when asked for. */
  get withholdsReport(): boolean {
    return this.isLong && this.#reportAskedFor !== this.session.stored.etag;
  }

  askForReport(): void {
    this.#reportAskedFor = this.session.stored.etag;
  }

  #findChannels(): void {
    if (this.#documentChanged(this.document))
      this.channels = channelsOf(this.document, this.session.remote.collection);
  }

  /** What to send in place of the stored document. Undefined if that would take too many keys. */
  draft(): Doc | undefined {
    const { holds } = this.session.stored;
    if (holds === "thinned") return undefined;
    return trimmed(holds === "window" ? asFragment(this.document, ROOT) : this.document, this.view);
  }

  /** Samples of the document as it is shown, saved or not. */
  async sample(query: Query): Promise<Samples> {
    const draft = this.#usesDraft ? this.draft() : undefined;
    return draft ? this.session.remote.api.sampleDraft(draft, query) : this.#sampleStored(query);
  }

  /** The same near a time that may be out of view, where a long document's draft has no keys. */
  sampleNear(time: number, query: Query): Promise<Samples> {
    const isBeyondDraft = this.isLong && (time < this.view.from || time > this.view.to);
    return isBeyondDraft ? this.#sampleStored(query) : this.sample(query);
  }

  #sampleStored(query: Query): Promise<Samples> {
    const { remote, stored } = this.session;
    return remote.api.sample(remote.id, { ...query, revision: stored.revision });
  }

  show(view: Range): void {
    this.view = view;
    this.session.show(view);
    redraw();
  }

  showAll(): void {
    const { from, to } = this.span;
    const padding = (to - from) * PADDING || 1;
    this.show({ from: from - padding, to: to + padding });
  }

  /** The channel's keys in a range, and whether they are all there and few enough to edit. */
  keysIn({ owner, field }: Channel, { from, to }: Range): { keys: Key[]; areEditable: boolean } {
    const [all, clock] = [keysOf(this.document, owner), new Clock(this.document, owner)];
    const inside = all.slice(clock.search(all, from), clock.search(all, to) + 2);
    const keys = inside.filter((key) => field in key && clock.time(key) <= to);
    const stride = Math.ceil(keys.length / MOST_KEYS_SHOWN);
    const isThinned = owner === ROOT && this.session.stored.holds === "thinned";
    return { keys: keys.filter((_, i) => i % stride === 0), areEditable: stride <= 1 && !isThinned };
  }

  selectedKeys(): Key[] {
    const { owner, field } = this.channel;
    const [keys, clock] = [keysOf(this.document, owner), new Clock(this.document, owner)];
    return [...this.selection].flatMap((slot) => {
      const first = clock.search(keys, Number.parseFloat(slot));
      return keys.slice(first, first + 2).filter((key) => field in key && clock.slot(key) === slot);
    });
  }

  select(slots: Iterable<Slot>, channel: Channel = this.channel): void {
    this.#channelName = channel.name;
    this.selection = new Set(slots);
    redraw();
  }

  selectAllInView(): void {
    const { keys, areEditable } = this.keysIn(this.channel, this.view);
    const clock = new Clock(this.document, this.channel.owner);
    if (areEditable) this.select(keys.map((key) => clock.slot(key)));
  }

  /** Moves the playhead, and the graph too if it would not show that time. */
  goTo(time: number): void {
    this.playhead.seek(time);
    this.#reveal(time, 1 / 2);
  }

  /** If a time is out of view, pans to put it at this share of the graph's width. */
  #reveal(time: number, share: number): void {
    const { from, to } = this.view;
    const start = time - (to - from) * share;
    if (time < from || time > to) this.show({ from: start, to: start + to - from });
  }

  /** Goes to the channel's next key, or its previous one. */
  jumpToKey(direction: 1 | -1): void {
    const { owner, field } = this.channel;
    const clock = new Clock(this.document, owner);
    const isBeyond = (key: Key): boolean =>
      field in key && (clock.time(key) - this.playhead.time) * direction > 0;
    const keys = keysOf(this.document, owner);
    const key = direction > 0 ? keys.find(isBeyond) : keys.findLast(isBeyond);
    if (!key) return;
    this.goTo(clock.time(key));
    this.select([clock.slot(key)]);
  }

  /** The step that times snap to: a frame, or else a round number near `precision` seconds. */
  timeStep(precision: number): number {
    const rate = rateOf(this.document, this.channel.owner);
    return rate ? 1 / rate : decimalStep(precision);
  }

  /** The nearest frame, unless frames are so far apart on the screen that scrubbing would lurch. */
  scrubbed(time: number, secondsPerPixel: number): number {
    const frame = 1 / this.rate;
    return snap(time, frame > WIDEST_FRAME_PIXELS * secondsPerPixel ? roundStep(secondsPerPixel) : frame);
  }

  preview(edit: (start: Doc) => Edited): void {
    this.session.preview((start) => {
      const { document, selection } = edit(start);
      if (selection) this.selection = selection;
      return document;
    });
  }

  edit(edit: (start: Doc) => Edited): void {
    this.preview(edit);
    this.session.commit();
  }

  step(step: "undo" | "redo"): void {
    const patch = this.session.step(step);
    const slots = patch.flatMap((change) => ("slot" in change && change.after ? [change.slot] : []));
    if (slots.length > 0) this.select(slots);
  }

  /** Adds a key on the curve, at the nearest time that is a whole number of steps. */
  async addKeyAt(near: number): Promise<void> {
    this.#reveal(near, 1 / 2);
    if (this.isLong) await this.session.settled();
    const { channel, view } = this;
    if (channel.source === "computed") throw new Error(`${channel.label} is computed, so it has no keys.`);
    if (!this.keysIn(channel, view).areEditable) throw new Error("Zoom in to add a key.");
    const step = this.timeStep((view.to - view.from) / 200);
    const time = snap(near, step);
    const [value] = (await this.sample({ at: [time], fields: channel.name }))[channel.name];
    const rounded = shaped(
      rowOf(value).map((part) => Number(part.toPrecision(7))),
      value,
    );
    this.edit((document) => addKey(document, channel, time, rounded));
  }

  deleteSelection(): void {
    if (this.selectedKeys().length > 0)
      this.edit((document) => deleteKeys(document, this.channel, this.selection));
  }
}

export async function spanOf({ remote, stored }: Session): Promise<Range> {
  const { time } = await remote.api.sample(remote.id, { count: 2, revision: stored.revision });
  return { from: time[0], to: time[time.length - 1] };
}
