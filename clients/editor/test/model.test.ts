import assert from "node:assert/strict";
import { test } from "node:test";
import { channelsOf } from "../src/model/channels";
import { type Doc, keysOf, ROOT, rateOf } from "../src/model/document";
import { MARGIN_KEYS, trimmed } from "../src/model/drafts";
import { setKey } from "../src/model/edits";
import { keepingLap } from "../src/model/lap";
import { deleteKeys } from "../src/model/parts";
import { apply, clashes, diff, invert } from "../src/model/patch";
import { Picked, raiseKeys, withRate } from "../src/model/picks";
import { laidOut, splitAt, withShots } from "../src/model/shots";

const track: Doc = {
  fps: 10,
  keys: [
    { frame: 0, value: 0 },
    { frame: 10, value: 1 },
    { frame: 10, value: 5, cut: true },
    { frame: 30, value: 2 },
  ],
};
const [value] = channelsOf(track, "tracks");

const camera: Doc = {
  target: { keys: [{ time: 0, value: [0, 0, 0] }] },
  roll: 5,
  keys: [
    { time: 0, position: [1, 1, 1], fov: 40 },
    { time: 1, fov: 60 },
    { time: 2, position: [2, 2, 2], fov: 30 },
  ],
};
const channel = (name: string) => channelsOf(camera, "cameras").filter((each) => each.name === name)[0];

const picked = (document: Doc, picks: Record<string, string[]>) =>
  new Picked(
    document,
    "value" in picks ? "tracks" : "cameras",
    new Map(Object.entries(picks).map(([name, slots]) => [name, new Set(slots)])),
  );

test("a cut's pair moves through time together, in frames, and stops short of its neighbours", () => {
  const slots = new Set(["1 cut"]);
  const { document } = picked(raiseKeys(track, value, slots, 0, 1), { value: [...slots] }).slid(0.3);
  assert.deepEqual(document.keys?.slice(1, 3), [
    { frame: 13, value: 1 },
    { frame: 13, value: 6, cut: true },
  ]);
  assert.deepEqual(picked(track, { value: [...slots] }).room(0.1), [-0.9, 1.9]);
});

test("deleting from one channel leaves the others, and a first key replaces a constant", () => {
  const document = deleteKeys(camera, channel("fov"), new Set(["0", "1"]));
  assert.deepEqual(document.keys, [{ time: 0, position: [1, 1, 1] }, camera.keys?.[2]]);
  const keyed = setKey(camera, channel("roll"), 1, 5).document;
  assert.deepEqual([keyed.roll, keyed.keys?.[1]], [undefined, { time: 1, fov: 60, roll: 5 }]);
});

test("each kind of zoom replaces the default field of view, and a key's matrix is never lost", () => {
  const names = (document: Doc) => channelsOf(document, "cameras").map(({ name }) => name);
  for (const zoom of ["horizontal_fov", "ortho_height"]) {
    const lens = { position: [0, 0, 0], [zoom]: 5, shift: [0, 0.1], f_stop: 4 };
    assert.deepEqual(names(lens), ["position", zoom, "shift", "f_stop", "roll", "euler"]);
  }
  const matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 4, 5, 6, 1];
  const posed = { keys: [{ time: 0, matrix, fov: 40 }] };
  assert.deepEqual(names(posed).slice(0, 3), ["position", "rotation", "fov"]);
  assert.deepEqual(deleteKeys(posed, channel("fov"), new Set(["0"])).keys, [{ time: 0, matrix }]);
});

test("a patch makes its edit, and its inverse takes that back", () => {
  const edits: [Doc, Doc][] = [
    [track, picked(track, { value: ["1", "3"] }).slid(2).document],
    [track, withRate(track, 25)],
    [track, withRate(track, 0.5)],
    [camera, picked(camera, { fov: ["0"] }).changed((key) => ({ ...key, ease: "in-quad" }))],
    [track, deleteKeys(track, value, new Set(["1"]))],
    [track, deleteKeys(track, value, new Set(["1 cut"]))],
    [camera, setKey(camera, channel("target"), 4, [1, 2, 3]).document],
    [camera, setKey(camera, channel("roll"), 0.5, 5).document],
  ];
  for (const [before, after] of edits) {
    const patch = diff(before, after);
    assert.deepEqual(apply(before, patch), after);
    assert.deepEqual(apply(after, invert(patch)), before);
    assert.deepEqual(clashes(before, patch), []);
  }
});

test("patches collide only where they touch the same key or field", () => {
  const raise = (slot: string, amount: number): Doc => raiseKeys(track, value, new Set([slot]), 0, amount);
  const mine = diff(track, raise("1", 1));
  assert.deepEqual(clashes({ ...raise("1 cut", 2), name: "theirs" }, mine), []);
  assert.deepEqual(clashes(raise("1", 1), mine), []);
  assert.deepEqual(clashes(raise("1", 2), mine)[0].theirs, { frame: 10, value: 3 });
  assert.equal(clashes(deleteKeys(track, value, new Set(["1"])), mine).length, 1);
  assert.equal(clashes({ name: "theirs" }, diff({}, { name: "mine" })).length, 1);
});

