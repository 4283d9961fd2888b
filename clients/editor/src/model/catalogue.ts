import type { Change, CollectionName, Listed } from "@keyrail/client";
import { keyrail } from "../connection";
import { redraw } from "../redraw";
import { counted } from "../ui/dom";
import { Feed } from "./feed";

export interface Address {
  collection: CollectionName;
  id: string;
}

export type Entry = Listed & Address;

export const COLLECTIONS: CollectionName[] = ["cameras", "tracks", "surfaces"];
/** With more changes than this waiting, listing everything takes fewer requests. */
const MOST_SINGLE_UPDATES = 10;

export const pathOf = ({ collection, id }: Address): string => `${collection}/${id}`;

/** An import's ids share what comes before their first dot. */
export const groupOf = ({ id }: Address): string => id.split(".")[0];

/** Such as "1 camera and 63 tracks". */
export function countedByKind(addresses: Address[]): string {
  const counts = COLLECTIONS.flatMap((name) => {
    const { length } = addresses.filter(({ collection }) => collection === name);
    return length > 0 ? [counted(length, name.slice(0, -1))] : [];
  });
  return new Intl.ListFormat("en-GB").format(counts);
}

/** Everything that is stored, kept up to date from the server's events. */
export class Catalogue {
  readonly feed = new Feed<Entry[]>();
  readonly #entries = new Map<string, Entry>();
  #stale: Map<string, Address> | "all" = "all";
  #changes = 0;

  get entries(): Entry[] | undefined {
    return this.feed.value;
  }

  find(address: Address): Entry | undefined {
    return this.#entries.get(pathOf(address));
  }

  notice(change: Change): void {
    if (change.change === "reload") this.#stale = "all";
    else if (this.#stale !== "all") this.#stale.set(pathOf(change), change);
    this.feed.want([++this.#changes], () => this.#update());
    redraw();
  }

  /** `stem`, or that with a number if it is taken. */
  freeId(collection: CollectionName, stem: string): string {
    let id = stem;
    for (let n = 2; this.find({ collection, id }); n++) id = `${stem}-${n}`;
    return id;
  }

  async #update(): Promise<Entry[]> {
    const stale = this.#stale;
    this.#stale = new Map();
    try {
      if (stale === "all" || stale.size > MOST_SINGLE_UPDATES) await this.#listAll();
      else for (const address of stale.values()) await this.#listOne(address);
    } catch (error) {
      this.#stale = "all";
      throw error;
    }
    return [...this.#entries.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  async #listAll(): Promise<void> {
    const found: Entry[] = [];
    for (const collection of COLLECTIONS) {
      for await (const item of keyrail[collection].list()) found.push({ ...item, collection });
    }
    this.#entries.clear();
    for (const entry of found) this.#entries.set(pathOf(entry), entry);
  }

  async #listOne({ collection, id }: Address): Promise<void> {
    const query = { prefix: id, limit: 1 };
    const [item] = (await keyrail.transport.json<{ items: Listed[] }>(`/v1/${collection}`, { query })).items;
    if (item?.id === id) this.#entries.set(pathOf({ collection, id }), { ...item, collection });
    else this.#entries.delete(pathOf({ collection, id }));
  }
}
