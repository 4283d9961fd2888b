// Helpers for three.js, imported from "@keyrail/client/three".

import {
  AnimationClip,
  NumberKeyframeTrack,
  OrthographicCamera,
  PerspectiveCamera,
  QuaternionKeyframeTrack,
  VectorKeyframeTrack,
} from "three";
import type { CameraPlayer, Pose, TrackPlayer } from "./player.js";
import type { BezierPath } from "./types.js";

export interface ClipOptions {
  name?: string;
  /** Keyframes per second. Default: 60 */
  fps?: number;
}

export interface CameraClipOptions extends ClipOptions {
  /** The view's width over its height, for an orthographic or shifted camera. Default: the document's */
  aspect?: number;
}

type ThreeCamera = PerspectiveCamera | OrthographicCamera;

/** The cameras whose view offset was set here. Any other camera's offset belongs to its program. */
const shifted = new WeakSet<ThreeCamera>();

const DEFAULT_FPS = 60;
/** How long before a jump its first keyframe is, as a fraction of the time: a few steps of a 32-bit float. */
const INSTANT = 2 ** -21;
/** A relative gap between two segments that is smaller than this is rounding error, not a jump. */
const ROUNDING = 1e-9;

function checkSpace({ segments: { space } }: CameraPlayer): void {
  if (space !== "gltf")
    throw new Error(`These segments are in ${space} space. Fetch them with { space: "gltf" }.`);
}

/** The shift in frame heights. Like the field of view, that does not depend on the shape of the view. */
function shiftInHeights({ shift: [x, y] = [0, 0] }: Pose, { segments }: CameraPlayer): [number, number] {
  return [x * segments.aspect, y];
}

function orthographicBounds(pose: Pose, player: CameraPlayer, aspect: number) {
  const [x, y] = shiftInHeights(pose, player);
  const { orthoHeight: height = 0 } = pose;
  return {
    left: (x - aspect / 2) * height,
    right: (x + aspect / 2) * height,
    top: (y + 1 / 2) * height,
    bottom: (y - 1 / 2) * height,
  };
}

function setPerspectiveLens(camera: PerspectiveCamera, pose: Pose, player: CameraPlayer): void {
  camera.fov = pose.fov;
  camera.focus = pose.focusDistance ?? camera.focus;
  // The gauge is what getFocalLength() measures against. It also scales a film offset, so one in use keeps its own.
  if (camera.filmOffset === 0) camera.filmGauge = player.filmHeight * Math.max(camera.aspect, 1);
  if (pose.shift) {
    const [x, y] = shiftInHeights(pose, player);
    camera.setViewOffset(camera.aspect, 1, x, -y, camera.aspect, 1);
    shifted.add(camera);
  } else if (shifted.delete(camera)) camera.clearViewOffset();
}

/**
 * Sets the camera's position, rotation and lens, and returns the pose, which also has any f-stop.
 * The shape of the view and the clip planes are left as they are.
 */
export function driveCamera(camera: ThreeCamera, player: CameraPlayer, time: number): Pose {
  checkSpace(player);
  const pose = player.at(time);
  if ("isOrthographicCamera" in camera) {
    const aspect = (camera.right - camera.left) / (camera.top - camera.bottom);
    if (player.isOrthographic) Object.assign(camera, orthographicBounds(pose, player, aspect));
  } else if (player.isOrthographic) {
    throw new TypeError(
      "This camera is orthographic. Drive an OrthographicCamera, such as cameraFor() makes.",
    );
  } else setPerspectiveLens(camera, pose, player);
  camera.position.fromArray(pose.position);
  camera.quaternion.fromArray(pose.rotation);
  camera.updateProjectionMatrix();
  return pose;
}

/** A new perspective or orthographic camera, as the document says, with its clip planes and its first pose. */
export function cameraFor(player: CameraPlayer, aspect = player.segments.aspect): ThreeCamera {
  const { near, far } = player.segments;
  const camera = player.isOrthographic
    ? new OrthographicCamera(-aspect, aspect, 1, -1, near, far)
    : new PerspectiveCamera(undefined, aspect, near, far);
  driveCamera(camera, player, player.start);
  return camera;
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

/** The lens as properties of a three.js camera, by their names in a clip. */
function lensProperties(pose: Pose, player: CameraPlayer, aspect: number): Record<string, number> {
  if (player.isOrthographic) return orthographicBounds(pose, player, aspect);
  const [x, y] = shiftInHeights(pose, player);
  return {
    fov: pose.fov,
    ...(pose.shift && { "view[offsetX]": x, "view[offsetY]": -y }),
    ...(pose.focusDistance !== undefined && { focus: pose.focusDistance }),
  };
}

/**
 * A clip that starts at 0. If the camera is shifted or orthographic, play it on one from cameraFor().
 * Call the camera's updateProjectionMatrix() after the mixer, for a change of lens to show.
 */
export function cameraClip(player: CameraPlayer, options: CameraClipOptions = {}): AnimationClip {
  checkSpace(player);
  const { start, end, segments } = player;
  const { name, fps, aspect = segments.aspect } = options;
  const { position, rotation, fov, shift, ortho_height, focus_distance } = segments;
  const paths = [position, rotation, fov, shift, ortho_height, focus_distance].flatMap((path) => path ?? []);
  const times = keyframeTimes(start, end, paths, fps);
  const poses = times.map((time) => player.at(time));
  const lenses = poses.map((pose) => lensProperties(pose, player, aspect));
  const local = times.map((time) => time - start);
  const column = (field: "position" | "rotation"): number[] => poses.flatMap((pose) => pose[field]);
  const lensColumn = (property: string): number[] => lenses.map((lens) => lens[property]);
  return new AnimationClip(name ?? segments.id, end - start, [
    new VectorKeyframeTrack(".position", local, column("position")),
    new QuaternionKeyframeTrack(".quaternion", local, column("rotation")),
    ...Object.keys(lenses[0]).map((key) => new NumberKeyframeTrack(`.${key}`, local, lensColumn(key))),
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
