import assert from "node:assert/strict";
import { test } from "node:test";
import { AnimationMixer, Object3D, PerspectiveCamera, Quaternion } from "three";
import { Server } from "../../../tests/support/server.mjs";
import { CameraPlayer, Keyrail, TrackPlayer } from "../dist/index.js";
import { cameraClip, cameraFor, driveCamera, trackClip } from "../dist/three.js";

const TOLERANCE = 1e-4;
const MODES = ["hold", "linear", "loop", "loop-offset", "ping-pong"];
/** Steps of 1/8 land on every key and seam. */
const GRID = { from: -7, to: 12, step: 0.125 };

const keysOf = (values, extra = []) =>
  values.map((value, i) => ({ time: [1, 1.5, 3, 4][i], value, ...extra[i] }));
const path = [
  [0, 0],
  [1, 3],
  [4, -1],
  [5, 2],
];
const turns = [
  [0, 0, 0, 1],
  [0.5, 0.1, 0, 0.8],
  [-0.1, -0.7, -0.2, -0.6],
  [0.3, 0.3, 0.6, 0.5],
];

/** `exact` ones are cubic in time, so their end velocities are the server's too. */
const TRACKS = {
  cubic: { exact: true, keys: keysOf(path) },
  scalar: { exact: true, interpolation: "monotone", keys: keysOf([2, 5, -1, 3]) },
  constant: { exact: true, keys: keysOf([7]) },
  step: { exact: true, interpolation: "step", keys: keysOf([2, 5, -1, 3]) },
  nearest: { interpolation: "nearest", keys: keysOf([2, 5, -1, 3]) },
  "a cut": { exact: true, keys: keysOf(path, [{}, {}, { time: 1.5, cut: true }]) },
  "cuts at both ends": {
    exact: true,
    keys: keysOf(path, [{}, { time: 1, cut: true }, { time: 4 }, { cut: true }]),
  },
  "a jump at the start": { ease: "steps(2,jump-start)", keys: keysOf([2, 5, -1, 3]) },
  eased: { ease: "out-bounce", keys: keysOf(path) },
  paced: { pacing: "constant", keys: keysOf(path) },
  rotation: { kind: "rotation", keys: keysOf(turns) },
  "a rotation by components": {
    exact: true,
    kind: "rotation",
    interpolation: "hermite",
    keys: keysOf(turns),
  },
};

const shot = {
  target: [0, 1, 0],
  keys: [
    { time: 1, position: [8, 2, 0], fov: 50, roll: 0 },
    { time: 2, position: [0, 3, 8] },
    { time: 4, position: [-6, 1, 0], fov: 30, roll: 20 },
  ],
};

const distance = (a, b) => Math.hypot(...[a].flat().map((part, c) => part - [b].flat()[c]));

function degrees(a, b) {
  const chord = Math.min(
    distance(a, b),
    distance(
      a,
      b.map((part) => -part),
    ),
  );
  return (4 * Math.asin(chord / 2) * 180) / Math.PI;
}

const within = (error, limit, what) => assert.ok(error <= limit, `${what}: off by ${error}`);

