// Helpers for three.js, imported from "@keyrail/client/three".

import {
  AnimationClip,
  NumberKeyframeTrack,
  type PerspectiveCamera,
  QuaternionKeyframeTrack,
  VectorKeyframeTrack,
} from "three";
import type { CameraPlayer, TrackPlayer } from "./player.js";
import type { BezierPath } from "./types.js";

export interface ClipOptions {
  name?: string;
  /** Keyframes per second. Default: 60 */
  fps?: number;
}

const DEFAULT_FPS = 60;
/** How long before a jump its first keyframe is, as a fraction of the time: a few steps of a 32-bit float. */
const INSTANT = 2 ** -21;
/** A relative gap between two segments that is smaller than this is rounding error, not a jump. */
const ROUNDING = 1e-9;

function checkSpace({ segments: { space } }: CameraPlayer): void {
  if (space !== "gltf")
    throw new Error(`These segments are in ${space} space. Fetch them with { space: "gltf" }.`);
}

/** Sets the camera's position, rotation and field of view. Its aspect, near and far stay yours. */
export function driveCamera(camera: PerspectiveCamera, player: CameraPlayer, time: number): void {
  checkSpace(player);
  const { position, rotation, fov } = player.at(time);
  camera.position.fromArray(position);
  camera.quaternion.fromArray(rotation);
  camera.fov = fov;
  camera.updateProjectionMatrix();
}

function jumpTimes({ time, points }: BezierPath): number[] {
  return time.slice(1, -1).filter((_, i) => {
    const [arriving, leaving] = [[points[i][3]].flat(), [points[i + 1][0]].flat()];
    return Math.hypot(...arriving.map((part, c) => part - leaving[c])) > ROUNDING * Math.hypot(...arriving);
  });
}

/** Every frame, and both sides of every jump, so that a cut is not blended over a frame. */
function keyframeTimes(start: number, end: number, paths: BezierPath[], fps = DEFAULT_FPS): number[] {
  if (!(fps > 0 && Number.isFinite(fps))) throw new RangeError(`fps must be a number above 0, not ${fps}.`);
  const frames = Array.from({ length: Math.ceil((end - start) * fps) }, (_, i) => start + i / fps);
  const jumps = paths.flatMap(jumpTimes).flatMap((time) => [time - (time - start) * INSTANT, time]);
  const times = [...frames, ...jumps, end].sort((a, b) => a - b);
  return times.filter((time, i) => Math.fround(time - start) !== Math.fround(times[i + 1] - start));
}

/** A clip that starts at 0. Call the camera's updateProjectionMatrix() after the mixer, for the zoom to show. */
export function cameraClip(player: CameraPlayer, { name, fps }: ClipOptions = {}): AnimationClip {
  checkSpace(player);
  const { start, end, segments } = player;
  const times = keyframeTimes(start, end, [segments.position, segments.rotation, segments.fov], fps);
  const poses = times.map((time) => player.at(time));
  const local = times.map((time) => time - start);
  const column = (field: "position" | "rotation" | "fov"): number[] => poses.flatMap((pose) => pose[field]);
  return new AnimationClip(name ?? segments.id, end - start, [
    new VectorKeyframeTrack(".position", local, column("position")),
    new QuaternionKeyframeTrack(".quaternion", local, column("rotation")),
    new NumberKeyframeTrack(".fov", local, column("fov")),
  ]);
}

/** A clip that starts at 0 and drives `property`, such as ".position" or "door.quaternion". */
export function trackClip(
  player: TrackPlayer,
  property: string,
  { name, fps }: ClipOptions = {},
): AnimationClip {
  const { start, end, segments } = player;
  const times = keyframeTimes(start, end, [segments.value], fps);
  const local = times.map((time) => time - start);
  const values = times.flatMap((time) => player.at(time));
  const Linear = values.length === times.length ? NumberKeyframeTrack : VectorKeyframeTrack;
  const Track = segments.kind === "rotation" ? QuaternionKeyframeTrack : Linear;
  return new AnimationClip(name ?? segments.id, end - start, [new Track(property, local, values)]);
}
