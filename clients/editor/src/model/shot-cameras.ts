// What a sequence needs to know of the cameras that it plays.

import { keyrail } from "../connection";
import { DEFAULT_ASPECT, type Doc } from "./document";
import type { Range } from "./drafts";
import { Feed } from "./feed";
import { laidOut, type Placed, type SpanOf, shotsOf } from "./shots";

export interface ShotCamera {
  /** Without its keys. */
  document: Doc;
  span: Range;
  aspect: number;
}

const NONE = new Map<string, ShotCamera>();

/** The span is sampled, because the list has none for a camera that is computed from other documents. */
export async function fetchShotCamera(id: string): Promise<ShotCamera> {
  const [fetched, { time = [0] }] = await Promise.all([
    keyrail.cameras.get(id, { keys: false }),
    keyrail.cameras.sample(id, { count: 2, fields: ["position"] }),
  ]);
  const document = fetched.document as Doc;
  const [first] = shotsOf(document);
  const aspect = document.aspect ?? (first ? (await fetchShotCamera(first.camera)).aspect : DEFAULT_ASPECT);
  return { document, span: { from: time[0], to: time[time.length - 1] }, aspect: Number(aspect) };
}

export const camerasIn = (sequence: Doc): string[] =>
  [...new Set(shotsOf(sequence).map(({ camera }) => camera))].sort();

export class ShotCameras {
  readonly #feed = new Feed<Map<string, ShotCamera>>();

  /** By id. It is replaced whenever it changes. */
  get known(): Map<string, ShotCamera> {
    return this.#feed.value ?? NONE;
  }

  get isCurrent(): boolean {
    return this.#feed.isCurrent;
  }

  readonly spanOf: SpanOf = (id) => {
    const camera = this.known.get(id);
    if (!camera) throw new Error(`The camera ${id} has not loaded yet. Try again.`);
    return camera.span;
  };

  /** `tag` changes whenever one of the cameras may have. */
  update(sequence: Doc, tag: unknown): void {
    const ids = camerasIn(sequence);
    if (ids.length > 0) this.#feed.want([tag, ids.join()], () => this.#with(ids));
  }

  /** For a camera that is about to be given a shot. */
  async load(id: string): Promise<void> {
    this.#feed.value = await this.#with([id]);
  }

  /** Empty until all the cameras have loaded. */
  placed(sequence: Doc): Placed[] {
    const shots = shotsOf(sequence);
    return shots.every(({ camera }) => this.known.has(camera)) ? laidOut(shots, this.spanOf) : [];
  }

  async #with(ids: string[]): Promise<Map<string, ShotCamera>> {
    const fresh = await Promise.all(ids.map(async (id) => [id, await fetchShotCamera(id)] as const));
    return new Map([...this.known, ...fresh]);
  }
}
