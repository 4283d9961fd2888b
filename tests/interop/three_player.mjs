// Validates each job's file and plays it in three.js: node three_player.mjs JOBS.json RESULTS.json
import { readFileSync, writeFileSync } from "node:fs";
import validator from "gltf-validator";
import { AnimationMixer, LoopOnce } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { USDLoader } from "three/addons/loaders/USDLoader.js";

// The loader of data URIs reports its progress with a browser's event.
globalThis.ProgressEvent ??= class extends Event {};

/**
 * @param {string} path
 * @returns {Promise<{node: import("three").Object3D, scene: import("three").Object3D,
 *   clip: import("three").AnimationClip, errors: string[]}>}
 */
async function load(path) {
  const bytes = new Uint8Array(readFileSync(path));
  if (path.endsWith(".usda")) {
    const scene = new USDLoader().parse(bytes.buffer);
    return {
      scene,
      node: scene.getObjectByProperty("isCamera", true).parent,
      clip: scene.animations[0],
      errors: [],
    };
  }
  const { issues } = await validator.validateBytes(bytes);
  const errors = issues.messages
    .filter((issue) => issue.severity === 0)
    .map((issue) => JSON.stringify(issue));
  const { scene, animations } = await new GLTFLoader().parseAsync(bytes.buffer, "");
  return { scene, node: scene.children[0], clip: animations[0], errors };
}

/** @param {{path: string, times: number[]}} job */
async function play({ path, times }) {
  const { scene, node, clip, errors } = await load(path);
  const mixer = new AnimationMixer(scene);
  const action = mixer.clipAction(clip).setLoop(LoopOnce, 1);
  action.clampWhenFinished = true;
  const result = {
    errors,
    fov: scene.getObjectByProperty("isCamera", true)?.fov,
    position: [],
    rotation: [],
    weights: [],
  };
  for (const time of times) {
    action.reset().play();
    mixer.setTime(time);
    result.position.push(node.position.toArray());
    result.rotation.push(node.quaternion.toArray());
    result.weights.push([...(node.morphTargetInfluences ?? [])]);
  }
  return result;
}

const results = [];
for (const job of JSON.parse(readFileSync(process.argv[2], "utf8"))) results.push(await play(job));
writeFileSync(process.argv[3], JSON.stringify(results));
