// One event stream per server and token, shared by every listener in the program. A browser opens only six
// connections to a host, so six streams would leave none for other requests.

import { type Change, listen, noteChange, type WatchOptions } from "./events.js";
import type { Transport } from "./transport.js";

type State = "connected" | "disconnected";

/** A listener with more unread changes than this gets its own connection, where the server holds its place. */
const MOST_UNREAD = 10_000;

const streams = new Set<SharedStream>();

/** What one listener has yet to read. */
class Inbox {
  readonly unread: (Change | State)[] = [];
  /** Set when the server has refused the stream. */
  failure: { error: unknown } | undefined;
  /** Set when the inbox is full: the id of the last change that it took. */
  resumeAfter: string | undefined;
  wake = (): void => {};

  constructor(
    private readonly transport: Transport,
    private readonly prefix: string,
  ) {}

  deliver(item: Change | State): void {
    if (this.resumeAfter !== undefined) return;
    if (typeof item !== "string") {
      if (item.change !== "reload" && !item.id.startsWith(this.prefix)) return;
      noteChange(this.transport, item);
      if (this.unread.length >= MOST_UNREAD) this.resumeAfter = item.eventId;
    }
    this.unread.push(typeof item === "string" ? item : { ...item });
    this.wake();
  }

  /** Settles when there may be something new to read. */
  changed(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }
}

class SharedStream {
  readonly #inboxes = new Set<Inbox>();
  readonly #stop = new AbortController();
  #isConnected = false;

  /** The running stream for this server and token, or a new one. */
  static for(transport: Transport): SharedStream {
    const isSame = ({ transport: { url, token } }: SharedStream): boolean =>
      url === transport.url && token === transport.token;
    return [...streams].find(isSame) ?? new SharedStream(transport);
  }

  private constructor(readonly transport: Transport) {
    streams.add(this);
    void this.#run();
  }

  join(inbox: Inbox): void {
    this.#inboxes.add(inbox);
    if (this.#isConnected) inbox.deliver("connected");
  }

  /** The connection closes when the last listener leaves. */
  leave(inbox: Inbox): void {
    this.#inboxes.delete(inbox);
    if (this.#inboxes.size > 0) return;
    streams.delete(this);
    this.#stop.abort();
  }

  async #run(): Promise<void> {
    const onState = (state: State): void => {
      this.#isConnected = state === "connected";
      for (const inbox of this.#inboxes) inbox.deliver(state);
    };
    try {
      for await (const event of listen(this.transport, { signal: this.#stop.signal, onState })) {
        if (event !== "connected") for (const inbox of this.#inboxes) inbox.deliver(event);
      }
    } catch (error) {
      streams.delete(this);
      for (const inbox of this.#inboxes) {
        inbox.failure = { error };
        inbox.wake();
      }
    }
  }
}

/** Reads the shared stream. Returns the id to resume after, if the reader fell too far behind. */
async function* readShared(
  transport: Transport,
  { prefix = "", signal, onState }: WatchOptions,
): AsyncGenerator<Change | "connected", string | undefined> {
  const [stream, inbox] = [SharedStream.for(transport), new Inbox(transport, prefix)];
  const leave = (): void => {
    stream.leave(inbox);
    inbox.wake();
  };
  stream.join(inbox);
  signal?.addEventListener("abort", leave);
  try {
    while (!signal?.aborted) {
      const item = inbox.unread.shift();
      if (typeof item === "string") onState?.(item);
      if (item !== undefined) {
        if (item !== "disconnected") yield item;
      } else if (inbox.resumeAfter !== undefined) return inbox.resumeAfter;
      else if (inbox.failure) throw inbox.failure.error;
      else await inbox.changed();
    }
    return undefined;
  } finally {
    signal?.removeEventListener("abort", leave);
    leave();
  }
}

/** Like listen(), but on the shared stream. Only resuming from an earlier change needs its own connection. */
export async function* subscribe(
  transport: Transport,
  options: WatchOptions,
): AsyncGenerator<Change | "connected"> {
  const after = options.after ?? (yield* readShared(transport, options));
  if (after !== undefined) yield* listen(transport, { ...options, after });
}
