// Takes a dropped file to where it is wanted: the backdrop, the set or the library.

import { type Box3, Matrix4, Vector3 } from "three";
import type { App } from "../app";
import { boundsOf, kindOf, matrixOf } from "../backdrop/backdrop";
import { asGlb, type Gltf, type GltfFile, readGltf, stillAndMoved } from "../backdrop/gltf";
import type { Placement, Shelved } from "../backdrop/shelf";
import { authorised, keyrail } from "../connection";
import { countedByKind } from "../model/catalogue";
import { toScene } from "../scene/space";
import { ask, tick } from "../ui/dialogs";
import { brief, counted, html } from "../ui/dom";
import { viewForUnflown } from "../ui/starters";
import { toast } from "../ui/toast";
import { plain, plainError } from "../ui/wording";
import { addressesIn, importFile, prefixFor, stemOf } from "./importing";

interface Wishes {
  backdrop: boolean;
  set: boolean;
  animation: boolean;
  newCamera: boolean;
}

const MOST_CLIPS_NAMED = 4;
/** A larger file takes long enough to decode that the page should say so. */
const SLOW_BYTES = 10_000_000;
const BYTES_COMPARED = 1 << 24;
/** A new camera's keys: the frame, and the angle round the scene in radians. */
const FIRST_MOVE = [
  [0, -0.7],
  [48, 0],
  [96, 0.7],
];

function animationIn({ animations = [], nodes = [] }: Gltf): { hint: string; hasCamera: boolean } {
  const channels = animations.flatMap((clip) => clip.channels ?? []).length;
  const names = animations.flatMap(({ name }) => name ?? []);
  const listed =
    names.length > 0 && names.length <= MOST_CLIPS_NAMED
      ? names.join(", ")
      : counted(animations.length, "clip");
  const hasCamera = channels > 0 && nodes.some(({ camera }) => camera !== undefined);
  return {
    hint: `${counted(channels, "track")} (${listed})${hasCamera ? ", and each camera that moves" : ""}`,
    hasCamera,
  };
}

/** A scene is for a camera, or for a document that names it already. */
const goesWithOpen = ({ workspace, backdrops }: App, name: string): boolean =>
  !!workspace?.isCamera || backdrops.name === name;

async function askWhatIsWanted(app: App, name: string, json: Gltf): Promise<Wishes | undefined> {
  const { hint, hasCamera } = animationIn(json);
  const [backdrop, backdropRow] = tick(
    "Show it as the backdrop",
    "With its materials and its animation. It stays in this browser.",
    true,
  );
  const [set, setRow] = tick(
    "Make its meshes the set",
    "The server keeps their shape, and warns when the camera hits them.",
    false,
  );
  const [animation, animationRow] = tick("Import its animation, to edit", hint, hasCamera);
  const [newCamera, cameraRow] = tick(
    "Start a new camera that looks at it",
    `Otherwise it goes with ${app.address?.id}.`,
    !goesWithOpen(app, name),
  );
  const rows = html(
    "div",
    { class: "form" },
    backdropRow,
    setRow,
    !!json.animations?.length && animationRow,
    cameraRow,
  );
  const update = (): void => {
    cameraRow.hidden = !app.workspace || !backdrop.checked || (hasCamera && animation.checked);
    const isIdle = !backdrop.checked && !set.checked && !animation.checked;
    backdrop.setCustomValidity(isIdle ? "Choose at least one." : "");
  };
  update();
  rows.addEventListener("change", update);
  if ((await ask(`What do you want from ${name}?`, [rows], { go: "Bring it in", cancel: "Cancel" })) !== "go")
    return undefined;
  return {
    backdrop: backdrop.checked,
    set: set.checked,
    animation: animation.checked,
    newCamera: newCamera.checked,
  };
}

/** Makes and opens a camera that swings round the bounds. */
async function startCamera(app: App, name: string, bounds: Box3): Promise<void> {
  const [centre, size] = [bounds.getCenter(new Vector3()), bounds.getSize(new Vector3()).length() || 1];
  const digits = Math.min(Math.max(0, 2 - Math.floor(Math.log10(size))), 20);
  const row = (point: Vector3): number[] => point.toArray().map((part) => Number(part.toFixed(digits)));
  const keys = FIRST_MOVE.map(([frame, angle]) => ({
    frame,
    position: row(new Vector3().setFromCylindricalCoords(size, angle, 0.35 * size).add(centre)),
  }));
  const id = app.catalogue.freeId("cameras", `${stemOf(name)}-camera`);
  await authorised(() =>
    keyrail.cameras.create({ id, fps: 24, target: row(centre), keys, meta: { backdrop: name } } as never),
  );
  await app.openAndWait({ collection: "cameras", id });
}

/** Splats come from reconstructions, which have Y down, unless the open camera is from one that has not. */
function likelyUp(app: App, name: string): Placement["up"] {
  const up = new Vector3(0, 1, 0).transformDirection(toScene(app.workspace?.document).invert());
  if (up.z > 0.5) return "z";
  return up.y > 0.5 && /\.spz$/i.test(name) ? "y" : "-y";
}

async function areEqual(a: Blob, b: Blob): Promise<boolean> {
  const part = (blob: Blob, at: number): Promise<ArrayBuffer> =>
    blob.slice(at, at + BYTES_COMPARED).arrayBuffer();
  if (a.size !== b.size) return false;
  for (let at = 0; at < a.size; at += BYTES_COMPARED) {
    if (indexedDB.cmp(await part(a, at), await part(b, at)) !== 0) return false;
  }
  return true;
}

