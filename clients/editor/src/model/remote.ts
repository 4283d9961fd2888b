// Reads and writes one stored document. Of a long one, only the keys in view are held.

import {
  type Keyrail,
  KeyrailError,
  type Motions,
  type MotionTypes,
  type Query,
  type Warning,
} from "@keyrail/client";
import { assigned, type Doc, type Key, type MotionCollection, ROOT, withKeys } from "./document";
import { MANY_KEYS, MARGIN_KEYS, ownersOf, type Range } from "./drafts";
import { apply, isSame, type Patch } from "./patch";

/** The time and the asked fields, each with an entry for every sample. */
export type Samples = { time: number[] } & Record<string, (number | number[])[]>;

interface ByName extends MotionTypes {
  document: Doc;
  key: Key;
  samples: Samples;
  sampleQuery: Query;
  reportQuery: Query;
}

export interface Version {
  document: Doc;
  revision: number;
  etag: string;
  /** "whole" has every key; "window" those of a range and a margin; "thinned" only some of a range's. */
  holds: "whole" | "window" | "thinned";
  /** The top-level keys that the stored document has. */
  keyCount: number;
}

/** More keys than this in view are too close to tell apart, let alone to drag. */
export const MOST_KEYS_SHOWN = 400;
/** Each removed key is a request, so beyond a few it is quicker to send the document. */
const MOST_SINGLE_DELETES = 4;

export const hasStatus = (error: unknown, status: number): boolean =>
  error instanceof KeyrailError && error.status === status;

export const withoutIdentity = (document: Doc): Doc =>
  assigned(document, { id: undefined, revision: undefined });

/** Widens a range slightly, because the server may round a frame's time differently. */
function around(from: number, to: number): Range {
  const slack = 8 * Number.EPSILON;
  return { from: from - Math.abs(from) * slack, to: to + Math.abs(to) * slack };
}

/** Whether the key routes can make this edit. They cannot remove just one key of a cut's pair. */
function isKeyEdit(patch: Patch, nearby: Key[]): boolean {
  const removals = patch.filter((change) => !change.after).length;
  return removals <= MOST_SINGLE_DELETES && (removals === 0 || !nearby.some((key) => key.cut));
}

/** A key is merged into the stored one, so the fields that it lost are sent as null. */
function asKeyEdit(before: Key | undefined, after: Key): Key {
  const lost = Object.keys(before ?? {}).filter(
    (field) => !(field in after) && field !== "time" && field !== "frame",
  );
  return { ...Object.fromEntries(lost.map((field) => [field, null])), ...after };
}

export class Remote {
  readonly api: Motions<ByName>;

  constructor(
    keyrail: Keyrail,
    readonly collection: MotionCollection,
    readonly id: string,
  ) {
    this.api = keyrail[collection] as unknown as Motions<ByName>;
  }

  async load(range: Range | undefined): Promise<Version> {
    const { document: header, etag } = await this.api.get(this.id, { keys: false });
    const { revision } = header;
    const bare = { document: withoutIdentity(header), revision, etag, holds: "whole" } as const;
    // The key routes would merge the keys of a camera's channel tracks with its top-level keys.
    if (ownersOf(header).length > 1) {
      const { document } = await this.api.get(this.id, { revision });
      return { ...bare, document: withoutIdentity(document), keyCount: document.keys?.length ?? 0 };
    }
    const { total } = await this.api.keys(this.id, { revision, limit: 2 });
    const version: Version = { ...bare, keyCount: total };
    if (total > MANY_KEYS) return this.window(version, range);
    const keys = total > 0 ? (await this.api.keys(this.id, { revision, limit: MANY_KEYS })).keys : [];
    return { ...version, document: withKeys(version.document, ROOT, keys) };
  }

  /** The same revision with the keys of another range. */
  async window(version: Version, range: Range | undefined): Promise<Version> {
    const query = { ...range, revision: version.revision, limit: MOST_KEYS_SHOWN, margin: MARGIN_KEYS };
    const { keys, total } = await this.api.keys(this.id, query);
    const holds = total > MOST_KEYS_SHOWN ? "thinned" : "window";
    return { ...version, holds, document: withKeys(version.document, ROOT, keys) };
  }

  async whole(version: Version): Promise<Version> {
    if (version.holds === "whole") return version;
    const { document } = await this.api.get(this.id, { revision: version.revision });
    return { ...version, holds: "whole", document: withoutIdentity(document) };
  }

  /** The same revision, with the keys that are needed to check a patch for conflicts and to write it. */
  async covering(version: Version, patch: Patch): Promise<Version> {
    const times = patch.flatMap((change) => ("slot" in change && change.owner === ROOT ? [change.time] : []));
    if (version.holds === "whole" || times.length < patch.length) return this.whole(version);
    const part = await this.window(version, around(Math.min(...times), Math.max(...times)));
    return part.holds === "window" && isKeyEdit(patch, part.document.keys ?? []) ? part : this.whole(version);
  }

  /** Takes what `covering` gave, and is refused with 412 if that is stale. Gives the stored document if it has it. */
  async write(version: Version, patch: Patch): Promise<{ stored?: Version; warnings: Warning[] }> {
    if (version.holds !== "whole") return { warnings: await this.#writeKeys(version.etag, patch) };
    const conditions = { ifMatch: version.etag };
    const { document, etag, warnings } = await this.api.put(
      this.id,
      apply(version.document, patch),
      conditions,
    );
    const keyCount = document.keys?.length ?? 0;
    const stored: Version = {
      ...version,
      document: withoutIdentity(document),
      revision: document.revision,
      etag,
      keyCount,
    };
    return { stored: keyCount <= MANY_KEYS ? stored : undefined, warnings };
  }

  /** Brings a deleted document back with its history. `shown` is stored on top if it differs, or if nothing was kept. */
  async restore(shown: Doc | undefined): Promise<void> {
    const restored = await this.api.restore(this.id).catch((error) => {
      if (!shown || !hasStatus(error, 404)) throw error;
    });
    if (!shown || (restored && isSame(withoutIdentity(restored.document), shown))) return;
    await this.api.put(this.id, shown, restored ? { ifMatch: restored.etag } : { ifNoneMatch: "*" });
  }

  /** Adds before it removes, so that a moved key is never missing. */
  async #writeKeys(etag: string, patch: Patch): Promise<Warning[]> {
    const keys = patch.flatMap(({ before, after }) =>
      after ? [asKeyEdit(before as Key, after as Key)] : [],
    );
    const added = keys.length > 0 ? await this.api.addKeys(this.id, keys, { ifMatch: etag }) : undefined;
    let ifMatch = added?.etag ?? etag;
    for (const change of patch) {
      if (change.after || !("slot" in change)) continue;
      ifMatch = (await this.api.deleteKeys(this.id, around(change.time, change.time), { ifMatch })).etag;
    }
    return added?.warnings ?? [];
  }
}
