// Which channel is shown, and which keys are selected.

import { changeDetector, redraw } from "../redraw";
import { type Channel, channelsOf, keyedAmong } from "./channels";
import { Clock, type Doc, type Key, keysOf, type MotionCollection, ROOT, type Slot } from "./document";
import { MANY_KEYS, type Range } from "./drafts";
import type { Picks } from "./edits";
import { Picked } from "./picks";
import { MOST_KEYS_SHOWN } from "./remote";
import { Sampler } from "./sampler";

/** What the lower panel shows: one channel's curves, the dope sheet of all keys, or a sequence's shots. */
export type Sheet = "curves" | "keys" | "shots";

export interface Selected {
  channel: Channel;
  key: Key;
  slot: Slot;
}

const NOTHING = new Set<Slot>();

export abstract class Selection extends Sampler {
  /** All of these slide in time together. Other edits change only those that the lower panel shows. */
  picks: Picks = new Map();
  /** The index of the selected shot. */
  shot: number | undefined;
  #sheet: Sheet | undefined;
  #channelName = "";
  #channels: Channel[] = [];
  #selected: Selected[] = [];
  readonly #documentChanged = changeDetector();
  readonly #selectionChanged = changeDetector();

  get collection(): MotionCollection {
    return this.session.remote.collection;
  }

  get isCamera(): boolean {
    return this.collection === "cameras";
  }

  get sheet(): Sheet {
    if (this.document.shots) return this.#sheet === "curves" ? "curves" : "shots";
    return this.#sheet === "keys" ? "keys" : "curves";
  }

  set sheet(sheet: Sheet) {
    this.#sheet = sheet;
  }

  get channels(): Channel[] {
    if (this.#documentChanged(this.document)) this.#channels = channelsOf(this.document, this.collection);
    return this.#channels;
  }

  /** The rows of the dope sheet. */
  get keyed(): Channel[] {
    return keyedAmong(this.channels, this.document);
  }

  get channel(): Channel {
    return this.channels.find(({ name }) => name === this.#channelName) ?? this.channels[0];
  }

  /** The selected keys of the shown channel. */
  get selection(): Set<Slot> {
    return this.picks.get(this.channel.name) ?? NOTHING;
  }

  channelIn(document: Doc, name: string): Channel | undefined {
    return channelsOf(document, this.collection).find((channel) => channel.name === name);
  }

  /** The channel's keys in a range, and whether they are all there and few enough to edit. */
  keysIn(channel: Channel, range: Range): { keys: Key[]; areEditable: boolean } {
    const keys = this.#allKeysIn(channel, range);
    const stride = Math.ceil(keys.length / MOST_KEYS_SHOWN);
    return {
      keys: keys.filter((_, i) => i % stride === 0),
      areEditable: stride <= 1 && !this.#isThinned(channel),
    };
  }

  /** Undefined if there are too many to select. */
  slotsIn(channel: Channel, range: Range): Slot[] | undefined {
    const [keys, clock] = [this.#allKeysIn(channel, range), new Clock(this.document, channel.owner)];
    return keys.length > MANY_KEYS || this.#isThinned(channel)
      ? undefined
      : keys.map((key) => clock.slot(key));
  }

  /** The selected keys that the lower panel shows, in some version of the document. */
  picked(document: Doc): Picked {
    const shown = this.sheet === "curves" ? new Map([[this.channel.name, this.selection]]) : this.picks;
    return new Picked(document, this.collection, shown);
  }

  selectedKeys(): Selected[] {
    const { document } = this;
    if (!this.#selectionChanged(document, this.picks, this.sheet, this.channel.name)) return this.#selected;
    this.#selected = this.picked(document).groups.flatMap(({ channel, slots }) => {
      const [keys, clock] = [keysOf(document, channel.owner), new Clock(document, channel.owner)];
      return [...slots].flatMap((slot) => {
        const first = clock.search(keys, Number.parseFloat(slot));
        const key = keys
          .slice(first, first + 2)
          .find((each) => channel.field in each && clock.slot(each) === slot);
        return key ? [{ channel, key, slot }] : [];
      });
    });
    return this.#selected;
  }

  select(slots: Iterable<Slot>, channel: Channel = this.channel): void {
    this.#channelName = channel.name;
    this.pick(new Map([[channel.name, new Set(slots)]]));
  }

  pick(picks: Picks): void {
    this.picks = picks;
    redraw();
  }

  #allKeysIn({ owner, field }: Channel, { from, to }: Range): Key[] {
    const [all, clock] = [keysOf(this.document, owner), new Clock(this.document, owner)];
    const inside = all.slice(clock.search(all, from), clock.search(all, to) + 2);
    return inside.filter((key) => field in key && clock.time(key) <= to);
  }

  #isThinned({ owner }: Channel): boolean {
    return owner === ROOT && this.holds === "thinned";
  }
}
