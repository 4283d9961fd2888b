// Prints a JavaScript peer's seconds for 100,000 samples of one kind, or three.js's idea of the paced path's
// length.

import bezier from "bezier-easing";
import {
  CatmullRomCurve3,
  Euler,
  Matrix4,
  Quaternion,
  QuaternionLinearInterpolant,
  Vector3,
  Vector4,
} from "three";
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

const curveThrough = (document, field = "value") =>
  new CatmullRomCurve3(document.keys.map((key) => new Vector3(...key[field])));

function eased(document) {
  const [ease, times] = [bezier(0.42, 0, 0.58, 1), over(document)];
  const keyTimes = Float64Array.from(document.keys, (key) => key.time);
  const keyValues = Float64Array.from(document.keys.flatMap((key) => key.value));
  return seconds(() => {
    for (let i = 0, key = 0; i < COUNT; i++) {
      while (key + 2 < keyTimes.length && times[i] >= keyTimes[key + 1]) key++;
      const share = ease((times[i] - keyTimes[key]) / (keyTimes[key + 1] - keyTimes[key]));
      for (let c = 0; c < 3; c++) {
        const from = keyValues[3 * key + c];
        out[3 * i + c] = from + (keyValues[3 * key + 3 + c] - from) * share;
      }
    }
  });
}

function eulerRotations(document) {
  const [angles, times] = [interpolant(document, "euler"), over(document)];
  const [euler, rotation, radians] = [new Euler(), new Quaternion(), Math.PI / 180];
  return seconds(() => {
    for (let i = 0; i < COUNT; i++) {
      const degrees = angles.evaluate(times[i]);
      euler.set(degrees[0] * radians, degrees[1] * radians, degrees[2] * radians);
      rotation.setFromEuler(euler).toArray(out, 4 * i);
    }
  });
}

/** Poses that look along the path. computeFrenetFrames() transports its normals, despite its name. */
function flight(document, isTransported) {
  const [curve, fovs] = [curveThrough(document, "position"), interpolant(document, "fov")];
  const [point, tangent, origin, up] = [new Vector3(), new Vector3(), new Vector3(), new Vector3(0, 1, 0)];
  const [matrix, rotation, times, shares] = [new Matrix4(), new Quaternion(), over(document), grid(0, 1)];
  return seconds(() => {
    const frames = isTransported ? curve.computeFrenetFrames(COUNT - 1) : null;
    for (let i = 0; i < COUNT; i++) {
      if (frames) {
        curve.getPointAt(shares[i], point);
        matrix.makeBasis(frames.normals[i], frames.binormals[i], frames.tangents[i]);
      } else {
        curve.getPoint(shares[i], point);
        matrix.lookAt(origin, curve.getTangent(shares[i], tangent), up);
      }
      point.toArray(out, 8 * i);
      rotation.setFromRotationMatrix(matrix).toArray(out, 8 * i + 3);
      out[8 * i + 7] = fovs.evaluate(times[i])[0];
    }
  });
}

function nurbsCurve() {
  const { degree, knots, points, weights } = load(folder, "nurbs").curve;
  return new NURBSCurve(
    degree,
    knots,
    points.map((point, i) => new Vector4(...point, weights[i])),
  );
}

const track = load(folder, "track");
const rotations = (document) =>
  values(interpolant(document, "value", QuaternionLinearInterpolant), over(document));
const jobs = {
  grid: () => values(interpolant(track), over(track)),
  shuffled: () => values(interpolant(track), shuffled(over(track))),
  slerp: () => rotations(load(folder, "slerp")),
  poses: () => poses(load(folder, "camera")),
  paced: () => points(curveThrough(load(folder, "paced")), "getPointAt"),
  nurbs: () => points(nurbsCurve(), "getPoint"),
  length: () => curveThrough(load(folder, "paced")).getLength(),
  eased: () => eased(load(folder, "eased")),
  smooth: () => points(curveThrough(load(folder, "smooth")), "getPointAt"),
  along: () => flight(load(folder, "along"), false),
  transported: () => flight(load(folder, "transported"), true),
  euler: () => eulerRotations(load(folder, "euler")),
};
// One job a process, so that no call site has seen another kind of curve.
console.log(JSON.stringify(jobs[process.argv[3]]()));
