import { type Conditions, conditionHeaders } from "./collection.js";
import type { Change, WatchOptions } from "./events.js";
import { Motions } from "./motions.js";
import { subscribe } from "./shared-stream.js";
import { Surfaces } from "./surfaces.js";
import { type Abortable, type Options, Transport } from "./transport.js";
import type { CameraTypes, Imported, ImportQuery, ManyQuery, ManySamples, TrackTypes } from "./types.js";

/** One Keyrail server. */
export class Keyrail {
  readonly tracks: Motions<TrackTypes>;
  readonly cameras: Motions<CameraTypes>;
  readonly surfaces: Surfaces;
  /** Holds the address and the token, and reaches any route that has no method here. */
  readonly transport: Transport;

  constructor(options: Options | string = {}) {
    this.transport = new Transport(typeof options === "string" ? { url: options } : options);
    this.tracks = new Motions(this.transport, "tracks");
    this.cameras = new Motions(this.transport, "cameras");
    this.surfaces = new Surfaces(this.transport, "surfaces");
  }

  /** Samples many documents from one consistent state. */
  sampleMany(query: ManyQuery, { signal }: Abortable = {}): Promise<ManySamples> {
    return this.transport.json("/v1/samples", { query, signal });
  }

  /**
   * Stores everything in a file, under ids that start with `prefix`. The reply lists the ids that it `replaced`.
   * With `ifNoneMatch: "*"` it stores nothing if any of the ids exists.
   */
  import(file: BodyInit, query: ImportQuery, conditions: Conditions = {}): Promise<Imported> {
    const [headers, { signal }] = [conditionHeaders(conditions), conditions];
    return this.transport.json("/v1/import", { method: "POST", body: file, query, headers, signal });
  }

  /** Every change, in order, across outages and restarts. Ends when aborted, and throws when refused. */
  async *watch(options: WatchOptions = {}): AsyncGenerator<Change> {
    for await (const event of subscribe(this.transport, options)) if (event !== "connected") yield event;
  }
}