/** Many scenes are called scene.glb or point_cloud.ply, so one replaces another only if the user says so. */
async function withSettledName({ backdrops: { shelf } }: App, file: File): Promise<File | undefined> {
  if (!shelf.find(file.name) || (await areEqual(file, await shelf.file(file.name)))) return file;
  let other = file.name;
  for (let n = 2; shelf.find(other); n++) other = file.name.replace(/\.[^.]*$/, `-${n}$&`);
  const body = [
    html(
      "p",
      {},
      `If you replace it, every camera that has it will show the new one. If you keep both, the new one is called ${other}.`,
    ),
  ];
  const choices = { both: "Keep both", replace: "Replace it", cancel: "Cancel" };
  const choice = await ask(`This browser has another ${file.name}`, body, choices);
  if (choice === "both") return new File([file], other);
  return choice === "replace" ? file : undefined;
}

async function addBackdrop(
  app: App,
  file: File,
  kind: Shelved["kind"],
  wantsCamera: boolean,
): Promise<Placement> {
  if (file.size > SLOW_BYTES) toast(`Reading ${file.name}…`);
  const [{ placement }, backdrop] = await app.backdrops.add(
    file,
    kind,
    kind === "splat" ? likelyUp(app, file.name) : "y",
  );
  const bounds = boundsOf(backdrop, placement);
  if (wantsCamera) await startCamera(app, file.name, bounds);
  else await app.chooseScenery({ backdrop: file.name }, viewForUnflown(app.workspace?.document, bounds));
  const across = brief(Math.max(...bounds.getSize(new Vector3()).toArray()), 2);
  toast(`${file.name} is the backdrop. It is about ${across} m across. Turn or scale it under Backdrop.`);
  for (const omission of backdrop.omissions) toast(omission, "warning");
  return placement;
}

/** A set is read in the open camera's space, so the meshes are stored where the backdrop shows them in that. */
async function makeSet(
  app: App,
  gltf: GltfFile,
  placement: Placement | undefined,
  id: string,
  isForOpen: boolean,
): Promise<void> {
  const matrix = toScene(app.workspace?.document)
    .invert()
    .multiply(placement ? matrixOf(placement) : new Matrix4());
  const file = asGlb(stillAndMoved(gltf, matrix));
  const { warnings } = await authorised(() =>
    keyrail.import(file, { prefix: id, set: true }, { ifNoneMatch: "*" }),
  );
  if (isForOpen) await app.chooseScenery({ set: id });
  else await app.openAndWait({ collection: "surfaces", id });
  toast(`Its meshes are the set ${id}.`);
  for (const { detail } of warnings) toast(plain(detail), "warning");
}

export async function makeSetOfBackdrop(app: App): Promise<void> {
  const { shown, shelf } = app.backdrops;
  if (!shown) return;
  const { name, placement } = shown.entry;
  await makeSet(app, await readGltf(await shelf.file(name)), placement, await prefixFor(name), true);
}

/** Tells whether it opened one of the documents. */
async function importAnimation(app: App, file: File, prefix: string, opensTracks: boolean): Promise<boolean> {
  const imported = await authorised(() => keyrail.import(file, { prefix }, { ifNoneMatch: "*" }));
  const made = addressesIn(imported);
  toast(`Imported ${countedByKind(made)} from ${file.name}.`);
  // The user has just been asked about the meshes.
  for (const { detail, pointer } of imported.warnings)
    if (pointer !== "/meshes") toast(plain(detail), "warning");
  if (!opensTracks && imported.cameras.length === 0) return false;
  await app.openAndWait(made[0]);
  return true;
}

async function bringModel(app: App, dropped: File, gltf: GltfFile): Promise<void> {
  const wishes = await askWhatIsWanted(app, dropped.name, gltf.json);
  const file = wishes?.backdrop ? await withSettledName(app, dropped) : dropped;
  if (!wishes || !file) return;
  // On an empty page the first track that arrives is opened, but the scene does not belong to that.
  const [hadDocument, prefix] = [app.workspace !== undefined, await prefixFor(file.name)];
  const isOpened =
    wishes.animation && (await importAnimation(app, file, prefix, !wishes.backdrop && !wishes.set));
  const wantsCamera = (wishes.newCamera || !hadDocument) && !isOpened;
  const placement = wishes.backdrop ? await addBackdrop(app, file, "model", wantsCamera) : undefined;
  if (wishes.set) await makeSet(app, gltf, placement, prefix, wishes.backdrop || isOpened || hadDocument);
}

async function bringSplat(app: App, dropped: File): Promise<void> {
  const file = await withSettledName(app, dropped);
  if (file) await addBackdrop(app, file, "splat", !goesWithOpen(app, file.name));
}

export async function bring(app: App, file: File): Promise<void> {
  const kind = kindOf(file.name);
  const fail = (error: unknown): never => {
    throw new Error(`${file.name} could not be brought in. ${plainError(error)}`, { cause: error });
  };
  if (kind === "splat") return bringSplat(app, file).catch(fail);
  const gltf = kind && (await readGltf(file).catch(fail));
  return gltf?.json.meshes?.length ? bringModel(app, file, gltf).catch(fail) : importFile(app, file);
}