test("players", async (t) => {
  const server = await new Server().start();
  t.after(() => server.close());
  const { tracks, cameras } = new Keyrail(server.url);

  for (const [name, { exact, ...track }] of Object.entries(TRACKS)) {
    await t.test(`${name} plays as the server samples it, inside and outside its keys`, async () => {
      for (const mode of MODES) {
        await tracks.put("a", { ...track, before: mode, after: mode });
        const player = new TrackPlayer(await tracks.segments("a", { tolerance: TOLERANCE }));
        const { time, value } = await tracks.sample("a", GRID);
        time.forEach((at, i) => {
          const error = (track.kind ? degrees : distance)(player.at(at), value[i]);
          // A fitted curve's end velocity is approximate, and linear multiplies it by the time beyond.
          const beyond = mode === "linear" ? Math.max(0, player.start - at, at - player.end) : 0;
          within(error, exact ? 1e-9 : TOLERANCE + 0.02 * beyond, `${mode} at ${at}`);
          assert.equal(typeof player.at(at), typeof value[i]);
        });
      }
    });
  }

  await t.test("a three.js camera takes the server's poses", async () => {
    await cameras.put("shot", { ...shot, space: "blender", before: "ping-pong", after: "loop" });
    const player = new CameraPlayer(await cameras.segments("shot", { space: "gltf", tolerance: TOLERANCE }));
    const samples = await cameras.sample("shot", { from: -4, to: 9, fps: 29.97, space: "gltf" });
    const camera = new PerspectiveCamera();
    samples.time.forEach((time, i) => {
      driveCamera(camera, player, time);
      within(distance(camera.position.toArray(), samples.position[i]), TOLERANCE, `position at ${time}`);
      within(degrees(camera.quaternion.toArray(), samples.rotation[i]), TOLERANCE, `rotation at ${time}`);
      const fov = (2 * Math.atan(1 / camera.projectionMatrix.elements[5]) * 180) / Math.PI;
      within(Math.abs(fov - samples.fov[i]), TOLERANCE, `fov at ${time}`);
    });
    const unconverted = new CameraPlayer(await cameras.segments("shot"));
    assert.throws(() => driveCamera(camera, unconverted, 0), /blender space/);
    assert.throws(() => player.at(Number.NaN), RangeError);
    assert.throws(() => new TrackPlayer(player.segments), /CameraPlayer/);
  });

  await t.test("a camera's clip plays in a mixer", async () => {
    await cameras.put("shot", shot);
    const clip = cameraClip(new CameraPlayer(await cameras.segments("shot")), { fps: 30 });
    assert.ok(clip.validate());
    const camera = new PerspectiveCamera();
    const mixer = new AnimationMixer(camera);
    mixer.clipAction(clip).play();
    const samples = await cameras.sample("shot", { fps: 30, to: 3.9 });
    samples.time.forEach((time, i) => {
      mixer.setTime(time - 1);
      within(distance(camera.position.toArray(), samples.position[i]), TOLERANCE, `position at ${time}`);
      within(camera.quaternion.angleTo(new Quaternion(...samples.rotation[i])), 1e-3, `rotation at ${time}`);
      within(Math.abs(camera.fov - samples.fov[i]), 2 * TOLERANCE, `fov at ${time}`);
    });
  });

  for (const [zoom, first, last] of [
    ["focal_length", 24, 70],
    ["ortho_height", 9, 4],
  ]) {
    await t.test(
      `a shifted camera with ${zoom} has the server's projection, driven or in a mixer`,
      async () => {
        const keys = [
          { time: 0, position: [8, 2, 0], [zoom]: first, shift: [0.2, -0.1], f_stop: 2 },
          { time: 2, position: [0, 3, 5], [zoom]: last, shift: [-0.1, 0.3], f_stop: 8 },
        ];
        await cameras.put("lens", { target: [0, 1, 0], aspect: 0.75, sensor_fit: "horizontal", keys });
        const player = new CameraPlayer(await cameras.segments("lens"));
        const fields = ["projection", "focal_length", "focus_distance", "f_stop"];
        const samples = await cameras.sample("lens", { fps: 10, to: 1.9, fields });
        const [driven, mixed] = [cameraFor(player), cameraFor(player)];
        const mixer = new AnimationMixer(mixed);
        mixer.clipAction(cameraClip(player, { fps: 10 })).play();
        samples.time.forEach((time, i) => {
          const pose = driveCamera(driven, player, time);
          within(Math.abs(pose.fStop - samples.f_stop[i]), TOLERANCE, `f-stop at ${time}`);
          mixer.setTime(time);
          mixed.updateProjectionMatrix();
          for (const camera of [driven, mixed]) {
            within(
              distance(camera.projectionMatrix.elements, samples.projection[i]),
              TOLERANCE,
              `at ${time}`,
            );
            if (player.isOrthographic) continue;
            within(Math.abs(camera.getFocalLength() - samples.focal_length[i]), 1e-3, `lens at ${time}`);
            within(Math.abs(camera.focus - samples.focus_distance[i]), 2 * TOLERANCE, `focus at ${time}`);
          }
        });
      },
    );
  }

  await t.test("a shift is undone for the next player, and the wrong kind of camera is refused", async () => {
    const playerOf = async (lens) => {
      await cameras.put("lens", { position: [0, 0, 5], ...lens });
      return new CameraPlayer(await cameras.segments("lens"));
    };
    const camera = cameraFor(await playerOf({ shift: [0.25, 0] }));
    within(Math.abs(camera.projectionMatrix.elements[8] - 0.5), 1e-12, "the shift");
    const plain = await playerOf({});
    driveCamera(camera, plain, 0);
    assert.equal(camera.projectionMatrix.elements[8], 0);
    camera.setViewOffset(200, 100, 100, 0, 100, 100);
    driveCamera(camera, plain, 0);
    assert.ok(camera.view.enabled, "the program's own offset stays");
    const flat = await playerOf({ ortho_height: 2 });
    assert.throws(() => driveCamera(camera, flat, 0), /OrthographicCamera/);
  });

  await t.test("a track's clip keeps a jump between two frames sharp", async () => {
    await tracks.put("a", { interpolation: "step", keys: keysOf([2, 5, -1, 3]) });
    const object = new Object3D();
    const mixer = new AnimationMixer(object);
    mixer
      .clipAction(trackClip(new TrackPlayer(await tracks.segments("a")), ".position[x]", { fps: 3 }))
      .play();
    const values = [0.499, 0.501].map((time) => mixer.setTime(time) && object.position.x);
    within(distance(values, [2, 5]), 1e-9, "either side of the jump");
  });
});
