import type { CollectionName } from "./events.js";
import { type Abortable, type Call, type Query, type Transport, toJson } from "./transport.js";
import type { Listed, Revision, Stored, Warning } from "./types.js";

export interface Fetched<Document> {
  document: Stored<Document>;
  /** Give it as `ifMatch` to write only if nobody else has since. */
  etag: string;
}

export interface Saved<Document> extends Fetched<Document> {
  warnings: Warning[];
}

export interface Conditions extends Abortable {
  /** Refuse with status 412 unless this is still the document's ETag. */
  ifMatch?: string;
  /** "*" refuses with status 412 if the document exists. */
  ifNoneMatch?: string;
}

export interface Download {
  blob: Blob;
  /** The name that the server suggests. */
  filename: string | undefined;
  /** What the format could not hold, or holds only approximately. */
  warnings: Warning[];
}

const PAGE = 1000;

/** Removes the W/ that a compressing proxy adds, because If-Match never accepts a weak ETag. */
export function etagOf(reply: Response): string {
  return reply.headers.get("ETag")?.replace(/^W\//, "") ?? "";
}

export function conditionHeaders({ ifMatch, ifNoneMatch }: Conditions): Call["headers"] {
  return { "If-Match": ifMatch, "If-None-Match": ifNoneMatch };
}

export function jsonCall(method: Call["method"], body: unknown, conditions: Conditions): Call {
  const headers = { "Content-Type": "application/json", ...conditionHeaders(conditions) };
  return { method, headers, signal: conditions.signal, body: body === undefined ? undefined : toJson(body) };
}

/** What tracks, cameras and surfaces have in common. */
export class Collection<Document> {
  constructor(
    protected readonly transport: Transport,
    readonly name: CollectionName,
  ) {}

  /** Every document, by id, fetched a page at a time. With `deleted`, those that can be restored instead. */
  list({
    prefix,
    deleted,
    signal,
  }: { prefix?: string; deleted?: boolean } & Abortable = {}): AsyncGenerator<Listed> {
    return this.#pages(`/v1/${this.name}`, { prefix, deleted }, signal);
  }

  /** Each deleted document that had this id, newest first. */
  deletions(id: string, { signal }: Abortable = {}): AsyncGenerator<Listed & { deletion: number }> {
    return this.#pages(this.path(id, "deletions"), {}, signal);
  }

  /** With `keys: false` the keys are left out. */
  async get(
    id: string,
    query: { revision?: number; keys?: boolean } = {},
    { signal }: Abortable = {},
  ): Promise<Fetched<Document>> {
    return this.transport.send(this.path(id), { query, signal }, async (reply) => ({
      document: await reply.json(),
      etag: etagOf(reply),
    }));
  }

  /** Refuses an id that is taken, and makes one if the document has none. */
  async create(document: Document, options: Abortable = {}): Promise<Saved<Document>> {
    return this.#save(`/v1/${this.name}`, jsonCall("POST", document, options));
  }

  async put(id: string, document: Document, conditions: Conditions = {}): Promise<Saved<Document>> {
    return this.#save(this.path(id), jsonCall("PUT", document, conditions));
  }

  /** The document can be restored for a time, unless `purge` is true. */
  async delete(id: string, { purge, ...conditions }: Conditions & { purge?: boolean } = {}): Promise<void> {
    const call = { ...jsonCall("DELETE", undefined, conditions), query: { purge } };
    await this.transport.send(this.path(id), call, (reply) => reply.text());
  }

  /**
   * Brings back the latest deleted document of that id, or that `deletion`, with its history.
   * With `revision`, stores that revision of a live document as its newest.
   */
  async restore(
    id: string,
    { revision, deletion, ...conditions }: Conditions & { revision?: number; deletion?: number } = {},
  ): Promise<Saved<Document>> {
    const call = { ...jsonCall("POST", undefined, conditions), query: { revision, deletion } };
    return this.#save(this.path(id, "restore"), call);
  }

  /** Newest first. */
  async revisions(id: string, options: Abortable = {}): Promise<Revision[]> {
    return (await this.read<{ items: Revision[] }>(id, "revisions", {}, options)).items;
  }

  protected path(id: string, below?: string): string {
    // An id of "", "." or ".." would lead to another route, even if it were escaped.
    if (/^\.{0,2}$/.test(id ?? "")) throw new TypeError(`"${id}" is not a document's id.`);
    return `/v1/${this.name}/${encodeURIComponent(id)}${below ? `/${below}` : ""}`;
  }

  protected async read<Reply>(
    id: string,
    below: string,
    query: Query,
    { signal }: Abortable,
  ): Promise<Reply> {
    return this.transport.json(this.path(id, below), { query, signal });
  }

  protected async download(
    id: string,
    below: string,
    query: Query,
    { signal }: Abortable,
  ): Promise<Download> {
    return this.transport.send(this.path(id, below), { query, signal }, async (reply) => ({
      blob: await reply.blob(),
      filename: /filename="([^"]+)"/.exec(reply.headers.get("Content-Disposition") ?? "")?.[1],
      warnings: JSON.parse(reply.headers.get("Keyrail-Warnings") ?? "[]"),
    }));
  }

  async *#pages<Item>(path: string, query: Query, signal: AbortSignal | undefined): AsyncGenerator<Item> {
    let after: string | number | undefined;
    do {
      const page: { items: Item[]; next: string | number | null } = await this.transport.json(path, {
        query: { ...query, after, limit: PAGE },
        signal,
      });
      yield* page.items;
      after = page.next ?? undefined;
    } while (after !== undefined);
  }

  #save(path: string, call: Call): Promise<Saved<Document>> {
    return this.transport.send(path, call, async (reply) => {
      const { warnings = [], ...document } = await reply.json();
      return { document, warnings, etag: etagOf(reply) };
    });
  }
}
