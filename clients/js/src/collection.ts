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
}

const PAGE = 1000;

/** A proxy that compresses marks the tag as weak, and If-Match would never accept that. */
export function etagOf(reply: Response): string {
  return reply.headers.get("ETag")?.replace(/^W\//, "") ?? "";
}

export function jsonCall(method: Call["method"], body: unknown, conditions: Conditions): Call {
  const { ifMatch, ifNoneMatch, signal } = conditions;
  const headers = { "Content-Type": "application/json", "If-Match": ifMatch, "If-None-Match": ifNoneMatch };
  return { method, headers, signal, body: body === undefined ? undefined : toJson(body) };
}

/** What tracks, cameras and surfaces have in common. */
export class Collection<Document> {
  constructor(
    protected readonly transport: Transport,
    readonly name: CollectionName,
  ) {}

  /** Every document, by id, fetched a page at a time. */
  async *list({ prefix, signal }: { prefix?: string } & Abortable = {}): AsyncGenerator<Listed> {
    let after: string | undefined;
    do {
      const page: { items: Listed[]; next: string | null } = await this.transport.json(`/v1/${this.name}`, {
        query: { prefix, after, limit: PAGE },
        signal,
      });
      yield* page.items;
      after = page.next ?? undefined;
    } while (after !== undefined);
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

  async delete(id: string, conditions: Conditions = {}): Promise<void> {
    await this.transport.send(this.path(id), jsonCall("DELETE", undefined, conditions), (reply) =>
      reply.text(),
    );
  }

  /** Newest first. */
  async revisions(id: string, options: Abortable = {}): Promise<Revision[]> {
    return (await this.read<{ items: Revision[] }>(id, "revisions", {}, options)).items;
  }

  protected path(id: string, below?: string): string {
    // These would name another route, however they were escaped.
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
    }));
  }

  #save(path: string, call: Call): Promise<Saved<Document>> {
    return this.transport.send(path, call, async (reply) => {
      const { warnings = [], ...document } = await reply.json();
      return { document, warnings, etag: etagOf(reply) };
    });
  }
}
