// Prints three.js's seconds for 100,000 samples of one kind, or its idea of the paced path's length.

import { CatmullRomCurve3, Matrix4, Quaternion, QuaternionLinearInterpolant, Vector3, Vector4 } from "three";
import { NURBSCurve } from "three/addons/curves/NURBSCurve.js";
import { interpolant, load } from "./three_peer.mjs";

const COUNT = 100_000;
const folder = process.argv[2];
const out = new Float64Array(8 * COUNT);

const grid = (from, to) =>
  Float64Array.from({ length: COUNT }, (_, i) => from + ((to - from) * i) / (COUNT - 1));
const over = (document) => grid(document.keys[0].time, document.keys.at(-1).time);

function shuffled(times) {
  let seed = 1;
  for (let i = times.length - 1; i > 0; i--) {
    seed = (seed * 48271) % 2147483647;
    const j = seed % (i + 1);
    [times[i], times[j]] = [times[j], times[i]];
  }
  return times;
}

/** The best of several passes, so that the JIT has warmed up. */
function seconds(pass) {
  let best = Number.POSITIVE_INFINITY;
  for (let round = 0; round < 12; round++) {
    const start = process.hrtime.bigint();
    pass();
    best = Math.min(best, Number(process.hrtime.bigint() - start) / 1e9);
  }
  return best;
}

function values(curve, times) {
  const width = curve.valueSize;
  return seconds(() => {
    for (let i = 0; i < COUNT; i++) {
      const value = curve.evaluate(times[i]);
      for (let c = 0; c < width; c++) out[width * i + c] = value[c];
    }
  });
}

function poses(document) {
  const [positions, targets, fovs] = ["position", "target", "fov"].map((field) =>
    interpolant(document, field),
  );
  const [eye, target, up] = [new Vector3(), new Vector3(), new Vector3(0, 1, 0)];
  const [matrix, rotation, times] = [new Matrix4(), new Quaternion(), over(document)];
  return seconds(() => {
    for (let i = 0; i < COUNT; i++) {
      eye.fromArray(positions.evaluate(times[i])).toArray(out, 8 * i);
      target.fromArray(targets.evaluate(times[i]));
      rotation.setFromRotationMatrix(matrix.lookAt(eye, target, up)).toArray(out, 8 * i + 3);
      out[8 * i + 7] = fovs.evaluate(times[i])[0];
    }
  });
}

function points(curve, method) {
  const [point, shares] = [new Vector3(), grid(0, 1)];
  return seconds(() => {
    for (let i = 0; i < COUNT; i++) curve[method](shares[i], point).toArray(out, 3 * i);
  });
}

const pacedCurve = () =>
  new CatmullRomCurve3(load(folder, "paced").keys.map((key) => new Vector3(...key.value)));

function nurbsCurve() {
  const { degree, knots, points, weights } = load(folder, "nurbs").curve;
  return new NURBSCurve(
    degree,
    knots,
    points.map((point, i) => new Vector4(...point, weights[i])),
  );
}

const track = load(folder, "track");
const slerp = load(folder, "slerp");
const jobs = {
  grid: () => values(interpolant(track), over(track)),
  shuffled: () => values(interpolant(track), shuffled(over(track))),
  slerp: () => values(interpolant(slerp, "value", QuaternionLinearInterpolant), over(slerp)),
  poses: () => poses(load(folder, "camera")),
  paced: () => points(pacedCurve(), "getPointAt"),
  nurbs: () => points(nurbsCurve(), "getPoint"),
  length: () => pacedCurve().getLength(),
};
// One job a process, so that no call site has seen another kind of curve.
console.log(JSON.stringify(jobs[process.argv[3]]()));