test("a draft of a long nested channel has only the keys near the view", () => {
  const keys = Array.from({ length: 5000 }, (_, time) => ({ time, value: time }));
  const long = { ...camera, roll: { keys, closed: true } };
  const draft = trimmed(long, { from: 100, to: 110 }) ?? {};
  assert.deepEqual(draft.roll, { keys: keys.slice(100 - MARGIN_KEYS, 110 + MARGIN_KEYS) });
  assert.equal(keysOf(draft, ROOT), camera.keys);
  assert.equal(trimmed(long, { from: 0, to: 5000 }), undefined);
});

test("NTSC rates mean their fractions", () => {
  for (const fps of [29.97, "30000/1001"]) assert.equal(rateOf({ fps }), 30000 / 1001);
  assert.equal(rateOf({ fps: 30 }), 30);
});

test("a channel's key passes and joins other channels' keys, but never takes on their settings", () => {
  assert.deepEqual(picked(camera, { position: ["0"] }).room(0.5), [-Infinity, 1.5]);
  assert.deepEqual(
    picked(camera, { position: ["0"] })
      .slid(1)
      .document.keys?.slice(0, 2),
    [
      { time: 0, fov: 40 },
      { time: 1, position: [1, 1, 1], fov: 60 },
    ],
  );
  const eased = {
    keys: [
      { time: 0, fov: 40 },
      { time: 1, position: [0, 0, 0], ease: "in-quad" },
    ],
  };
  assert.deepEqual(picked(eased, { fov: ["0"] }).slid(1).document, {
    keys: [eased.keys[1]],
    fov: { interpolation: "monotone", keys: [{ time: 1, value: 40 }] },
  });
});

test("scaling flattens tangents, scales the period, and refuses to pass a key", () => {
  const loop = {
    closed: true,
    period: 3,
    keys: [
      { time: 0, value: 0, out: 4 },
      { time: 1, value: 1 },
    ],
  };
  assert.deepEqual(picked(loop, { value: ["0", "1"] }).scaled(0, 2)?.document, {
    closed: true,
    period: 6,
    keys: [
      { time: 0, value: 0, out: 2 },
      { time: 2, value: 1 },
    ],
  });
  assert.equal(picked(track, { value: ["0", "1"] }).scaled(0, 3), undefined);
});

test("a camera's channel keeps the value of its last key", () => {
  assert.deepEqual(deleteKeys(camera, channel("target"), new Set(["0"])), { ...camera, target: [0, 0, 0] });
});

test("blends are shortened to fit their shots, and overlap them", () => {
  const spanOf = () => ({ from: 1, to: 3 });
  const given = [
    { camera: "a", blend: 1 },
    { camera: "b", blend: 1.5 },
    { camera: "c", blend: 1 },
  ];
  const placed = laidOut(withShots({}, given, spanOf).shots as typeof given, spanOf);
  assert.deepEqual(
    placed.map(({ start, blend }) => [start, blend]),
    [
      [0, 0],
      [0.5, 1.5],
      [2, 0.5],
    ],
  );
});

test("a shot that its camera no longer reaches plays the whole camera", () => {
  const spanOf = () => ({ from: 1, to: 3 });
  assert.deepEqual(withShots({}, [{ camera: "a", from: 5 }], spanOf).shots, [{ camera: "a" }]);
});

test("splitting a shot keeps its blend and every time, and is refused within a blend or at an end", () => {
  const spanOf = () => ({ from: 1, to: 5 });
  const shots = [{ camera: "a" }, { camera: "b", blend: 1, ease: "in-quad" }];
  const split = (time: number) => splitAt(shots, laidOut(shots, spanOf), time);
  assert.deepEqual(split(5), [shots[0], { ...shots[1], to: 3 }, { camera: "b", from: 3 }]);
  for (const time of [0, 3, 3.5, 4, 7]) assert.equal(split(time), undefined, String(time));
});

test("the two ends of a seam change together, and keep their whole turns", () => {
  const keys = [0, 1, 2].map((time) => ({ time, position: [time % 2, 0, 0], roll: 180 * time }));
  const loop = { closed: true, keys };
  const roll = channelsOf(loop, "cameras")[1];
  const edited = keepingLap(loop, raiseKeys(loop, roll, new Set(["2"]), 0, 10), "cameras");
  assert.deepEqual(
    edited.keys?.map((key) => key.roll),
    [10, 180, 370],
  );
  const longer = picked(loop, { roll: ["2"] }).slid(1).document;
  assert.throws(() => keepingLap(loop, longer, "cameras"), /length of the loop/);
});

test("a loop with no seam keeps its period when one channel loses a key", () => {
  const loop = { ...camera, closed: true };
  assert.equal(keepingLap(loop, deleteKeys(loop, channel("fov"), new Set(["1"])), "cameras").period, 3);
  const slid = picked(loop, { position: ["0", "2"], fov: ["0", "1", "2"] }).slid(1).document;
  assert.equal(keepingLap(loop, slid, "cameras"), slid);
});
