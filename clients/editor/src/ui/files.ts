// Documents in and out: examples, new ones, imports, exports and curl commands.

import { type CollectionName, KeyrailError, type Query, type Warning } from "@keyrail/client";
import { type App, LONGEST_STEM } from "../app";
import { authorised, keyrail, RELOAD } from "../connection";
import { type Address, COLLECTIONS, pathOf } from "../model/catalogue";
import type { Doc, MotionCollection } from "../model/document";
import { hasStatus, Remote } from "../model/remote";
import { ask } from "./dialogs";
import { counted, html } from "./dom";
import { toast } from "./toast";

const MOST_WARNINGS_SHOWN = 3;
/** A browser has started a download well within this. */
const DOWNLOAD_MILLISECONDS = 60_000;

const BLANKS: Record<MotionCollection, Doc> = {
  tracks: {
    keys: [
      { time: 0, value: [-4, 1, 0] },
      { time: 2, value: [0, 3, -2] },
      { time: 4, value: [4, 1, 0] },
    ],
  },
  cameras: {
    target: [0, 1, 0],
    keys: [
      { time: 0, position: [-6, 2, 5] },
      { time: 2, position: [1, 3, 7] },
      { time: 4, position: [7, 2, 1] },
    ],
  },
};

const COMMON_FORMATS = { glb: "glTF, binary", gltf: "glTF, text", fbx: "FBX", csv: "CSV samples" };
const OWN_FORMATS = { json: "Keyrail document", svg: "Plot" };

export const EXPORTS: Record<CollectionName, Record<string, string>> = {
  tracks: { ...COMMON_FORMATS, ...OWN_FORMATS },
  cameras: {
    ...COMMON_FORMATS,
    usda: "USD",
    chan: "Nuke channel",
    nerfstudio: "Nerfstudio path",
    transforms: "NeRF transforms",
    colmap: "COLMAP model",
    "3dgs": "Gaussian splat cameras",
    tum: "TUM trajectory",
    kitti: "KITTI poses",
    realestate10k: "RealEstate10K",
    ...OWN_FORMATS,
  },
  surfaces: { glb: "glTF, binary", obj: "Wavefront OBJ" },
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
  await authorised(() => new Remote(keyrail, collection, id).api.create({ id, ...BLANKS[collection] }));
  app.open({ collection, id });
}

export async function deleteOpen(app: App): Promise<void> {
  const { address, workspace } = app;
  if (!address) return;
  await workspace?.session.settled();
  const ifMatch = workspace?.session.stored.etag;
  const route = `POST /v1/${pathOf(address)}/restore`;
  const body = [html("p", {}, `For a time, 30 days by default, ${route} brings it back with its history.`)];
  if ((await ask(`Delete ${address.id}?`, body, { keep: "Keep it", delete: "Delete" })) !== "delete") return;
  await authorised(() => keyrail[address.collection].delete(address.id, { ifMatch }));
  app.catalogue.notice(RELOAD);
  app.open(undefined);
}

/** A legal prefix from the file's name that nothing stored uses, so that a drop never replaces anything. */
function prefixFor(app: App, { name }: File): string {
  const letters = name
    .replace(/\.[^.]*$/, "")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "");
  const stem =
    letters
      .replace(/[^\w.-]+/g, "-")
      .replace(/^[._-]+|-+$/g, "")
      .slice(0, LONGEST_STEM / 2) || "import";
  const isTaken = (prefix: string): boolean | undefined =>
    app.catalogue.entries?.some(({ id }) => id === prefix || id.startsWith(`${prefix}.`));
  let prefix = stem;
  for (let n = 2; isTaken(prefix); n++) prefix = `${stem}-${n}`;
  return prefix;
}

async function askForParameter(file: File, parameter: string, detail: string): Promise<string | undefined> {
  const input = html("input", { required: true });
  const body = [html("p", {}, detail), html("label", { class: "field" }, parameter, input)];
  return (await ask(`Import ${file.name}`, body, { go: "Import", cancel: "Cancel" })) === "go"
    ? input.value
    : undefined;
}

function showWarnings(warnings: Warning[], action: "import" | "export"): void {
  for (const { detail } of warnings.slice(0, MOST_WARNINGS_SHOWN)) toast(detail, "warning");
  const more = warnings.length - MOST_WARNINGS_SHOWN;
  if (more > 0) toast(`The ${action} had ${counted(more, "more warning")}.`, "warning");
}

/** Where the server needs a choice made, such as a frame rate, the user is asked for it. */
export async function importFile(app: App, file: File, choices: Query = {}): Promise<void> {
  try {
    const imported = await authorised(() =>
      keyrail.import(file, { prefix: prefixFor(app, file), ...choices }, { ifNoneMatch: "*" }),
    );
    const made = COLLECTIONS.filter((collection) => imported[collection].length > 0);
    const counts = made.map((collection) => counted(imported[collection].length, collection.slice(0, -1)));
    toast(`Imported ${counts.join(" and ")} from ${file.name}.`);
    showWarnings(imported.warnings, "import");
    app.open({ collection: made[0], id: imported[made[0]][0] });
  } catch (error) {
    if (!(error instanceof KeyrailError)) throw error;
    const { parameter, detail } = error.problem;
    if (!parameter || parameter === "format") throw new Error(`${file.name} was not imported. ${detail}`);
    const answer = await askForParameter(file, parameter, detail);
    if (answer !== undefined) await importFile(app, file, { ...choices, [parameter]: answer.trim() });
  }
}

export async function exportOpen(app: App, { collection, id }: Address, format: string): Promise<void> {
  await app.workspace?.session.settled();
  const { blob, filename, warnings } = await authorised(() => {
    if (collection === "surfaces") return keyrail.surfaces.export(id, { format: format as "obj" | "glb" });
    return format === "svg" ? keyrail[collection].plot(id) : keyrail[collection].export(id, { format });
  });
  showWarnings(warnings, "export");
  const href = URL.createObjectURL(blob);
  html("a", { href, download: filename ?? `${id}.${format}` }).click();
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
