// The camera on each frame, as the server samples it, so that a render has its shake, its cuts and its lens.

import type { Query } from "@keyrail/client";
import { Quaternion, Vector3 } from "three";
import { authorised } from "../connection";
import type { Workspace } from "../model/workspace";
import type { Frame } from "../scene/lens";

const FIELDS = ["position", "rotation", "fov", "ortho_height", "shift", "projection"];

/** They come in one reply, so an edit that is made during a render is in none of its frames. */
export async function framesOf(workspace: Workspace, times: Query): Promise<Frame[]> {
  await workspace.session.settled();
  const samples = await authorised(() => workspace.sample({ ...times, space: "gltf", fields: FIELDS }));
  return samples.time.map((time, i) => {
    const row = (field: string): number[] => samples[field][i] as number[];
    const lens = {
      position: new Vector3().fromArray(row("position")),
      rotation: new Quaternion().fromArray(row("rotation")),
      fov: samples.fov[i] as number,
      orthoHeight: samples.ortho_height[i] as number,
      shift: row("shift"),
    };
    return {
      time,
      actionTime: workspace.actionTime(time),
      lens,
      aspect: row("projection")[5] / row("projection")[0],
    };
  });
}
