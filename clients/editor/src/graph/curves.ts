// What the graph asks the server for: about one sample per pixel, and the slopes at the selected keys.

import type { Channel } from "../model/channels";
import { rowOf } from "../model/document";
import { unpaced } from "../model/drafts";
import { Feed } from "../model/feed";
import type { Samples } from "../model/remote";
import { armsOf, type Handle, handlesOf, measuredSlopes, probeTimes } from "../model/tangents";
import type { Workspace } from "../model/workspace";

export interface Curve {
  /** The channel's name. */
  name: string;
  time: number[];
  rows: number[][];
}

const PIXELS_PER_SAMPLE = 1.5;
/** Handles on more keys than this are clutter, and make a long URL. */
const MOST_KEYS_WITH_HANDLES = 12;

function curveOf(samples: Samples, name: string, field = name): Curve {
  return { name, time: samples.time, rows: samples[field].map(rowOf) };
}

/** Estimates the rate of change, for a channel where the server does not give it. */
function differences({ name, time, rows }: Curve): Curve {
  const rates = rows
    .slice(1)
    .map((row, i) => row.map((part, c) => (part - rows[i][c]) / (time[i + 1] - time[i])));
  return { name, time: rates.map((_, i) => (time[i] + time[i + 1]) / 2), rows: rates };
}

export class Curves {
  showsVelocity = false;
  readonly main = new Feed<{ value: Curve; velocity?: Curve }>();
  readonly ghost = new Feed<Curve>();
  readonly slopes = new Feed<Map<string, number[]>>();

  constructor(private readonly workspace: Workspace) {}

  update(pixels: number): void {
    const { workspace, showsVelocity } = this;
    const { channel, view, source, ghostSource, selection } = workspace;
    const { name } = channel;
    const query = { ...view, count: Math.max(2, Math.round(pixels / PIXELS_PER_SAMPLE)), fields: [name] };

    this.main.want([source, name, view, pixels, showsVelocity], async () => {
      const rate = showsVelocity ? channel.velocity : undefined;
      const samples = await workspace.sample({ ...query, fields: rate ? [name, rate] : [name] });
      const value = curveOf(samples, name);
      if (!showsVelocity) return { value };
      return { value, velocity: rate ? curveOf(samples, name, rate) : differences(value) };
    });
    this.ghost.want([...ghostSource, name, view, pixels], async () => {
      const samples = await workspace.sampleGhost(query);
      return samples && curveOf(samples, name);
    });
    this.slopes.want([workspace.document, name, selection], () => this.#measureSlopes(channel));
  }

  handles(): Handle[] {
    return handlesOf(this.#arms(), this.slopes.value);
  }

  #arms(): ReturnType<typeof armsOf> {
    const { document, channel, selection } = this.workspace;
    return channel.hasHandles && selection.size <= MOST_KEYS_WITH_HANDLES
      ? armsOf(document, channel, selection)
      : [];
  }

  async #measureSlopes({ name }: Channel): Promise<Map<string, number[]> | undefined> {
    const arms = this.#arms();
    const draft = arms.length > 0 ? this.workspace.draft() : undefined;
    if (!draft) return undefined;
    const query = { at: probeTimes(arms), fields: name };
    return measuredSlopes(
      arms,
      (await this.workspace.session.remote.api.sampleDraft(unpaced(draft), query))[name],
    );
  }
}
