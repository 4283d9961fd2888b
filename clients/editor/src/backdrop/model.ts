// A glTF as a backdrop, with its materials and its animation.

import {
  type AnimationClip,
  AnimationMixer,
  Box3,
  Group,
  Light,
  LoadingManager,
  LoopOnce,
  LoopRepeat,
  Mesh,
  type Object3D,
  PMREMGenerator,
  type Scene,
  Texture,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from "three";
import { RoomEnvironment } from "three/addons/environments/RoomEnvironment.js";
import { MeshoptDecoder } from "three/addons/libs/meshopt_decoder.module.js";
import { DRACOLoader } from "three/addons/loaders/DRACOLoader.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { counted } from "../ui/dom";
import { type Backdrop, matrixOf } from "./backdrop";
import { asGlb, readGltf, rootsOf, withoutUnreadableTextures } from "./gltf";
import type { Placement } from "./shelf";

/** Metal is black unless it has something to mirror. */
const ROOM_BRIGHTNESS = 0.35;
const ROOM_PIXELS = 64;

class Model implements Backdrop {
  readonly object = new Group();
  readonly bounds: Box3;
  readonly clips: string[];
  readonly usualClip: string;
  readonly #mixer: AnimationMixer;
  #playing: string | undefined;
  #room: { scene: Scene; target: WebGLRenderTarget } | undefined;

  constructor(
    root: Object3D,
    private readonly animations: AnimationClip[],
    readonly omissions: string[],
  ) {
    this.bounds = new Box3().setFromObject(root);
    if (this.bounds.isEmpty()) throw new Error("Its scene has no meshes.");
    this.object.add(root).matrixAutoUpdate = false;
    this.#mixer = new AnimationMixer(root);
    this.clips = animations.map(({ name }) => name);
    // Blender writes a clip for each object, which belong together. Clips that move the same things are alternatives.
    const moved = animations.flatMap(({ tracks }) => tracks.map(({ name }) => name));
    this.usualClip = new Set(moved).size === moved.length ? "all" : "0";
    root.traverse((part) => {
      // Programs disagree about the units of lights by a factor of hundreds, so the scene's own are used.
      if (part instanceof Light) part.intensity = 0;
      // The fog is there to hide the edge of the floor.
      if (part instanceof Mesh) for (const material of [part.material].flat()) material.fog = false;
      // A mesh's bounds are those of its rest pose.
      if ("skeleton" in part) part.frustumCulled = false;
    });
  }

  attach(renderer: WebGLRenderer, scene: Scene): void {
    const [generator, room] = [new PMREMGenerator(renderer), new RoomEnvironment()];
    const target = generator.fromScene(room, 0, 0.1, 100, { size: ROOM_PIXELS });
    generator.dispose();
    room.dispose();
    this.#room = { scene, target };
    scene.environment = target.texture;
    scene.environmentIntensity = ROOM_BRIGHTNESS;
  }

  pose(placement: Placement, time: number): void {
    this.object.matrix.copy(matrixOf(placement));
    this.object.matrixWorldNeedsUpdate = true;
    const clip = placement.clip ?? this.usualClip;
    if (clip !== this.#playing) this.#mixer.stopAllAction();
    this.#playing = clip;
    for (const [i, animation] of this.animations.entries()) {
      if (clip !== "all" && clip !== String(i)) continue;
      const action = this.#mixer.clipAction(animation).reset();
      action.clampWhenFinished = true;
      action.setLoop(clip === "all" ? LoopOnce : LoopRepeat, Infinity).play();
    }
    this.#mixer.setTime(Math.max(time, 0));
  }

  prepare(): void {}

  async settle(): Promise<void> {}

  dispose(): void {
    if (this.#room) this.#room.scene.environment = null;
    this.#room?.target.dispose();
    this.object.traverse((part) => {
      if (!(part instanceof Mesh)) return;
      part.geometry.dispose();
      for (const material of [part.material].flat()) {
        for (const value of Object.values(material)) if (value instanceof Texture) value.dispose();
        material.dispose();
      }
    });
  }
}

export async function load(file: Blob): Promise<Backdrop> {
  const whole = await readGltf(file);
  const { json, count } = withoutUnreadableTextures(whole.json);
  let damaged = 0;
  const manager = new LoadingManager(undefined, undefined, () => damaged++);
  const draco = new DRACOLoader().setDecoderPath("assets/");
  const loader = new GLTFLoader(manager).setDRACOLoader(draco).setMeshoptDecoder(MeshoptDecoder);
  const { scene, animations } = await loader
    .parseAsync(
      await asGlb({
        ...whole,
        json: { ...json, scene: 0, scenes: [{ nodes: rootsOf(json) }] },
      }).arrayBuffer(),
      "",
    )
    .catch((cause) => {
      throw new Error("Its meshes cannot be read. Export it again.", { cause });
    })
    .finally(() => draco.dispose());
  const lost = counted(count + damaged, "texture");
  const omission = `It is drawn without ${lost}. Only PNG, JPEG, WebP and AVIF pictures inside the file are read.`;
  return new Model(scene, animations, count + damaged > 0 ? [omission] : []);
}
