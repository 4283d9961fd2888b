// What the 3D view asks the server for: the path, and the poses near the playhead.

import type { Query } from "@keyrail/client";
import { Quaternion, Vector3 } from "three";
import { clamp } from "../model/document";
import { ghostOf, type Range } from "../model/drafts";
import { Feed } from "../model/feed";
import type { Samples } from "../model/remote";
import type { Workspace } from "../model/workspace";
import { pointOf } from "./space";

export interface Path {
  points: Vector3[];
  /** Degrees a second, for a rotation. */
  speeds: number[];
  /** Where a camera that has a target looks. */
  targets: Vector3[];
}

export interface Pose {
  position: Vector3;
  rotation: Quaternion;
  fov: number;
  target: Vector3 | undefined;
}

const PATH_SAMPLES = 700;
/** Poses are fetched for two stretches of this many seconds, so the next is there before it is needed. */
const REEL_SECONDS = 2;
const REEL_RATE = 120;
/** A rotation is shown as an object at this place, and its path is that of the object's nose. */
const PIVOT = new Vector3(0, 1.1, 0);
const NOSE = new Vector3(0, 0, -1.4);

const quaternionOf = (value: unknown): Quaternion => new Quaternion().fromArray(value as number[]);

export class Motion {
  readonly path = new Feed<Path>();
  readonly ghost = new Feed<Path>();
  readonly #reel = new Feed<Samples>();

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
    const { source, ghost, playhead } = workspace;
    // With no range the server takes the span of the draft, which a dragged key may just have stretched.
    const query = { ...this.#fields("path"), ...(workspace.isLong ? range : {}), count: PATH_SAMPLES };
    this.path.want([source, query.from, query.to], async () => this.#pathOf(await workspace.sample(query)));
    this.ghost.want([workspace.document, ghost, query.from, query.to], async () => {
      const draft = ghost ? workspace.draft() : undefined;
      return (
        draft && this.#pathOf(await workspace.session.remote.api.sampleDraft(ghostOf(draft, ghost), query))
      );
    });

    const from = playhead.isPlaying ? Math.floor(playhead.time / REEL_SECONDS) * REEL_SECONDS : playhead.time;
    const times = playhead.isPlaying ? { from, to: from + 2 * REEL_SECONDS, fps: REEL_RATE } : { at: [from] };
    this.#reel.want([source, from, playhead.isPlaying], () =>
      workspace.sampleNear(playhead.time, { ...this.#fields("pose"), ...times }),
    );
  }

  /** Identifies the pose, so that the same one is not drawn twice. */
  get poseInputs(): unknown[] {
    return [this.#reel.value, this.#reelIndex()];
  }

  pose(): Pose | undefined {
    const [reel, i] = [this.#reel.value, this.#reelIndex()];
    if (!reel) return undefined;
    const still = { position: PIVOT, rotation: new Quaternion(), fov: 0, target: undefined };
    if (this.kind === "point") return { ...still, position: pointOf(reel.value[i]) };
    if (this.kind === "rotation") return { ...still, rotation: quaternionOf(reel.value[i]) };
    return {
      position: pointOf(reel.position[i]),
      rotation: quaternionOf(reel.rotation[i]),
      fov: reel.fov[i] as number,
      target: reel.target && pointOf(reel.target[i]),
    };
  }

  #reelIndex(): number {
    const times = this.#reel.value?.time ?? [0];
    return clamp(Math.round((this.workspace.playhead.time - times[0]) * REEL_RATE), 0, times.length - 1);
  }

  #fields(purpose: "path" | "pose"): Query {
    if (this.kind === "rotation") return { fields: ["value", "angular_velocity"] };
    if (this.kind === "point") return { fields: ["value", "speed"] };
    const target = this.workspace.channels.some(({ name }) => name === "target") ? ["target"] : [];
    return {
      space: "gltf",
      fields: ["position", ...target, ...(purpose === "path" ? ["speed"] : ["rotation", "fov"])],
    };
  }

  #pathOf(samples: Samples): Path {
    if (this.kind !== "rotation") {
      const points = (samples.position ?? samples.value).map(pointOf);
      return { points, speeds: samples.speed as number[], targets: samples.target?.map(pointOf) ?? [] };
    }
    return {
      points: samples.value.map((value) => NOSE.clone().applyQuaternion(quaternionOf(value)).add(PIVOT)),
      speeds: samples.angular_velocity.map((rate) => (pointOf(rate).length() * 180) / Math.PI),
      targets: [],
    };
  }
}
