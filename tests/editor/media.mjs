// Makes the models and splats that the tests drop, and reads the pictures that the editor renders.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

const ffmpeg = (args, input) =>
  execFileSync("ffmpeg", ["-v", "error", ...args], { input, maxBuffer: 1 << 28 });
const floats = (numbers) => Buffer.from(Float32Array.from(numbers.flat()).buffer);
const padded = (bytes, filler) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, filler)]);

const CORNERS = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];
const FACES = [0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4, 2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5];

/**
 * A GLB of an octahedron, which is red only by its texture. With `slide`, the clip "Slide" takes it there in a
 * second. `change` may edit the JSON.
 */
export function markerGlb({ at, radius, slide, change = () => {} }) {
  const red = ffmpeg("-f lavfi -i color=red:s=4x4 -frames:v 1 -f image2pipe -c:v png -".split(" "));
  const parts = [
    floats(CORNERS.map((corner) => corner.map((part) => part * radius))),
    Buffer.from(Uint16Array.from(FACES).buffer),
    floats(CORNERS.map(() => [0.5, 0.5])),
    floats([0, 1]),
    floats([at, slide ?? at]),
    red,
  ];
  const binary = Buffer.concat(parts.map((part) => padded(part, 0)));
  const offsetOf = (i) => parts.slice(0, i).reduce((sum, part) => sum + padded(part, 0).length, 0);
  const accessor = (bufferView, type, count, more) => ({
    bufferView,
    type,
    count,
    componentType: 5126,
    ...more,
  });
  const channels = [0, 1].map((node) => ({ sampler: 0, target: { node, path: "translation" } }));
  const json = {
    asset: { version: "2.0" },
    extensionsUsed: ["KHR_materials_unlit"],
    scenes: [{ nodes: [0, 1] }],
    nodes: [{ name: "Marker", mesh: 0, translation: at }, { name: "Bone" }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 2 }, indices: 1, material: 0 }] }],
    materials: [
      { pbrMetallicRoughness: { baseColorTexture: { index: 0 } }, extensions: { KHR_materials_unlit: {} } },
    ],
    textures: [{ source: 0 }],
    images: [{ bufferView: 5, mimeType: "image/png" }],
    accessors: [
      accessor(0, "VEC3", 6, { min: [-radius, -radius, -radius], max: [radius, radius, radius] }),
      accessor(1, "SCALAR", FACES.length, { componentType: 5123 }),
      accessor(2, "VEC2", 6),
      accessor(3, "SCALAR", 2, { min: [0], max: [1] }),
      accessor(4, "VEC3", 2),
    ],
    animations: slide && [{ name: "Slide", samplers: [{ input: 3, output: 4 }], channels }],
    bufferViews: parts.map((part, i) => ({ buffer: 0, byteOffset: offsetOf(i), byteLength: part.length })),
    buffers: [{ byteLength: binary.length }],
  };
  change(json);
  return glbOf(json, binary);
}

/** A GLB of a square, compressed by Draco. */
export function dracoGlb() {
  const file = readFileSync(new URL("../fuzz/inputs/gltf-set/draco.glb", import.meta.url));
  const end = 20 + file.readUInt32LE(12);
  const json = { ...JSON.parse(file.subarray(20, end)), extensionsUsed: ["KHR_draco_mesh_compression"] };
  return glbOf(json, file.subarray(end + 8));
}

function glbOf(json, binary) {
  const text = padded(Buffer.from(JSON.stringify(json)), " ");
  const words = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
  const header = words(0x46546c67, 2, 28 + text.length + binary.length, text.length, 0x4e4f534a);
  return Buffer.concat([header, text, words(binary.length, 0x004e4942), binary]);
}

/** A PLY of round, opaque splats, as 3D Gaussian splatting writes it. Colours go from 0 to 1. */
export function splatPly(splats) {
  const names = "x y z f_dc_0 f_dc_1 f_dc_2 opacity scale_0 scale_1 scale_2 rot_0 rot_1 rot_2 rot_3".split(
    " ",
  );
  const header = [
    "ply",
    "format binary_little_endian 1.0",
    `element vertex ${splats.length}`,
    ...names.map((name) => `property float ${name}`),
    "end_header\n",
  ];
  const rows = splats.map(({ at, colour, radius }) => [
    ...at,
    ...colour.map((part) => (part - 0.5) * 2 * Math.sqrt(Math.PI)),
    8,
    ...Array(3).fill(Math.log(radius)),
    ...[1, 0, 0, 0],
  ]);
  return Buffer.concat([Buffer.from(header.join("\n")), floats(rows)]);
}

export function probe(path) {
  const args = ["-v", "error", "-count_frames", "-show_streams", "-show_format", "-of", "json", path];
  const { streams, format } = JSON.parse(execFileSync("ffprobe", args));
  return { ...streams[0], container: format.format_name, seconds: Number(format.duration) };
}

/** For each frame of a video or a picture, the centre of its red pixels, if it has any. */
export function redSpots(path) {
  const { width, height } = probe(path);
  const bytes = ffmpeg(["-i", path, "-f", "rawvideo", "-pix_fmt", "rgb24", "-"]);
  return Array.from({ length: bytes.length / (3 * width * height) }, (_, frame) => {
    let [x, y, count] = [0, 0, 0];
    for (let pixel = 0; pixel < width * height; pixel++) {
      const at = 3 * (frame * width * height + pixel);
      if (bytes[at] - Math.max(bytes[at + 1], bytes[at + 2]) < 110) continue;
      [x, y, count] = [x + (pixel % width) + 0.5, y + Math.floor(pixel / width) + 0.5, count + 1];
    }
    return count > 0 ? [x / count, y / count] : undefined;
  });
}

/** The red, green and blue in the middle of each frame. */
export function middlePixels(path) {
  const bytes = ffmpeg(["-i", path, "-vf", "format=rgb24,crop=1:1", "-f", "rawvideo", "-"]);
  return Array.from({ length: bytes.length / 3 }, (_, frame) => [
    ...bytes.subarray(3 * frame, 3 * frame + 3),
  ]);
}

/** The pixel at which sample `i`'s `view` and `projection` put a point. */
export function projected({ view, projection }, i, point, [width, height]) {
  const times = (matrix, vector) =>
    vector.map((_, row) => vector.reduce((sum, part, column) => sum + matrix[4 * column + row] * part, 0));
  const [x, y, , w] = times(projection[i], times(view[i], [...point, 1]));
  return [((1 + x / w) * width) / 2, ((1 - y / w) * height) / 2];
}

export function assertSpot(spot, expected, what) {
  assert.ok(
    spot && Math.hypot(spot[0] - expected[0], spot[1] - expected[1]) < 1,
    `${what}: the marker is at ${spot}, not within a pixel of ${expected}`,
  );
}

/** Of a PNG's first pixel, from 0 to 255. */
export const brightnessOf = (png) => ffmpeg("-i - -f rawvideo -pix_fmt gray -".split(" "), png)[0];
