import type { Problem } from "./types.js";

export interface Options {
  /** The server's address. Default: http://127.0.0.1:7420 */
  url?: string;
  /** Sent as a bearer token. */
  token?: string;
  /** Milliseconds that a request may take, with its reply. Default: 30,000 */
  timeout?: number;
}

export interface Abortable {
  signal?: AbortSignal;
}

/** Lists are joined with commas, and what is undefined is left out. */
export type Query = Record<string, string | number | boolean | readonly (string | number)[] | undefined>;

export interface Call extends Abortable {
  method?: "GET" | "POST" | "PUT" | "DELETE";
  query?: Query;
  headers?: Record<string, string | undefined>;
  body?: BodyInit;
}

/** The server refused a request. Nothing was changed. */
export class KeyrailError extends Error {
  override readonly name = "KeyrailError";
  readonly status: number;
  /** Never changes between releases, so a program can test it. */
  readonly code: string;

  constructor(readonly problem: Problem) {
    const place = problem.pointer || problem.parameter;
    super(place ? `${problem.detail} (at ${place})` : problem.detail);
    this.status = problem.status;
    this.code = problem.code;
  }
}

/** The server could not be reached, or did not answer in time. A write may or may not have happened. */
export class ConnectionError extends Error {
  override readonly name = "ConnectionError";
}

const DEFAULT_URL = "http://127.0.0.1:7420";
const DEFAULT_TIMEOUT = 30_000;
const SEQUENCE = "Keyrail-Sequence";

async function refusal(reply: Response): Promise<KeyrailError> {
  if (reply.headers.get("Content-Type")?.startsWith("application/problem+json")) {
    return new KeyrailError(await reply.json());
  }
  await reply.body?.cancel();
  const detail = `${reply.url} answered ${reply.status}, and not as Keyrail does. Check the address and any proxy.`;
  return new KeyrailError({ title: reply.statusText, status: reply.status, code: "http_error", detail });
}

/** JSON.stringify would send NaN as null, which in a key edit removes a field. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (name, item) => {
    if (typeof item === "number" && !Number.isFinite(item)) {
      throw new RangeError(`"${name}" is ${item}, but only finite numbers can be sent.`);
    }
    return ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item;
  });
}

/** Makes requests, and turns failures into errors. */
export class Transport {
  readonly url: string;
  readonly timeout: number;
  token: string | undefined;
  /** The latest change that this client knows of. It is sent with each request, and a replica waits for it. */
  sequence: bigint | undefined;

  constructor({ url = DEFAULT_URL, token, timeout = DEFAULT_TIMEOUT }: Options) {
    if (!/^https?:\/\//i.test(url)) throw new TypeError(`"${url}" is not an address like ${DEFAULT_URL}.`);
    this.url = url.replace(/\/+$/, "");
    this.token = token;
    this.timeout = timeout;
  }

  address(path: string, query: Query = {}): string {
    const pairs = Object.entries(query)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `${name}=${encodeURIComponent(String(value)).replaceAll("%2C", ",")}`);
    return this.url + path + (pairs.length > 0 ? `?${pairs.join("&")}` : "");
  }

  /** The timeout also covers `read`, which consumes the reply. */
  async send<T>(path: string, call: Call, read: (reply: Response) => Promise<T>): Promise<T> {
    const watchdog = new Watchdog(call.signal, this.timeout);
    try {
      return await read(await this.open(path, { ...call, signal: watchdog.signal }));
    } catch (error) {
      call.signal?.throwIfAborted();
      if (error instanceof KeyrailError) throw error;
      const cause = watchdog.signal.aborted
        ? `did not answer within ${this.timeout} ms`
        : "could not be reached";
      throw new ConnectionError(`Keyrail at ${this.url} ${cause}.`, { cause: error });
    } finally {
      watchdog.release();
    }
  }

  json<T>(path: string, call: Call = {}): Promise<T> {
    return this.send(path, call, (reply) => reply.json());
  }

  /** A successful reply whose body is still to be read, with no timeout. */
  async open(path: string, { method, query, body, signal, headers: given }: Call): Promise<Response> {
    const headers = new Headers();
    for (const [name, value] of Object.entries(given ?? {}))
      if (value !== undefined) headers.set(name, value);
    if (this.token) headers.set("Authorization", `Bearer ${this.token}`);
    if (this.sequence !== undefined) headers.set(SEQUENCE, String(this.sequence));
    const reply = await fetch(this.address(path, query), { method, headers, body, signal });
    if (!reply.ok) {
      const error = await refusal(reply);
      // The server may have a new store, which would never reach the old number.
      if (error.code === "sequence_ahead") this.sequence = undefined;
      throw error;
    }
    this.reached(reply.headers.get(SEQUENCE));
    return reply;
  }

  /** Records a write's sequence number or an event's id, if it is the latest so far. */
  reached(place: string | null | undefined): void {
    if (place && /^\d+$/.test(place) && BigInt(place) > (this.sequence ?? 0n)) this.sequence = BigInt(place);
  }
}

/** A signal that aborts when the caller's does, or when the time given to feed() runs out. */
export class Watchdog {
  readonly #controller = new AbortController();
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly signal = this.#controller.signal;
  readonly abort = (): void => this.#controller.abort();

  constructor(
    private readonly outer: AbortSignal | undefined,
    milliseconds: number,
  ) {
    if (outer?.aborted) this.abort();
    outer?.addEventListener("abort", this.abort);
    this.feed(milliseconds);
  }

  feed(milliseconds: number): void {
    clearTimeout(this.#timer);
    if (Number.isFinite(milliseconds)) this.#timer = setTimeout(this.abort, milliseconds);
  }

  release(): void {
    clearTimeout(this.#timer);
    this.outer?.removeEventListener("abort", this.abort);
  }
}
