// A stand-in for each track that the camera follows, so that there is something to see in the picture.

import { Group, type Vector3 } from "three";
import { keyrail } from "../connection";
import { followedTracks } from "../model/channels";
import { clamp, type Doc } from "../model/document";
import type { Range } from "../model/drafts";
import { Feed } from "../model/feed";
import type { Workspace } from "../model/workspace";
import { changeDetector } from "../redraw";
import { standIn } from "./figures";
import { pointOf, toScene } from "./space";

const SAMPLES = 2000;
const NOBODY: Role[] = [];

interface Role {
  time: number[];
  points: Vector3[];
}

/** The followed tracks by id, each with a camera that says which space to read it in. */
function tracksOf({ document, placedShots, cameras }: Workspace): Map<string, Doc> {
  const followers = [document, ...placedShots.map(({ camera }) => cameras.known.get(camera)?.document ?? {})];
  return new Map(followers.flatMap((camera) => followedTracks(camera).map((id) => [id, camera] as const)));
}

/** The times of the tracks that are played. */
function rangeOf({ span, placedShots }: Workspace): Range {
  if (placedShots.length === 0) return span;
  return {
    from: Math.min(...placedShots.map(({ from }) => from)),
    to: Math.max(...placedShots.map(({ to }) => to)),
  };
}

async function roleOf(track: string, camera: Doc, range: Range): Promise<Role> {
  const { time = [], value = [] } = await keyrail.tracks.sample(track, { ...range, count: SAMPLES });
  const matrix = toScene(camera);
  return { time, points: value.map((each) => pointOf(each).applyMatrix4(matrix)) };
}

function placeAt({ time, points }: Role, at: number): Vector3 {
  const last = time.length - 1;
  const index = clamp(((at - time[0]) / (time[last] - time[0] || 1)) * last, 0, last);
  return points[Math.floor(index)].clone().lerp(points[Math.ceil(index)], index % 1);
}

export class Cast {
  readonly group = new Group();
  readonly #roles = new Feed<Role[]>();
  readonly #rolesChanged = changeDetector();

  get roles(): Role[] {
    return this.#roles.value ?? NOBODY;
  }

  get isCurrent(): boolean {
    return this.#roles.isCurrent;
  }

  update(workspace: Workspace | undefined): void {
    const tracks = workspace?.isCamera ? [...tracksOf(workspace)] : [];
    if (!workspace || tracks.length === 0) {
      this.#roles.want([], async () => NOBODY);
      return;
    }
    const range = rangeOf(workspace);
    this.#roles.want(
      [workspace, tracks.map(([id]) => id).join(), workspace.session.tag, range.from, range.to],
      () => Promise.all(tracks.map(([id, camera]) => roleOf(id, camera, range))),
    );
  }

  place(time: number, size: number): void {
    if (this.#rolesChanged(this.roles)) {
      this.group.clear();
      for (const _ of this.roles) this.group.add(standIn());
    }
    this.roles.forEach((role, i) => {
      const figure = this.group.children[i];
      figure.position.copy(placeAt(role, time));
      figure.scale.setScalar(size);
    });
  }
}
