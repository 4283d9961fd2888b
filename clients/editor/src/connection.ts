import { type Change, Keyrail, KeyrailError } from "@keyrail/client";
import { redraw } from "./redraw";
import { askForToken } from "./ui/dialogs";

const TOKEN_ITEM = "keyrail-token";
/** Long enough to import a large file. */
const TIMEOUT = 300_000;

export const keyrail = new Keyrail({
  url: new URL(".", location.href).href,
  token: sessionStorage.getItem(TOKEN_ITEM) ?? undefined,
  timeout: TIMEOUT,
});

/**
 * `epoch` counts the connections made: a request that failed before the latest connection is tried again.
 * `isReadOnly` is known once a write has been refused.
 */
export const link = { isLive: false, epoch: 0, isReadOnly: false };

export const RELOAD: Change = { change: "reload", eventId: "" };

let prompt: Promise<string | undefined> | undefined;

function lacksToken(error: unknown): error is KeyrailError {
  return error instanceof KeyrailError && (error.status === 401 || error.code === "read_only");
}

/** Runs a request, and again with each token that the user offers if it is refused because it needs one. */
export async function authorised<T>(request: () => Promise<T>): Promise<T> {
  for (;;) {
    const used = keyrail.transport.token;
    try {
      return await request();
    } catch (error) {
      if (!lacksToken(error)) throw error;
      if (keyrail.transport.token !== used) continue;
      prompt ??= askForToken(error.code).finally(() => {
        prompt = undefined;
      });
      const token = await prompt;
      link.isReadOnly = token === undefined && error.code === "read_only";
      if (token === undefined) throw error;
      keyrail.transport.token = token;
      sessionStorage.setItem(TOKEN_ITEM, token);
    }
  }
}

function visibilityChange(): Promise<void> {
  return new Promise((resolve) =>
    document.addEventListener("visibilitychange", () => resolve(), { once: true }),
  );
}

/**
 * Reports changes until the server refuses, and "reload" at each connection. A hidden tab holds no
 * stream, even if it was opened in the background, since all tabs share six connections to a host.
 */
export async function watchChanges(onChange: (change: Change) => void): Promise<void> {
  const onState = (state: string): void => {
    link.isLive = state === "connected";
    if (link.isLive) {
      link.epoch++;
      onChange(RELOAD);
    }
    redraw();
  };
  for (;;) {
    while (document.hidden) await visibilityChange();
    const hidden = new AbortController();
    void visibilityChange().then(() => hidden.abort());
    await authorised(async () => {
      for await (const change of keyrail.watch({ signal: hidden.signal, onState })) onChange(change);
    });
  }
}
