// The three.js scene, and its two views on one canvas.

import {
  DirectionalLight,
  Fog,
  HemisphereLight,
  MathUtils,
  OrthographicCamera,
  PerspectiveCamera,
  Scene,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { redraw } from "../redraw";
import { Holder } from "./figures";
import type { Pose } from "./motion";
import { type Extent, SKY } from "./stage";

const ORBIT_FOV = 36;
const FIRST_DIRECTION = new Vector3(0.45, 0.55, 1).normalize();
/** The share of the pane that the action fills. */
const FILL = 0.8;
const MOST_PIXEL_RATIO = 2;
/** Distances, in radii of the action. */
const NEAR = 0.004;
const FAR = 200;
const FOG_START = 0.6;
const FOG_END = 5;

export class World {
  readonly scenery = new Holder();
  readonly set = new Holder();
  readonly paths = new Holder();
  readonly mover = new Holder();
  readonly orbit = new PerspectiveCamera(ORBIT_FOV);
  /** Counts the moves of the orbiting camera. */
  moves = 0;
  readonly #perspective = new PerspectiveCamera();
  readonly #orthographic = new OrthographicCamera();
  readonly #scene = new Scene();
  readonly #fog = new Fog(SKY);
  readonly #renderer: WebGLRenderer;
  readonly #controls: OrbitControls;
  #extent: Extent = { centre: new Vector3(), radius: 1, floor: 0 };

  /** Throws if the browser has no WebGL. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    orbitPane: HTMLElement,
  ) {
    this.#renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    const sun = new DirectionalLight("#fff1dd", 2.2);
    sun.position.set(-2, 4, 3);
    const rim = new DirectionalLight("#9db4ff", 1.1);
    rim.position.set(4, 0.5, -1);
    this.#scene.fog = this.#fog;
    this.#scene.add(
      new HemisphereLight("#c4d4ff", "#2b2622", 1.3),
      sun,
      rim,
      this.scenery,
      this.set,
      this.paths,
      this.mover,
    );
    this.#controls = new OrbitControls(this.orbit, orbitPane);
    const moved = (): void => {
      this.moves++;
      redraw();
    };
    this.#controls.addEventListener("change", moved);
    canvas.addEventListener("webglcontextrestored", moved);
  }

  /** Points the orbiting camera at the action, from just far enough to see the points in a pane of this shape. */
  frame(extent: Extent, points: Vector3[], aspect: number): void {
    this.#extent = extent;
    this.orbit.position.copy(extent.centre).add(FIRST_DIRECTION);
    this.orbit.lookAt(extent.centre);
    const toEye = this.orbit.quaternion.clone().invert();
    const slope = FILL * Math.tan(MathUtils.degToRad(ORBIT_FOV / 2));
    const distance = points.reduce((most, point) => {
      const { x, y, z } = point.clone().sub(extent.centre).applyQuaternion(toEye);
      return Math.max(most, z + Math.max(Math.abs(x) / aspect, Math.abs(y)) / slope);
    }, 2 * extent.radius);
    this.orbit.position.copy(extent.centre).addScaledVector(FIRST_DIRECTION, distance);
    this.#controls.target.copy(extent.centre);
    this.#controls.maxDistance = (FAR / 4) * extent.radius;
    this.#controls.update();
    this.moves++;
  }

  /** Draws into the parts of the canvas that lie behind these elements, unless they are hidden. */
  render(orbitPane: Element, lensPane: Element, pose: Pose | undefined): void {
    const [renderer, { width, height }] = [this.#renderer, this.canvas.getBoundingClientRect()];
    const ratio = Math.min(devicePixelRatio, MOST_PIXEL_RATIO);
    if (
      this.canvas.width !== Math.floor(width * ratio) ||
      this.canvas.height !== Math.floor(height * ratio)
    ) {
      renderer.setDrawingBufferSize(width, height, ratio);
    }
    renderer.setScissorTest(false);
    renderer.setClearColor(SKY, 0);
    renderer.clear();
    renderer.setScissorTest(true);
    renderer.setClearColor(SKY, 1);

    this.paths.visible = this.mover.visible = true;
    this.#renderView(this.orbit, orbitPane);
    if (!pose) return;
    this.paths.visible = this.mover.visible = false;
    const gate = lensPane.getBoundingClientRect();
    this.#renderView(this.#lensFor(pose, gate.width / gate.height), lensPane);
  }

  #lensFor(pose: Pose, aspect: number): PerspectiveCamera | OrthographicCamera {
    const [top, [x, y]] = [pose.orthoHeight / 2, pose.shift];
    const lens =
      top > 0
        ? Object.assign(this.#orthographic, { top, bottom: -top, right: top * aspect, left: -top * aspect })
        : Object.assign(this.#perspective, { fov: pose.fov });
    lens.position.copy(pose.position);
    lens.quaternion.copy(pose.rotation);
    lens.setViewOffset(aspect, 1, x * aspect, -y, aspect, 1);
    return lens;
  }

  #renderView(camera: PerspectiveCamera | OrthographicCamera, pane: Element): void {
    const [whole, part] = [this.canvas.getBoundingClientRect(), pane.getBoundingClientRect()];
    if (part.width === 0 || part.height === 0) return;
    const { centre, radius } = this.#extent;
    const distance = camera.position.distanceTo(centre);
    this.#fog.near = distance + FOG_START * radius;
    this.#fog.far = distance + FOG_END * radius;
    Object.assign(camera, { aspect: part.width / part.height, near: NEAR * radius, far: FAR * radius });
    camera.updateProjectionMatrix();
    const area = [part.left - whole.left, whole.bottom - part.bottom, part.width, part.height] as const;
    this.#renderer.setViewport(...area);
    this.#renderer.setScissor(...area);
    this.#renderer.render(this.#scene, camera);
  }
}
