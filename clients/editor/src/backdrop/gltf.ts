// Looks into a glTF or a GLB without decoding its meshes, and rewrites its JSON.

import type { Matrix4 } from "three";

interface Texture {
  source?: number;
  extensions?: Record<string, { source?: number }>;
}

/** The members that are read here. */
export interface Gltf {
  scene?: number;
  scenes?: { nodes?: number[] }[];
  nodes?: { camera?: number; children?: number[]; matrix?: number[] }[];
  meshes?: unknown[];
  materials?: unknown[];
  textures?: Texture[];
  images?: { uri?: string }[];
  buffers?: { uri?: string }[];
  animations?: { name?: string; channels?: unknown[] }[];
}

export interface GltfFile {
  json: Gltf;
  /** What follows a GLB's JSON. */
  rest: Blob;
}

const GLB_MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
/** A GLB's header and that of its first chunk. */
const HEADER_BYTES = 20;

const isOutside = ({ uri }: { uri?: string } = {}): boolean => uri !== undefined && !uri.startsWith("data:");

export async function readGltf(file: Blob): Promise<GltfFile> {
  const header = new DataView(await file.slice(0, HEADER_BYTES).arrayBuffer());
  const isBinary = header.byteLength === HEADER_BYTES && header.getUint32(0, true) === GLB_MAGIC;
  if (isBinary && header.getUint32(8, true) > file.size) throw new Error("It is cut off. Export it again.");
  const [start, end] = isBinary ? [HEADER_BYTES, HEADER_BYTES + header.getUint32(12, true)] : [0, file.size];
  const json: Gltf | null = await new Response(file.slice(start, end)).json().catch(() => null);
  if (typeof json !== "object" || json === null) throw new Error("It is not a glTF file, or it is damaged.");
  if (json.buffers?.some(isOutside))
    throw new Error("Its data is in another file. Export it as a GLB, which holds everything.");
  return { json, rest: file.slice(end) };
}

export function asGlb({ json, rest }: GltfFile): Blob {
  const text = new TextEncoder().encode(JSON.stringify(json));
  const padding = " ".repeat(-text.length & 3);
  const length = text.length + padding.length;
  const header = Uint32Array.of(GLB_MAGIC, 2, HEADER_BYTES + length + rest.size, length, JSON_CHUNK);
  return new Blob([header, text, padding, rest]);
}

/** The top nodes of the default scene. With no scene, the server takes every node that has no parent. */
export function rootsOf({ nodes = [], scenes, scene = 0 }: Gltf): number[] {
  const inner = new Set(nodes.flatMap(({ children }) => children ?? []));
  return scenes?.[scene]?.nodes ?? [...nodes.keys()].filter((i) => !inner.has(i));
}

/** The file with no animation, and with its scene moved by a matrix. */
export function stillAndMoved({ json, rest }: GltfFile, matrix: Matrix4): GltfFile {
  const [nodes, children] = [json.nodes ?? [], rootsOf(json)];
  const moved = {
    nodes: [...nodes, { children, matrix: matrix.toArray() }],
    scenes: [{ nodes: [nodes.length] }],
  };
  return { json: { ...json, ...moved, scene: 0, animations: undefined }, rest };
}

/** Takes out of the materials the textures that are in other files, or only in KTX2, and counts them. */
export function withoutUnreadableTextures(json: Gltf): { json: Gltf; count: number } {
  const removed = new Set<number>();
  const textures = json.textures?.map((texture) => {
    const { KHR_texture_basisu: _, ...extensions } = texture.extensions ?? {};
    return { ...texture, extensions };
  });
  const isReadable = ({ source, extensions = {} }: Texture = {}): boolean => {
    const image = Object.values(extensions).find((each) => each.source !== undefined)?.source ?? source;
    return image !== undefined && !isOutside(json.images?.[image]);
  };
  const materials = JSON.parse(JSON.stringify(json.materials ?? []), (name, value) => {
    if (!name.endsWith("Texture") || isReadable(textures?.[value.index])) return value;
    removed.add(value.index);
    return undefined;
  });
  return { json: { ...json, textures, materials }, count: removed.size };
}
