// Where a document can go, and the format and options that suit each place.

import type { CollectionName } from "@keyrail/client";
import type { Values } from "./options";

export interface Destination {
  label: string;
  /** The heading that it is listed under. */
  group: string;
  format: string;
  /** Parameters that the destination decides. */
  fixed?: Values;
  /** Parameters that are offered from the start. */
  offered?: string[];
  /** Codes of warnings that are about another program. */
  ignored?: string[];
  /** What to do with the file there. */
  next: string;
}

const listed = (group: string, items: Omit<Destination, "group">[]): Destination[] =>
  items.map((item) => ({ ...item, group }));

const FRAMES = ["fps"];
const PICTURES = ["fps", "width", "height"];
const BLENDER_GLB = {
  format: "glb",
  fixed: { interpolation: "linear" },
  next: "In Blender, use File > Import > glTF 2.0.",
};

const FBX_PROGRAMS = [
  { label: "Unity", next: "Put the FBX among the project's assets, with Import Cameras on." },
  { label: "Unreal", next: "In Sequencer, import the FBX with Create Cameras on and Reduce Keys off." },
  { label: "Maya", next: "In Maya, use File > Import." },
].map((program) => ({ ...program, format: "fbx", offered: FRAMES }));

const GLTF_PROGRAMS = [
  { label: "three.js", next: "Load the GLB with GLTFLoader, and play its clip with an AnimationMixer." },
  { label: "Godot", next: "Put the GLB in the project's folder." },
].map((program) => ({ ...program, format: "glb", ignored: ["tangents"] }));

const PLAIN_FILES = listed("Other files", [
  { label: "glTF, binary (GLB)", format: "glb", next: "A GLB with the motion as its animation." },
  { label: "glTF, text", format: "gltf", next: "A glTF with the motion as its animation." },
  { label: "FBX", format: "fbx", offered: FRAMES, next: "A binary FBX with a key on each frame." },
  { label: "Spreadsheet (CSV)", format: "csv", offered: FRAMES, next: "A CSV with a row for each frame." },
  {
    label: "Keyrail document",
    format: "json",
    next: "Drop it on any Keyrail editor to get the same document.",
  },
  { label: "Plot", format: "svg", next: "An SVG drawing of the path and its speed." },
]);

export const DESTINATIONS: Record<CollectionName, Destination[]> = {
  cameras: [
    ...listed("Programs", [
      {
        label: "Blender",
        format: "fbx",
        offered: FRAMES,
        next: "Use File > Import > FBX, with Animation Offset 0, and give the scene the camera's aspect.",
      },
      ...FBX_PROGRAMS,
      {
        label: "Houdini or other USD",
        format: "usda",
        offered: FRAMES,
        next: "Reference or sublayer the file. It is in metres, with Y up.",
      },
      {
        label: "Nuke",
        format: "chan",
        fixed: { euler_order: "zxy" },
        offered: FRAMES,
        next: "On a Camera node with the rotation order ZXY, use Import chan file.",
      },
      ...GLTF_PROGRAMS,
    ]),
    ...listed("NeRFs, splats and research", [
      {
        label: "nerfstudio",
        format: "nerfstudio",
        offered: PICTURES,
        next: "Give the file to ns-render camera-path.",
      },
      {
        label: "Gaussian splatting",
        format: "3dgs",
        offered: PICTURES,
        next: "A cameras.json, with a camera for each frame.",
      },
      {
        label: "NeRF transforms",
        format: "transforms",
        offered: PICTURES,
        next: "A transforms.json, with a pose for each frame.",
      },
      {
        label: "COLMAP",
        format: "colmap",
        offered: PICTURES,
        next: "A zipped text model, with an image for each frame.",
      },
      {
        label: "Video models (RealEstate10K)",
        format: "realestate10k",
        offered: ["count"],
        next: "Set Frames to the number that the model makes.",
      },
      {
        label: "TUM trajectory",
        format: "tum",
        offered: FRAMES,
        next: "A row for each frame: the time, the position and a quaternion.",
      },
      { label: "KITTI poses", format: "kitti", offered: FRAMES, next: "A matrix for each frame." },
    ]),
    ...PLAIN_FILES,
  ],
  tracks: [
    ...listed("Programs", [
      { label: "Blender", ...BLENDER_GLB },
      ...FBX_PROGRAMS.map((program) => ({ ...program, next: "Import the FBX. It has one moving object." })),
      ...GLTF_PROGRAMS,
    ]),
    ...PLAIN_FILES,
  ],
  surfaces: listed("Files", [
    {
      label: "glTF, binary (GLB)",
      format: "glb",
      next: "A GLB of the mesh, for Blender, Godot or three.js.",
    },
    { label: "Wavefront OBJ", format: "obj", next: "An OBJ of the mesh, for Maya, Unity or Unreal." },
  ]),
};
