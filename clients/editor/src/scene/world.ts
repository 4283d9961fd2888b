// The three.js scene, and its two views on one canvas.

import {
  Box3,
  Color,
  DirectionalLight,
  Fog,
  HemisphereLight,
  type Material,
  MathUtils,
  Mesh,
  type Object3D,
  PerspectiveCamera,
  Scene,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { type Backdrop, boundsOf, type View } from "../backdrop/backdrop";
import type { Placement } from "../backdrop/shelf";
import { changeDetector, redraw } from "../redraw";
import { colourOf, followScheme } from "../scheme";
import { Holder } from "./figures";
import { type Eye, eyeFor, type Frame, type Lens } from "./lens";
import { type Extent, FLOOR, SET_OUTLINE } from "./stage";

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

/** The colours of the view through the camera, which do not follow the scheme. */
const PICTURE = { sky: "#171b24", floor: "#2a3141" };

export class World {
  readonly scenery = new Holder();
  readonly set = new Holder();
  readonly paths = new Holder();
  readonly mover = new Holder();
  readonly orbit = new PerspectiveCamera(ORBIT_FOV);
  /** Counts the moves of the orbiting camera, and whatever else here needs a new drawing. */
  moves = 0;
  backdrop: Backdrop | undefined;
  /** Empty with no backdrop. */
  backdropBounds = new Box3();
  #placement: Placement | undefined;
  #time = 0;
  #cast: { group: Object3D; place(time: number): void } | undefined;
  /** Settles when the canvas is given back. */
  #filming: Promise<unknown> | undefined;
  #colours = PICTURE;
  readonly #backdropChanged = changeDetector();
  readonly #solids = new WeakMap<Mesh, Material | Material[]>();
  readonly #scene = new Scene();
  readonly #fog = new Fog(new Color());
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
    this.#controls.addEventListener("change", this.#changed);
    canvas.addEventListener("webglcontextrestored", this.#changed);
    followScheme(() => {
      this.#colours = { sky: colourOf("sky"), floor: colourOf("floor") };
      this.#changed();
    });
  }

  readonly #changed = (): void => {
    this.moves++;
    redraw();
  };

  /** Adds the stand-ins of followed tracks. `place` puts them where they are at a time. */
  showCast(group: Object3D, place: (time: number) => void): void {
    this.#cast = { group, place };
    this.#scene.add(group);
  }

  /** Once a frame. A backdrop takes the place of the scenery. */
  showBackdrop(backdrop: Backdrop | undefined, placement: Placement | undefined, time: number): void {
    this.#time = time;
    if (!this.#backdropChanged(backdrop, JSON.stringify(placement))) return;
    if (backdrop !== this.backdrop) {
      this.backdrop?.object.removeFromParent();
      backdrop?.attach(this.#renderer, this.#scene, this.#changed);
      if (backdrop) this.#scene.add(backdrop.object);
    }
    this.backdrop = backdrop;
    this.#placement = placement;
    this.backdropBounds = backdrop && placement ? boundsOf(backdrop, placement) : new Box3();
    this.moves++;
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
  render(orbitPane: Element, lensPane: Element, pose: Lens | undefined): void {
    if (this.#filming) return;
    const [renderer, { width, height }] = [this.#renderer, this.canvas.getBoundingClientRect()];
    const ratio = Math.min(devicePixelRatio, MOST_PIXEL_RATIO);
    if (
      this.canvas.width !== Math.floor(width * ratio) ||
      this.canvas.height !== Math.floor(height * ratio)
    ) {
      renderer.setDrawingBufferSize(width, height, ratio);
    }
    renderer.setScissorTest(false);
    renderer.setClearColor(0, 0);
    renderer.clear();
    renderer.setScissorTest(true);
    if (this.#placement) this.backdrop?.pose(this.#placement, this.#time);
    this.#renderPane("orbit", this.orbit, orbitPane);
    if (!pose) return;
    const gate = lensPane.getBoundingClientRect();
    this.#renderPane("lens", eyeFor(pose, gate.width / gate.height), lensPane);
  }

  /**
   * Lends the canvas to `work`, whose `shoot` draws one exact picture through the camera and copies it to `film`.
   * The panes are not drawn meanwhile.
   */
  async film<T>(
    film: HTMLCanvasElement,
    work: (shoot: (frame: Frame) => Promise<void>) => Promise<T>,
  ): Promise<T> {
    while (this.#filming) await this.#filming;
    const [{ width, height }, { backdrop }, gl] = [film, this, this.#renderer.getContext()];
    const shoot = async ({ lens, aspect, time, actionTime }: Frame): Promise<void> => {
      const eye = eyeFor(lens, aspect);
      if (this.#placement) backdrop?.pose(this.#placement, actionTime);
      await backdrop?.settle("lens", eye);
      if (backdrop !== this.backdrop) throw new Error("The backdrop was changed during the render.");
      this.#cast?.place(time);
      this.#draw("lens", eye, aspect, [0, 0, width, height]);
      if (gl.isContextLost() || gl.drawingBufferWidth !== width || gl.drawingBufferHeight !== height)
        throw new Error(`This browser cannot draw ${width} by ${height} pixels. Choose a smaller size.`);
      film.getContext("2d")?.drawImage(this.canvas, 0, 0);
    };
    this.canvas.style.visibility = "hidden";
    this.#renderer.setDrawingBufferSize(width, height, 1);
    const result = work(shoot);
    this.#filming = Promise.allSettled([result]).then(() => {
      this.#filming = undefined;
      this.canvas.style.visibility = "";
      this.#changed();
    });
    return result;
  }

  #renderPane(view: View, eye: Eye, pane: Element): void {
    const [whole, part] = [this.canvas.getBoundingClientRect(), pane.getBoundingClientRect()];
    if (part.width === 0 || part.height === 0) return;
    const { left, bottom, width, height } = part;
    this.#draw(view, eye, width / height, [left - whole.left, whole.bottom - bottom, width, height]);
  }

  #draw(view: View, eye: Eye, aspect: number, area: [number, number, number, number]): void {
    const { centre, radius } = this.#extent;
    const distance = eye.position.distanceTo(centre);
    const { sky, floor } = view === "orbit" ? this.#colours : PICTURE;
    this.#fog.color.set(sky);
    this.#fog.near = distance + FOG_START * radius;
    this.#fog.far = distance + FOG_END * radius;
    FLOOR.color.set(floor);
    this.#chooseWhatShows(view);
    const bounds = this.backdropBounds;
    const reach = this.backdrop
      ? bounds.distanceToPoint(eye.position) + FAR * bounds.min.distanceTo(bounds.max)
      : 0;
    Object.assign(eye, { aspect, near: NEAR * radius, far: Math.max(FAR * radius, reach) });
    eye.updateProjectionMatrix();
    this.backdrop?.prepare(view, eye);
    this.#renderer.setClearColor(sky, 1);
    this.#renderer.setViewport(...area);
    this.#renderer.setScissor(...area);
    this.#renderer.render(this.#scene, eye);
  }

  #chooseWhatShows(view: View): void {
    const isBare = !this.backdrop;
    this.paths.visible = this.mover.visible = view === "orbit";
    for (const part of this.scenery.children) {
      part.visible =
        isBare || (part instanceof Mesh && part.material === FLOOR && !!this.#placement?.hasFloor);
    }
    this.set.visible = isBare || view === "orbit";
    if (this.#cast) this.#cast.group.visible = this.set.visible;
    for (const mesh of this.set.children) {
      if (!(mesh instanceof Mesh)) continue;
      const solid = this.#solids.get(mesh) ?? mesh.material;
      this.#solids.set(mesh, solid);
      mesh.material = isBare ? solid : SET_OUTLINE;
    }
  }
}
