// What the 3D view asks the server for: the path, and the poses near the playhead.

import type { Query } from "@keyrail/client";
import { Quaternion, Vector3 } from "three";
import { clamp } from "../model/document";
import type { Range } from "../model/drafts";
import { Feed } from "../model/feed";
import type { Samples } from "../model/remote";
import { shotsOf } from "../model/shots";
import type { Workspace } from "../model/workspace";
import { pointOf } from "./space";

export interface Path {
  points: Vector3[];
  /** Degrees per second, for a rotation. */
  speeds: number[];
  /** Where a camera that has a target looks. */
  targets: Vector3[];
  /** The indices of the points that a sequence cuts to. */
  cuts: number[];
}

export interface Pose {
  position: Vector3;
  rotation: Quaternion;
  fov: number;
  /** 0 for a perspective camera. */
  orthoHeight: number;
  /** In frame widths and frame heights. */
  shift: number[];
  target: Vector3 | undefined;
}

const PATH_SAMPLES = 700;
/** Poses are fetched for two batches of this many seconds, so the next has arrived before it is needed. */
const BATCH_SECONDS = 2;
const POSES_PER_SECOND = 120;
/** A rotation is shown as an object at this place, and its path is that of the object's nose. */
const PIVOT = new Vector3(0, 1.1, 0);
const NOSE = new Vector3(0, 0, -1.4);

const POSE_FIELDS = ["rotation", "fov", "ortho_height", "shift"];

const quaternionOf = (value: unknown): Quaternion => new Quaternion().fromArray(value as number[]);

export class Motion {
  readonly path = new Feed<Path>();
  readonly ghost = new Feed<Path>();
  readonly #poses = new Feed<Samples>();

  constructor(readonly workspace: Workspace) {}

  get kind(): "camera" | "rotation" | "point" {
    if (this.workspace.isCamera) return "camera";
    return this.workspace.document.kind === "rotation" ? "rotation" : "point";
  }

  /** The whole span, or of a long document the part that the graph shows. */
  get range(): Range {
    const { span, view, isLong } = this.workspace;
    return isLong
      ? { from: clamp(view.from, span.from, span.to), to: clamp(view.to, span.from, span.to) }
      : span;
  }

  update(): void {
    const { workspace, range } = this;
    const { source, ghostSource, playhead } = workspace;
    // With no range the server takes the span of the draft, which a dragged key may just have stretched.
    const query = { ...this.#fields("path"), ...(workspace.isLong ? range : {}), count: PATH_SAMPLES };
    this.path.want([source, query.from, query.to], async () => this.#pathOf(await workspace.sample(query)));
    this.ghost.want([...ghostSource, query.from, query.to], async () => {
      const samples = await workspace.sampleGhost(query);
      return samples && this.#pathOf(samples);
    });

    const from = playhead.isPlaying
      ? Math.floor(playhead.time / BATCH_SECONDS) * BATCH_SECONDS
      : playhead.time;
    const times = playhead.isPlaying
      ? { from, to: from + 2 * BATCH_SECONDS, fps: POSES_PER_SECOND }
      : { at: [from] };
    this.#poses.want([source, from, playhead.isPlaying], () =>
      workspace.sampleNear(playhead.time, { ...this.#fields("pose"), ...times }),
    );
    if (workspace.flown?.isKeyed && this.#poses.isCurrent) workspace.flown = undefined;
  }

  /** Identifies the pose, so that the same one is not drawn twice. */
  get poseInputs(): unknown[] {
    return [this.#poses.value, this.#poseIndex(), this.workspace.flown];
  }

  pose(): Pose | undefined {
    const [poses, i] = [this.#poses.value, this.#poseIndex()];
    if (!poses) return undefined;
    const still = {
      position: PIVOT,
      rotation: new Quaternion(),
      fov: 0,
      orthoHeight: 0,
      shift: [0, 0],
      target: undefined,
    };
    if (this.kind === "point") return { ...still, position: pointOf(poses.value[i]) };
    if (this.kind === "rotation") return { ...still, rotation: quaternionOf(poses.value[i]) };
    const { flown } = this.workspace;
    return {
      position: flown?.position ?? pointOf(poses.position[i]),
      rotation: flown?.rotation ?? quaternionOf(poses.rotation[i]),
      fov: poses.fov[i] as number,
      orthoHeight: poses.ortho_height[i] as number,
      shift: poses.shift[i] as number[],
      target: poses.target && (flown?.target ?? pointOf(poses.target[i])),
    };
  }

  #poseIndex(): number {
    const times = this.#poses.value?.time ?? [0];
    return clamp(
      Math.round((this.workspace.playhead.time - times[0]) * POSES_PER_SECOND),
      0,
      times.length - 1,
    );
  }

  #fields(purpose: "path" | "pose"): Query {
    if (this.kind === "rotation") return { fields: ["value", "angular_velocity"] };
    if (this.kind === "point") return { fields: ["value", "speed"] };
    const target = this.workspace.channels.some(({ name }) => name === "target") ? ["target"] : [];
    const alongPath = this.workspace.document.shots ? ["speed", "shot"] : ["speed"];
    return {
      space: "gltf",
      fields: ["position", ...target, ...(purpose === "path" ? alongPath : POSE_FIELDS)],
    };
  }

  #pathOf(samples: Samples): Path {
    if (this.kind !== "rotation") {
      const points = (samples.position ?? samples.value).map(pointOf);
      const shots = shotsOf(this.workspace.document);
      const cuts = (samples.shot ?? []).flatMap((shot, i, all) =>
        i > 0 && shot !== all[i - 1] && !shots[shot as number]?.blend ? [i] : [],
      );
      return { points, speeds: samples.speed as number[], targets: samples.target?.map(pointOf) ?? [], cuts };
    }
    return {
      points: samples.value.map((value) => NOSE.clone().applyQuaternion(quaternionOf(value)).add(PIVOT)),
      speeds: samples.angular_velocity.map((rate) => (pointOf(rate).length() * 180) / Math.PI),
      targets: [],
      cuts: [],
    };
  }
}
