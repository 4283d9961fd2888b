// In three.js: follows the camera, and reports its pose on every frame each time that it loads.

import { CameraPlayer, Keyrail } from "../../clients/js/dist/index.js";
import { driveCamera } from "../../clients/js/dist/three.js";
import { MathUtils, PerspectiveCamera } from "../../clients/js/node_modules/three/build/three.module.js";

const { url, times } = JSON.parse(process.argv[2]);
const keyrail = new Keyrail({ url, token: process.env.KEYRAIL_TOKEN });
const camera = new PerspectiveCamera();

for await (const segments of keyrail.cameras.follow("shot", { space: "gltf" })) {
  const player = new CameraPlayer(segments);
  const poses = times.map((time) => {
    driveCamera(camera, player, time);
    camera.updateMatrixWorld();
    const fov = MathUtils.radToDeg(2 * Math.atan(1 / camera.projectionMatrix.elements[5]));
    return { matrix: camera.matrixWorld.toArray(), fov };
  });
  console.log("REPORT", JSON.stringify([`revision ${segments.revision}`, poses]));
}
