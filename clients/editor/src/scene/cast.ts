// A stand-in for each track that the camera follows, so that there is something to see in the picture.

import { Group, type Vector3 } from "three";
import { keyrail } from "../connection";
import { followedBy } from "../model/channels";
import { clamp, type Doc } from "../model/document";
import { Feed } from "../model/feed";
import { laidOut, type SpanOf, shotsOf } from "../model/shots";
import type { Workspace } from "../model/workspace";
import { changeDetector } from "../redraw";
import { standIn } from "./figures";
import { pointOf, toScene } from "./space";

const SAMPLES = 2000;
const NOBODY: Role[] = [];

interface Role {
  /** The camera that follows it. */
  camera: string;
  time: number[];
  points: Vector3[];
}

const followed = (camera: Doc): string[] => [
  ...new Set(["position", "target"].flatMap((name) => followedBy(camera, name) ?? [])),
];

async function rolesOf(id: string, camera: Doc): Promise<Role[]> {
  const roleOf = async (track: string): Promise<Role> => {
    const { time = [], value = [] } = await keyrail.tracks.sample(track, { count: SAMPLES });
    return { camera: id, time, points: value.map((each) => pointOf(each).applyMatrix4(toScene(camera))) };
  };
  return Promise.all(followed(camera).map(roleOf));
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
    const document = workspace?.isCamera ? workspace.document : {};
    const cameras = [...new Set(shotsOf(document).map(({ camera }) => camera))].sort();
    const names = [...followed(document), ...cameras].join();
    this.#roles.want([workspace, names, names && workspace?.session.tag], async () => {
      const ofShot = async (id: string): Promise<Role[]> =>
        rolesOf(id, (await keyrail.cameras.get(id, { keys: false })).document as Doc);
      return (await Promise.all([rolesOf("", document), ...cameras.map(ofShot)])).flat();
    });
  }

  /** A sequence shows the tracks of its latest shot, at that shot's own time. */
  place(document: Doc, time: number, size: number, spanOf: SpanOf): void {
    if (this.#rolesChanged(this.roles)) {
      this.group.clear();
      for (const _ of this.roles) this.group.add(standIn());
    }
    const shot = laidOut(shotsOf(document), spanOf).findLast(({ start }, i) => i === 0 || start <= time);
    this.roles.forEach((role, i) => {
      const figure = this.group.children[i];
      figure.visible = role.camera === (shot?.camera ?? "");
      figure.position.copy(placeAt(role, shot ? shot.from + time - shot.start : time));
      figure.scale.setScalar(size);
    });
  }
}
