import assert from "node:assert/strict";
import { test } from "node:test";
import { channelsOf } from "../src/model/channels";
import { type Doc, keysOf, ROOT, rateOf } from "../src/model/document";
import { MARGIN_KEYS, trimmed } from "../src/model/drafts";
import { addKey, deleteKeys, moveKeys, roomToMove } from "../src/model/edits";
import { apply, clashes, diff, invert } from "../src/model/patch";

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

test("a cut's pair moves through time together, in frames, and stops short of its neighbours", () => {
  const slots = new Set(["1 cut"]);
  const { document } = moveKeys(track, value, slots, { seconds: 0.3, component: 0, amount: 1 });
  assert.deepEqual(document.keys?.slice(1, 3), [
    { frame: 13, value: 1 },
    { frame: 13, value: 6, cut: true },
  ]);
  assert.deepEqual(roomToMove(track, ROOT, slots, 0.1), [-0.9, 1.9]);
});

test("deleting from one channel leaves the others, and a first key replaces a constant", () => {
  const { document } = deleteKeys(camera, channel("fov"), new Set(["0", "1"]));
  assert.deepEqual(document.keys, [{ time: 0, position: [1, 1, 1] }, camera.keys?.[2]]);
  const keyed = addKey(camera, channel("roll"), 1, 5).document;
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
  assert.deepEqual(deleteKeys(posed, channel("fov"), new Set(["0"])).document.keys, [{ time: 0, matrix }]);
});

test("a patch makes its edit, and its inverse takes that back", () => {
  const edits: [Doc, Doc][] = [
    [track, moveKeys(track, value, new Set(["1", "3"]), { seconds: 2, component: 0, amount: 1 }).document],
    [track, deleteKeys(track, value, new Set(["1"])).document],
    [track, deleteKeys(track, value, new Set(["1 cut"])).document],
    [camera, addKey(camera, channel("target"), 4, [1, 2, 3]).document],
    [camera, addKey(camera, channel("roll"), 0.5, 5).document],
  ];
  for (const [before, after] of edits) {
    const patch = diff(before, after);
    assert.deepEqual(apply(before, patch), after);
    assert.deepEqual(apply(after, invert(patch)), before);
    assert.deepEqual(clashes(before, patch), []);
  }
});

test("patches collide only where they touch the same key or field", () => {
  const raise = (slot: string, amount: number): Doc =>
    moveKeys(track, value, new Set([slot]), { seconds: 0, component: 0, amount }).document;
  const mine = diff(track, raise("1", 1));
  assert.deepEqual(clashes({ ...raise("1 cut", 2), name: "theirs" }, mine), []);
  assert.deepEqual(clashes(raise("1", 1), mine), []);
  assert.deepEqual(clashes(raise("1", 2), mine)[0].theirs, { frame: 10, value: 3 });
  assert.equal(clashes(deleteKeys(track, value, new Set(["1"])).document, mine).length, 1);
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
