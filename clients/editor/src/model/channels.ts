import {
  type Doc,
  isNested,
  type Key,
  keysOf,
  type MotionCollection,
  type Owner,
  ownerIn,
  ROOT,
} from "./document";

/** Something that the graph can show: a field of the samples, and where its keys are. */
export interface Channel {
  /** The field of the samples. */
  name: string;
  label: string;
  owner: Owner;
  /** The field of a key. */
  field: string;
  /** A constant or a default becomes keyed with its first key. What is computed cannot be edited. */
  source: "keys" | "constant" | "default" | "computed";
  /** The field of the samples that holds its rate of change, if there is one. */
  velocity?: string;
  hasHandles: boolean;
  isQuaternion: boolean;
  /** The values that the server accepts, with a little to spare. */
  limits: readonly [number, number];
}

const LABELS: Record<string, string> = {
  value: "Value",
  position: "Position",
  target: "Target",
  rotation: "Quaternion",
  euler: "Angles",
  roll: "Roll",
  fov: "Field of view",
  horizontal_fov: "Horizontal view",
  focal_length: "Focal length",
  ortho_height: "Ortho height",
  shift: "Shift",
  screen: "Screen",
  focus_distance: "Focus",
  f_stop: "F-stop",
};

const LIMITS: Record<string, readonly [number, number]> = {
  fov: [0.1, 179],
  horizontal_fov: [0.1, 179],
  focal_length: [0.1, Infinity],
  ortho_height: [0.001, Infinity],
  f_stop: [0.1, Infinity],
  screen: [-1, 1],
  focus_distance: [0.001, Infinity],
};

const VELOCITIES: Record<string, string> = {
  position: "velocity",
  rotation: "angular_velocity",
  euler: "angular_velocity",
};

/** A camera has at most one of these. */
export const ZOOM_CHANNELS = ["fov", "horizontal_fov", "focal_length", "ortho_height"];

/** The fields of a key that hold a value. */
export const VALUE_FIELDS = Object.keys(LABELS);
export const CAMERA_CHANNELS = VALUE_FIELDS.filter((name) => name !== "value");
export const TANGENT_FIELDS = ["in", "out", "in_handle", "out_handle", "in_weight", "out_weight"];

/** On a camera's own keys, these govern every channel that the key gives. */
export const SETTING_FIELDS = ["interpolation", "ease", "tension", "continuity", "bias"];

export const SCHEMES = [
  "step",
  "nearest",
  "linear",
  "ease",
  "hermite",
  "bezier",
  "catmull-rom",
  "cardinal",
  "kochanek-bartels",
  "centripetal",
  "chordal",
  "monotone",
  "natural",
];

export const isCubic = (scheme: string): boolean => SCHEMES.indexOf(scheme) >= SCHEMES.indexOf("hermite");
export const isWeighted = (scheme: string): boolean => scheme === "hermite" || scheme === "bezier";
export const labelOf = (field: string): string => LABELS[field];

/** The scheme of the segment that leaves a key, or with no key the owner's default. */
export function schemeOf(holder: Doc, key: Key = {}): string {
  const own = (from: Doc | Key): unknown =>
    from.interpolation ?? (from.ease === undefined ? undefined : "ease");
  return String(own(key) ?? own(holder) ?? "catmull-rom");
}

function channel(name: string, rest: Partial<Channel>): Channel {
  return {
    name,
    label: LABELS[name],
    owner: ROOT,
    field: name,
    source: "keys",
    velocity: VELOCITIES[name],
    hasHandles: false,
    isQuaternion: name === "rotation",
    limits: LIMITS[name] ?? [-Infinity, Infinity],
    ...rest,
  };
}

const hasKeysWith = (document: Doc, owner: Owner, field: string): boolean =>
  keysOf(document, owner).some((key) => field in key);

function trackChannels(track: Doc): Channel[] {
  if (track.kind !== "rotation") {
    return [
      channel("value", { velocity: "velocity", hasHandles: true, source: track.curve ? "computed" : "keys" }),
    ];
  }
  const quaternion = channel("value", {
    label: LABELS.rotation,
    velocity: "angular_velocity",
    isQuaternion: true,
  });
  if (!hasKeysWith(track, ROOT, "value")) return [channel("euler", { hasHandles: !track.shortest })];
  return [quaternion, channel("euler", { source: hasKeysWith(track, ROOT, "euler") ? "keys" : "computed" })];
}

/** The id of the track that a camera's channel follows, if it does. */
export function followedBy(camera: Doc, name: string): string | undefined {
  return ownerIn(camera, name).follow as string | undefined;
}

/** The ids of the tracks of points that a camera follows. */
export function followedTracks(camera: Doc): string[] {
  return [...new Set(["position", "target"].flatMap((name) => followedBy(camera, name) ?? []))];
}

/** Whether a camera is computed from other documents, and so can change with no new revision. */
export function isDependent(camera: Doc): boolean {
  return camera.shots !== undefined || followedTracks(camera).length > 0;
}

function cameraChannel(camera: Doc, name: string): Channel | undefined {
  const hasHandles = name === "position";
  const isInMatrices = hasKeysWith(camera, ROOT, "matrix") && (name === "position" || name === "rotation");
  if (isInMatrices) return channel(name, { source: "computed" });
  if (hasKeysWith(camera, ROOT, name)) return channel(name, { hasHandles });
  if (camera[name] === undefined) return undefined;
  if (!isNested(camera[name])) return channel(name, { source: "constant", hasHandles });
  if (followedBy(camera, name)) return channel(name, { source: "computed" });
  if (hasKeysWith(camera, name, "euler")) return channel("euler", { owner: name });
  const source = ownerIn(camera, name).curve ? "computed" : "keys";
  return channel(name, { owner: name, field: "value", source, hasHandles: name !== "rotation" });
}

function cameraChannels(camera: Doc): Channel[] {
  if (camera.shots) return ["position", "euler", "fov"].map((name) => channel(name, { source: "computed" }));
  const given = CAMERA_CHANNELS.flatMap((name) => cameraChannel(camera, name) ?? []);
  const lacks = (...names: string[]): boolean => !given.some(({ name }) => names.includes(name));
  return [
    ...given,
    ...(lacks("roll") ? [channel("roll", { source: "default" })] : []),
    ...(lacks(...ZOOM_CHANNELS) ? [channel("fov", { source: "default" })] : []),
    ...(lacks("euler") ? [channel("euler", { source: "computed" })] : []),
  ];
}

export function channelsOf(document: Doc, collection: MotionCollection): Channel[] {
  return collection === "tracks" ? trackChannels(document) : cameraChannels(document);
}

/** Those of a document's channels that have keys to move in time. Keys that give a matrix count as one more. */
export function keyedAmong(channels: Channel[], document: Doc): Channel[] {
  const pose = hasKeysWith(document, ROOT, "matrix") ? [channel("matrix", { label: "Pose" })] : [];
  return [...pose, ...channels.filter(({ source }) => source === "keys")];
}

export function componentName(index: number, count: number): string {
  return count <= 4 ? "XYZW"[index] : String(index);
}
