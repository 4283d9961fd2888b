// In three.js: reports the pixel of each point at each time, for each camera.

import { CameraPlayer, Keyrail } from "../../clients/js/dist/index.js";
import { cameraFor, driveCamera } from "../../clients/js/dist/three.js";
import { Vector3 } from "../../clients/js/node_modules/three/build/three.module.js";

const { url, sizes, times, points } = JSON.parse(process.argv[2]);

for (const [id, [width, height]] of Object.entries(sizes)) {
  const player = new CameraPlayer(await new Keyrail(url).cameras.segments(id, { space: "gltf" }));
  const camera = cameraFor(player, width / height);
  const pixels = times.map((time) => {
    driveCamera(camera, player, time);
    camera.updateMatrixWorld();
    return points
      .map((point) => new Vector3(...point).project(camera))
      .map(({ x, y }) => [((1 + x) * width) / 2, ((1 - y) * height) / 2]);
  });
  console.log("REPORT", JSON.stringify([id, pixels]));
}
