import { Collection, type Conditions, type Download, etagOf, jsonCall } from "./collection.js";
import { isFinal, pause, type WatchOptions } from "./events.js";
import { subscribe } from "./shared-stream.js";
import { type Abortable, type Call, KeyrailError, type Query } from "./transport.js";
import type { Closest, MotionTypes, Report, Warning } from "./types.js";

export interface KeysSaved {
  id: string;
  revision: number;
  warnings: Warning[];
  etag: string;
}

export interface KeyWindow<Key> {
  id: string;
  revision: number;
  /** How many keys are in the range. If that is more than `limit`, `keys` holds only some of them. */
  total: number;
  keys: Key[];
}

/** One step of an edit, such as `{ op: "shift", by: 2 }`. */
export interface Step {
  op: string;
  [field: string]: unknown;
}

export interface Edited {
  /** What each step reached. */
  steps: Record<string, unknown>[];
  warnings: Warning[];
}

export interface Table {
  columns: string[];
  /** Row after row, each with a number for every column. */
  numbers: Float64Array;
}

/** In a key edit, null removes a field. */
export type KeyEdit<Key> = { [Field in keyof Key]?: Key[Field] | null };

type Range = { from?: number; to?: number };
/** Limits a key route to one channel of a camera, such as "fov". */
type OneChannel = { channel?: string };

const RETRY_MILLISECONDS = 1_000;

async function withEtag<Reply>(reply: Response): Promise<Reply & { etag: string }> {
  return { ...(await reply.json()), etag: etagOf(reply) };
}

/** Tracks or cameras: documents that can be sampled. */
export class Motions<T extends MotionTypes> extends Collection<T["document"]> {
  sample(id: string, query: T["sampleQuery"] = {}, options: Abortable = {}): Promise<T["samples"]> {
    return this.read(id, "samples", query, options);
  }

  /** The same samples in binary, which is far quicker for many. */
  async table(id: string, query: T["sampleQuery"] = {}, { signal }: Abortable = {}): Promise<Table> {
    const call = { query: { ...query, format: "f64" }, signal };
    return this.transport.send(this.path(id, "samples"), call, async (reply) => ({
      columns: reply.headers.get("Keyrail-Columns")?.split(",") ?? [],
      numbers: new Float64Array(await reply.arrayBuffer()),
    }));
  }

  /** Samples a document that is not stored. */
  sampleDraft(
    document: T["document"],
    query: T["sampleQuery"] = {},
    options: Abortable = {},
  ): Promise<T["samples"]> {
    return this.#draft("sample", document, query, options);
  }

  report(id: string, query: T["reportQuery"] = {}, options: Abortable = {}): Promise<Report> {
    return this.read(id, "report", query, options);
  }

  /** Reports on a document that is not stored. */
  reportDraft(
    document: T["document"],
    query: T["reportQuery"] = {},
    options: Abortable = {},
  ): Promise<Report> {
    return this.#draft("report", document, query, options);
  }

  closest(id: string, query: T["closestQuery"], options: Abortable = {}): Promise<Closest> {
    return this.read(id, "closest", query, options);
  }

  /** The motion as Bézier segments, for a TrackPlayer or a CameraPlayer. */
  segments(id: string, query: T["segmentsQuery"] = {}, options: Abortable = {}): Promise<T["segments"]> {
    return this.read(id, "segments", query, options);
  }

  /** The segments now and after each change, until aborted. While the document is missing, it waits. */
  async *follow(
    id: string,
    query: T["segmentsQuery"] = {},
    { signal, onState }: Pick<WatchOptions, "signal" | "onState"> = {},
  ): AsyncGenerator<T["segments"]> {
    let seen: string | undefined;
    for await (const event of subscribe(this.transport, { prefix: id, signal, onState })) {
      const isMine =
        event === "connected" ||
        event.change === "reload" ||
        (event.collection === this.name && event.id === id);
      if (!isMine) continue;
      const latest = await this.#latestSegments(id, { query, signal });
      if (!latest || latest.etag === seen) continue;
      seen = latest.etag;
      yield latest.segments;
    }
  }

