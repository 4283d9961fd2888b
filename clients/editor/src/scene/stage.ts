// The surroundings: a floor, and either the chosen set or enough scenery to give parallax.

import type { Mesh as MeshData } from "@keyrail/client";
import {
  type Box3,
  BoxGeometry,
  BufferGeometry,
  CanvasTexture,
  Color,
  DoubleSide,
  Float32BufferAttribute,
  Group,
  IcosahedronGeometry,
  InstancedMesh,
  Matrix4,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  MeshPhongMaterial,
  PlaneGeometry,
  RepeatWrapping,
  SRGBColorSpace,
  type Texture,
  Vector3,
} from "three";
import { clamp, roundStep, snap } from "../model/document";

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const BLOCKS = 110;
const FLOOR_RADII = 8;
const SQUARE_PIXELS = 128;
const BLOCK_COLOURS = ["#505d7c", "#62719a", "#48536d", "#52738a"].map((colour) => new Color(colour));

/** Where the action is. All the scenery is scaled to it. */
export interface Extent {
  centre: Vector3;
  radius: number;
  floor: number;
}

export function extentOf(bounds: Box3): Extent {
  const centre = bounds.getCenter(new Vector3());
  const radius = bounds.getSize(new Vector3()).length() / 2 || 1;
  const standsOnZero = bounds.min.y >= 0 && bounds.min.y < 2 * radius;
  return { centre, radius, floor: standsOnZero ? 0 : bounds.min.y };
}

/** Two squares by two. Its mipmaps fade it to one colour in the distance, where lines would shimmer. */
function chequer(): Texture {
  const canvas = Object.assign(document.createElement("canvas"), {
    width: 2 * SQUARE_PIXELS,
    height: 2 * SQUARE_PIXELS,
  });
  const pen = canvas.getContext("2d");
  for (let square = 0; pen && square < 4; square++) {
    const [column, row] = [square % 2, square >> 1];
    pen.fillStyle = column === row ? "#ffffff" : "#e4e4e4";
    pen.fillRect(column * SQUARE_PIXELS, row * SQUARE_PIXELS, SQUARE_PIXELS, SQUARE_PIXELS);
  }
  const texture = new CanvasTexture(canvas);
  return Object.assign(texture, { wrapS: RepeatWrapping, wrapT: RepeatWrapping, colorSpace: SRGBColorSpace });
}

/** It hides nothing, so a path that dips beneath it can still be seen. Each view gives it its colour. */
export const FLOOR = new MeshBasicMaterial({ map: chequer(), depthWrite: false });

export function floorOf({ centre, radius, floor }: Extent): Mesh {
  const tile = 2 * roundStep(radius / 10);
  const tiles = 2 * Math.ceil((FLOOR_RADII * radius) / tile);
  FLOOR.map?.repeat.setScalar(tiles);
  const plane = new Mesh(new PlaneGeometry(tiles * tile, tiles * tile, 8, 8).rotateX(-Math.PI / 2), FLOOR);
  plane.position.set(snap(centre.x, tile), floor, snap(centre.z, tile));
  plane.renderOrder = -1;
  return plane;
}

/** Blocks on a sunflower spiral: low near the action, tall far off, and never in the path's way. */
export function blocksOf(
  { centre, radius, floor }: Extent,
  path: Vector3[],
  clearing: number,
): InstancedMesh {
  const blocks = new InstancedMesh(new BoxGeometry().translate(0, 0.5, 0), new MeshLambertMaterial(), BLOCKS);
  blocks.count = 0;
  for (let i = 0; i < BLOCKS; i++) {
    const distance = 0.4 * Math.sqrt(i + 0.5);
    const variety = (i * Math.SQRT2) % 1;
    const width = radius * (0.05 + 0.035 * distance);
    const height = radius * (0.04 + 0.07 * distance ** 1.5) * (0.4 + variety);
    const place = new Vector3()
      .setFromCylindricalCoords(distance * radius, i * GOLDEN_ANGLE, 0)
      .add(centre)
      .setY(floor);
    const isInTheWay = (point: Vector3): boolean =>
      point.y < floor + height + width && Math.hypot(point.x - place.x, point.z - place.z) < 2 * width;
    if (distance < clearing || path.some(isInTheWay)) continue;
    blocks.setMatrixAt(blocks.count, new Matrix4().makeScale(width, height, width).setPosition(place));
    blocks.setColorAt(blocks.count++, BLOCK_COLOURS[i % BLOCK_COLOURS.length]);
  }
  return blocks;
}

/** Something for a camera to look at. */
export function subjectAt(target: Vector3, { radius, floor }: Extent): Group {
  const size = clamp((target.y - floor) / 2, radius * 0.03, radius * 0.07);
  const gem = new Mesh(
    new IcosahedronGeometry(size),
    new MeshLambertMaterial({ color: "#d99a6c", flatShading: true }),
  );
  const height = Math.max(0, target.y - size - floor);
  const plinth = new Mesh(new BoxGeometry(size, height, size), new MeshLambertMaterial({ color: "#6b7691" }));
  plinth.position.y = -size - height / 2;
  const subject = new Group().add(gem, plinth);
  subject.position.copy(target);
  return subject;
}

/** Over a backdrop, a set is only a hint of where the clearance is measured from. */
export const SET_OUTLINE = new MeshBasicMaterial({
  color: "#c98a62",
  wireframe: true,
  transparent: true,
  opacity: 0.3,
  depthWrite: false,
});

/** `flatShading` suits a mesh whose faces are meant to be seen. */
export function setOf({ vertices, normals, faces }: MeshData, toScene: Matrix4, flatShading: boolean): Mesh {
  const geometry = new BufferGeometry()
    .setAttribute("position", new Float32BufferAttribute(vertices.flat(), 3))
    .setAttribute("normal", new Float32BufferAttribute(normals.flat(), 3))
    .setIndex(faces.flatMap((face) => face.slice(2).flatMap((corner, i) => [face[0], face[i + 1], corner])));
  const material = new MeshPhongMaterial({
    color: "#c98a62",
    specular: "#2a2622",
    side: DoubleSide,
    flatShading,
  });
  const set = new Mesh(geometry, material);
  set.applyMatrix4(toScene);
  return set;
}
