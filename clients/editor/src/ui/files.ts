// Documents in and out: examples, new ones, picked files, downloads and curl commands.

import type { CollectionName, Query } from "@keyrail/client";
import type { App } from "../app";
import { authorised, keyrail } from "../connection";
import type { Doc, MotionCollection } from "../model/document";
import { hasStatus, Remote } from "../model/remote";
import { attempt } from "./controls";
import { ask } from "./dialogs";
import { html } from "./dom";
import { toast } from "./toast";

/** A browser has started a download well within this. */
const DOWNLOAD_MILLISECONDS = 60_000;

const BLANKS: Record<MotionCollection, Doc> = {
  tracks: {
    fps: 24,
    keys: [
      { frame: 0, value: [-4, 1, 0] },
      { frame: 48, value: [0, 3, -2] },
      { frame: 96, value: [4, 1, 0] },
    ],
  },
  cameras: {
    target: [0, 1, 0],
    fps: 24,
    keys: [
      { frame: 0, position: [-6, 2, 5] },
      { frame: 48, position: [1, 3, 7] },
      { frame: 96, position: [7, 2, 1] },
    ],
  },
};

/** An example whose id is taken is left as it is. */
export async function loadExamples(app: App): Promise<void> {
  const examples: { collection: CollectionName; document: never }[] = await (
    await fetch("assets/examples.json")
  ).json();
  for (const { collection, document } of examples) {
    await authorised<unknown>(() => keyrail[collection].create(document)).catch((error) => {
      if (!hasStatus(error, 409)) throw error;
    });
  }
  app.open({ collection: "cameras", id: "amphora-flight" });
}

export async function createBlank(app: App, collection: MotionCollection): Promise<void> {
  const id = app.catalogue.freeId(collection, collection.slice(0, -1));
  await authorised(() =>
    new Remote(keyrail, collection, id).api.create({ id, ...BLANKS[collection], ...app.sceneryMeta }),
  );
  app.open({ collection, id });
}

export async function deleteOpen(app: App): Promise<void> {
  const { address } = app;
  if (address) await (await import("../house/deleting")).askToDelete(app, address.id, [address]);
}

/** One after another, since each may ask a question. */
export async function importAll(app: App, files: File[]): Promise<void> {
  for (const file of files) await attempt(async () => (await import("../files/scenes")).bring(app, file));
}

/** `accept` lists the endings to offer, with commas. */
export function pickFiles(app: App, accept?: string): void {
  const picker = html("input", { type: "file", multiple: true, accept });
  picker.addEventListener("change", () => void importAll(app, [...(picker.files ?? [])]));
  picker.click();
}

export function save(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** The token itself is left out, since such commands get pasted into chats. */
export async function copyCurl(path: string, query: Query, body?: Doc): Promise<void> {
  const words = ["curl", ...(body ? ["-X PUT"] : []), quoted(keyrail.transport.address(path, query))];
  if (keyrail.transport.token) words.push('-H "Authorization: Bearer $KEYRAIL_TOKEN"');
  if (body) words.push("-d", quoted(JSON.stringify(body)));
  const command = words.join(" ");
  try {
    await navigator.clipboard.writeText(command);
    toast("Copied the curl command.");
  } catch {
    // A page that is served over plain HTTP from another machine has no clipboard.
    const text = html("textarea", { readonly: true, rows: 6, "aria-label": "Command" }, command);
    const closed = ask("Copy this command", [text], { done: "Done" });
    text.select();
    await closed;
  }
}