  reduced(
    id: string,
    query: { tolerance: number; revision?: number },
    options: Abortable = {},
  ): Promise<{ document: T["document"]; max_error: number }> {
    return this.read(id, "reduced", query, options);
  }

  export(id: string, query: { format: string } & Query, options: Abortable = {}): Promise<Download> {
    return this.download(id, "export", query, options);
  }

  /** An SVG picture. */
  plot(
    id: string,
    query: Range & { width?: number; height?: number } = {},
    options: Abortable = {},
  ): Promise<Download> {
    return this.download(id, "plot", query, options);
  }

  /** The keys in a range of time, and `margin` more on each side. */
  keys(
    id: string,
    query: Range & OneChannel & { limit?: number; margin?: number; revision?: number } = {},
    options: Abortable = {},
  ): Promise<KeyWindow<T["key"]>> {
    return this.read(id, "keys", query, options);
  }

  /** A key at an existing time is merged into that one. */
  async addKeys(
    id: string,
    keys: readonly KeyEdit<T["key"]>[],
    { channel, ...conditions }: Conditions & OneChannel = {},
  ): Promise<KeysSaved> {
    return this.#editKeys(id, { ...jsonCall("POST", { keys }, conditions), query: { channel } });
  }

  /** The range includes its ends. */
  async deleteKeys(id: string, range: Range & OneChannel, conditions: Conditions = {}): Promise<KeysSaved> {
    return this.#editKeys(id, { ...jsonCall("DELETE", undefined, conditions), query: range });
  }

  /** Applies the steps in order, and stores one revision or nothing. A step that makes a move needs no document. */
  async edit(id: string, steps: readonly Step[], conditions: Conditions = {}): Promise<Edited & KeysSaved> {
    return this.transport.send<Edited & KeysSaved>(
      this.path(id, "edit"),
      jsonCall("POST", { steps }, conditions),
      withEtag,
    );
  }

  /** The document that edit() would store. */
  async previewEdit(
    id: string,
    steps: readonly Step[],
    options: Abortable = {},
  ): Promise<Edited & { document: T["document"] }> {
    const call = { ...jsonCall("POST", { steps }, options), query: { preview: true } };
    return this.transport.json(this.path(id, "edit"), call);
  }

  /** Edits a document that is not stored. It may be undefined if the first step makes a move. */
  editDraft(
    document: T["document"] | undefined,
    steps: readonly Step[],
    options: Abortable = {},
  ): Promise<Edited & { document: T["document"] }> {
    return this.#draft("edit", { document, steps }, {}, options);
  }

  #editKeys(id: string, call: Call): Promise<KeysSaved> {
    return this.transport.send<KeysSaved>(this.path(id, "keys"), call, withEtag);
  }

  async #draft<Reply>(route: string, body: unknown, query: Query, options: Abortable): Promise<Reply> {
    const singular = this.name.slice(0, -1);
    return this.transport.json(`/v1/${route}/${singular}`, { ...jsonCall("POST", body, options), query });
  }

  /** Undefined if the document is missing or the caller aborts. Retries while the server is unreachable. */
  async #latestSegments(
    id: string,
    call: Call,
  ): Promise<{ segments: T["segments"]; etag: string } | undefined> {
    const path = this.path(id, "segments");
    while (!call.signal?.aborted) {
      try {
        return await this.transport.send(path, call, async (reply) => ({
          segments: await reply.json(),
          etag: etagOf(reply),
        }));
      } catch (error) {
        if (error instanceof KeyrailError && error.status === 404) break;
        if (isFinal(error)) throw error;
        await pause(RETRY_MILLISECONDS, call.signal);
      }
    }
    return undefined;
  }
}
