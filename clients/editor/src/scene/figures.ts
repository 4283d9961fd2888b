// The objects that show the motion: its path, and the thing that moves.

import {
  BufferGeometry,
  Color,
  ConeGeometry,
  DoubleSide,
  Group,
  Line,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  type Object3D,
  SphereGeometry,
  Vector3,
} from "three";
import { Line2 } from "three/addons/lines/Line2.js";
import { LineGeometry } from "three/addons/lines/LineGeometry.js";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { colourOf, followScheme } from "../scheme";
import type { Path } from "./motion";

/** From slow to fast. The legend in drawing.css has the same colours. */
const SPEED_COLOURS = ["#4c7dff", "#35d0c0", "#ffd84d", "#ff5d47"].map((colour) => new Color(colour));
const ACCENT = "#f5a62e";
/** Speeds that differ by less than this share are shown as one, so that rounding errors get no colour. */
const STEADY = 1e-3;

// The paths are rebuilt all through a drag, and these keep their shaders from being compiled each time.
const PATH = new LineMaterial({ vertexColors: true, linewidth: 3 });
const SHADOW = new LineBasicMaterial();
const TARGET = new LineBasicMaterial();
const GHOST = new LineBasicMaterial();
followScheme(() => {
  SHADOW.color.set(colourOf("in-view"));
  TARGET.color.set(colourOf("target"));
  GHOST.color.set(colourOf("text"));
});

export function speedRange({ speeds }: Path): [number, number] {
  return [Math.min(...speeds), Math.max(...speeds)];
}

function speedColour(share: number): number[] {
  const place = share * (SPEED_COLOURS.length - 1);
  const below = Math.min(Math.floor(place), SPEED_COLOURS.length - 2);
  return new Color().lerpColors(SPEED_COLOURS[below], SPEED_COLOURS[below + 1], place - below).toArray();
}

function line(points: Vector3[], material: LineBasicMaterial): Line {
  return new Line(new BufferGeometry().setFromPoints(points), material);
}

/** The path coloured by speed, its shadow on the floor, the target's path and the ghost's. */
export function pathsOf(path: Path, ghost: Path | undefined, floor: number): Group {
  const [slowest, fastest] = speedRange(path);
  const spread = fastest - slowest > STEADY * fastest ? fastest - slowest : Infinity;
  const parts = [0, ...path.cuts].flatMap((first, i) => {
    const [points, speeds] = [path.points.slice(first, path.cuts[i]), path.speeds.slice(first, path.cuts[i])];
    if (points.length < 2) return [];
    const geometry = new LineGeometry()
      .setPositions(points.flatMap((point) => point.toArray()))
      .setColors(speeds.flatMap((speed) => speedColour((speed - slowest) / spread)));
    const shadow = points.map((point) => point.clone().setY(floor));
    return [new Line2(geometry, PATH), line(shadow, SHADOW)];
  });
  return new Group().add(...parts, line(path.targets, TARGET), line(ghost?.points ?? [], GHOST));
}

/** The frame's corners and a peak above it that shows which way is up, at a depth of 1 along -Z. */
const CORNERS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
].map(([x, y]) => new Vector3(x, y, -1));
const PEAK = [new Vector3(-0.3, 1.1, -1), new Vector3(0.3, 1.1, -1), new Vector3(0, 1.5, -1)];

/** What a camera sees, one unit deep and two across: a pyramid, or a box if it is orthographic. */
export function viewVolume(isOrthographic: boolean): Object3D {
  const back = CORNERS.map((corner) => (isOrthographic ? corner.clone().setZ(0) : new Vector3()));
  const sides = CORNERS.map((corner, i) => {
    const next = (i + 1) % CORNERS.length;
    return [back[i], corner, CORNERS[next], back[next]];
  });
  const edges = sides.flatMap(([a, b, c, d]) => [a, b, b, c, d, a]);
  const triangles = sides.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]);
  const glass = new MeshBasicMaterial({
    color: ACCENT,
    transparent: true,
    opacity: 0.1,
    side: DoubleSide,
    depthWrite: false,
  });
  return new Group().add(
    new LineSegments(new BufferGeometry().setFromPoints(edges), new LineBasicMaterial({ color: ACCENT })),
    new Mesh(new BufferGeometry().setFromPoints(triangles), glass),
    new Mesh(
      new BufferGeometry().setFromPoints(PEAK),
      new MeshBasicMaterial({ color: ACCENT, side: DoubleSide }),
    ),
  );
}

export function ball(): Object3D {
  return new Mesh(new SphereGeometry(1, 24, 16), new MeshLambertMaterial({ color: ACCENT }));
}

const STAND_IN = [new SphereGeometry(1, 24, 16), new MeshLambertMaterial({ color: "#c792ea" })] as const;

/** For a track that the camera follows. */
export function standIn(): Object3D {
  return new Mesh(...STAND_IN);
}

/** A dart that points along -Z, with a fin on top. */
export function dart(): Object3D {
  const part = (color: string): Mesh =>
    new Mesh(
      new ConeGeometry(1, 2, 4).rotateX(-Math.PI / 2),
      new MeshLambertMaterial({ color, flatShading: true }),
    );
  const [wing, fin] = [part("#aab4c8"), part(ACCENT)];
  wing.scale.set(0.8, 0.12, 1.1);
  wing.position.z = -0.3;
  fin.scale.set(0.06, 0.3, 0.5);
  fin.position.set(0, 0.2, 0.3);
  return new Group().add(wing, fin);
}

/** A place in the scene whose content is replaced now and then. */
export class Holder extends Group {
  /** Frees what was held. Materials are left to the garbage collector, since some are shared. */
  hold(...objects: (Object3D | undefined)[]): void {
    this.traverse((object) => (object as Partial<Mesh>).geometry?.dispose());
    this.clear();
    for (const object of objects) if (object) this.add(object);
  }
}
