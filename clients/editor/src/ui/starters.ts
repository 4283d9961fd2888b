// New cameras to start from.

import { Box3, Vector3 } from "three";
import type { App } from "../app";
import { authorised, keyrail } from "../connection";
import { DEFAULT_RATE, type Doc, rounded } from "../model/document";
import { isSame } from "../model/patch";
import { Remote } from "../model/remote";
import { fetchShotCamera } from "../model/shot-cameras";
import { shotOf } from "../model/shots";
import { STUDIO } from "../scene/director";

/** In diagonals of the scenery's bounds, from their centre. */
const IN_FRONT = new Vector3(-0.4, 0.25, 1.2);

async function createCamera(app: App, stem: string, document: Doc): Promise<void> {
  const id = app.catalogue.freeId("cameras", stem);
  await authorised(() => new Remote(keyrail, "cameras", id).api.create({ id, ...document }));
  app.open({ collection: "cameras", id });
}

function viewOf(bounds: Box3): Doc {
  const centre = bounds.getCenter(new Vector3());
  const eye = centre.clone().addScaledVector(IN_FRONT, bounds.min.distanceTo(bounds.max));
  return { position: rounded(eye.toArray()), target: rounded(centre.toArray()) };
}

/** The fields that bring a scene into the view of a fly-through, if that still stands where it was made. */
export function viewForUnflown(document: Doc | undefined, bounds: Box3): Doc {
  const isUnflown =
    !document?.keys?.length &&
    isSame([document?.position, document?.target], [STUDIO.eye.toArray(), STUDIO.subject.toArray()]);
  return isUnflown ? viewOf(bounds) : {};
}

/** Where to start among the open set or backdrop: at the open camera's view, or else in front of it all. */
async function firstView({ workspace, world, sceneryMeta }: App): Promise<Doc> {
  if (sceneryMeta.meta && workspace?.isCamera) {
    const at = [workspace.playhead.time];
    const { position, target } = await workspace.sampleSteady(at[0], { at, fields: ["position", "target"] });
    return {
      ...sceneryMeta,
      space: workspace.document.space,
      position: rounded(position[0]),
      target: rounded(target[0]),
    };
  }
  const bounds = world && new Box3().setFromObject(world.set).union(world.backdropBounds);
  if (!sceneryMeta.meta || !bounds || bounds.isEmpty())
    return { meta: { stage: "studio" }, position: STUDIO.eye.toArray(), target: STUDIO.subject.toArray() };
  return { ...sceneryMeta, ...viewOf(bounds) };
}

/** A camera with no keys yet. */
export async function createFlyThrough(app: App): Promise<void> {
  const lens = { focal_length: 28, sensor_fit: "auto" };
  await createCamera(app, "fly-through", { ...(await firstView(app)), fps: DEFAULT_RATE, ...lens });
}

/** Its first shot is the open camera, or else the first in the library. */
export async function createSequence(app: App): Promise<void> {
  const { address, catalogue } = app;
  const id = [address, ...(catalogue.entries ?? [])].find((each) => each?.collection === "cameras")?.id;
  if (!id) throw new Error("A sequence is made of cameras, so make a camera first.");
  const { document, span, aspect } = await authorised(() => fetchShotCamera(id));
  const { meta, fps = DEFAULT_RATE, space } = document;
  await createCamera(app, "sequence", { meta, fps, aspect, space, shots: [shotOf(id, span)] });
}
