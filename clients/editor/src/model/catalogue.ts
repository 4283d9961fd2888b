import { type Change, type CollectionName, KeyrailError, type Listed } from "@keyrail/client";
import { keyrail } from "../connection";
import { redraw } from "../redraw";
import { counted } from "../ui/dom";
import type { Doc } from "./document";
import { Feed } from "./feed";
import { referencesIn } from "./references";

export interface Address {
  collection: CollectionName;
  id: string;
}

/** `uses` lists the documents that a camera is computed from. */
export type Entry = Listed & Address & { uses?: Address[] };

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

/** The server's list does not say what a camera is computed from, but gives such a camera no span. */
async function completed(entry: Entry): Promise<Entry> {
  if (entry.collection !== "cameras" || entry.start !== undefined) return entry;
  try {
    const { document } = await keyrail.cameras.get(entry.id, { keys: false });
    return { ...entry, uses: referencesIn(document as Doc) };
  } catch (error) {
    // One that has just been deleted, or is damaged, must not hide the rest.
    if (error instanceof KeyrailError) return entry;
    throw error;
  }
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

  /** The other cameras that are computed from any of these, directly or not. */
  usersOf(addresses: Address[]): Entry[] {
    const [reached, users] = [new Set(addresses.map(pathOf)), [] as Entry[]];
    for (;;) {
      const next = [...this.#entries.values()].filter(
        (entry) => !reached.has(pathOf(entry)) && entry.uses?.some((used) => reached.has(pathOf(used))),
      );
      if (next.length === 0) return users;
      for (const entry of next) reached.add(pathOf(entry));
      users.push(...next);
    }
  }

  /** The paths of what these are computed from, directly or not. */
  usedBy(addresses: Address[], found = new Set<string>()): Set<string> {
    for (const used of addresses.flatMap((address) => this.find(address)?.uses ?? [])) {
      if (!found.has(pathOf(used))) this.usedBy([used], found.add(pathOf(used)));
    }
    return found;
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
      for await (const item of keyrail[collection].list())
        found.push(await completed({ ...item, collection }));
    }
    this.#entries.clear();
    for (const entry of found) this.#entries.set(pathOf(entry), entry);
  }

  async #listOne({ collection, id }: Address): Promise<void> {
    const [path, query] = [pathOf({ collection, id }), { prefix: id, limit: 1 }];
    const [item] = (await keyrail.transport.json<{ items: Listed[] }>(`/v1/${collection}`, { query })).items;
    if (item?.id === id) this.#entries.set(path, await completed({ ...item, collection }));
    else this.#entries.delete(path);
  }
}
