// Server-Sent Events over fetch, since EventSource cannot send a token.

import { type Abortable, KeyrailError, type Transport, Watchdog } from "./transport.js";

export type CollectionName = "tracks" | "cameras" | "surfaces";

/** "reload" means that changes were missed: fetch again whatever you hold. */
export type Change =
  | {
      change: "created" | "updated" | "deleted";
      collection: CollectionName;
      id: string;
      revision: number;
      eventId: string;
    }
  | { change: "reload"; eventId: string };

export interface WatchOptions extends Abortable {
  /** Only ids that start with this. */
  prefix?: string;
  /** An earlier change's `eventId`, to resume after it on a connection of its own. Default: from now on. */
  after?: string;
  /** Once "connected" has been reported, no later change is missed. */
  onState?: (state: "connected" | "disconnected") => void;
}

/** The server sends a heartbeat every 15 seconds. */
const LONGEST_SILENCE = 45_000;
const FIRST_RETRY = 250;
const LONGEST_RETRY = 5_000;

export function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  const watchdog = new Watchdog(signal, milliseconds);
  return new Promise<void>((resolve) => {
    if (watchdog.signal.aborted) resolve();
    watchdog.signal.addEventListener("abort", () => resolve());
  }).finally(() => watchdog.release());
}

function parseBlock(block: string): Map<string, string> {
  const fields = new Map<string, string>();
  for (const line of block.split("\n")) {
    const colon = line.indexOf(":");
    if (colon > 0) fields.set(line.slice(0, colon), line.slice(colon + 1).trim());
  }
  return fields;
}

async function* blocks(reply: Response, watchdog: Watchdog): AsyncGenerator<Map<string, string>> {
  const reader = reply.body?.getReader();
  const decoder = new TextDecoder();
  let unfinished = "";
  while (reader) {
    watchdog.feed(LONGEST_SILENCE);
    const { done, value } = await reader.read();
    if (done) return;
    const parts = (unfinished + decoder.decode(value, { stream: true })).split("\n\n");
    unfinished = parts.pop() ?? "";
    yield* parts.map(parseBlock);
  }
}

/** Whether the request would be refused again, so that retrying is pointless. */
export function isFinal(error: unknown): boolean {
  return error instanceof KeyrailError && error.status < 500 && error.status !== 408 && error.status !== 429;
}

/** Makes the transport's later reads show this change, on whichever replica they reach. */
export function noteChange(transport: Transport, { change, eventId }: Change): void {
  // After a reload the server may have another store, whose event ids are lower.
  if (change === "reload") transport.sequence = undefined;
  transport.reached(eventId);
}

/**
 * Opens a connection of its own. Yields the changes in order, and "connected" each time that it connects.
 * Reconnects and resumes until it is aborted or refused.
 */
export async function* listen(
  transport: Transport,
  { prefix, after, signal, onState }: WatchOptions,
): AsyncGenerator<Change | "connected"> {
  let eventId = after;
  for (let retry = FIRST_RETRY; !signal?.aborted; retry = Math.min(2 * retry, LONGEST_RETRY)) {
    const watchdog = new Watchdog(signal, transport.timeout);
    try {
      const headers = { "Last-Event-ID": eventId };
      const reply = await transport.open("/v1/events", {
        query: { prefix },
        headers,
        signal: watchdog.signal,
      });
      retry = FIRST_RETRY;
      onState?.("connected");
      yield "connected";
      for await (const fields of blocks(reply, watchdog)) {
        eventId = fields.get("id") ?? eventId;
        const data = fields.get("data");
        if (!data) continue;
        const change: Change = { ...JSON.parse(data), eventId };
        noteChange(transport, change);
        yield change;
      }
    } catch (error) {
      if (isFinal(error)) throw error;
    } finally {
      watchdog.abort();
      watchdog.release();
    }
    if (signal?.aborted) return;
    onState?.("disconnected");
    await pause(retry, signal);
  }
}
