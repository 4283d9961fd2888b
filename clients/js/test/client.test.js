import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { Server } from "../../../tests/support/server.mjs";
import { CameraPlayer, ConnectionError, Keyrail, KeyrailError } from "../dist/index.js";

const ramp = {
  interpolation: "linear",
  keys: [
    { time: 0, value: 0 },
    { time: 2, value: 4 },
  ],
};

/** @param {import("node:test").TestContext} t @param {string[]} flags */
async function connect(t, ...flags) {
  const server = await new Server(...flags).start();
  t.after(() => server.close());
  return { server, keyrail: new Keyrail(server.url) };
}

test("documents are stored, edited, listed and deleted", async (t) => {
  const { tracks } = (await connect(t)).keyrail;
  const first = await tracks.put("a", { ...ramp, tension: 0.5 });
  assert.equal(first.document.revision, 1);
  assert.equal(first.warnings[0].code, "no_effect");
  const made = await tracks.create(ramp);
  await tracks.addKeys(
    "a",
    [
      { time: 1, value: 3 },
      { time: 3, value: 0 },
    ],
    { ifMatch: first.etag },
  );
  await tracks.deleteKeys("a", { from: 2, to: 2 });
  assert.deepEqual(
    (await tracks.get("a")).document.keys?.map((key) => key.value),
    [0, 3, 0],
  );
  assert.deepEqual(
    (await tracks.revisions("a")).map((item) => item.revision),
    [3, 2, 1],
  );
  assert.deepEqual((await tracks.get("a", { revision: 1 })).document.keys, ramp.keys);

  await tracks.delete(made.document.id);
  const ids = [];
  for await (const item of tracks.list()) ids.push(item.id);
  assert.deepEqual(ids, ["a"]);
});

test("a deleted document or an earlier revision is restored, unless it was purged", async (t) => {
  const { tracks } = (await connect(t)).keyrail;
  const deleted = async () => {
    const ids = [];
    for await (const item of tracks.list({ deleted: true })) ids.push(item.id);
    return ids;
  };
  await tracks.put("a", { ...ramp, name: "first" });
  await tracks.put("a", { ...ramp, name: "second" });
  await tracks.delete("a");
  assert.deepEqual(await deleted(), ["a"]);
  const { deletion } = (await tracks.deletions("a").next()).value;
  await assert.rejects(tracks.restore("a", { deletion: deletion + 1 }), { status: 404 });
  const { document, etag } = await tracks.restore("a");
  assert.equal(document.name, "second");
  assert.equal((await tracks.restore("a", { revision: 1, ifMatch: etag })).document.name, "first");
  await assert.rejects(tracks.restore("a", { revision: 2, ifMatch: etag }), { status: 412 });
  await tracks.delete("a", { purge: true });
  assert.deepEqual(await deleted(), []);
  await assert.rejects(tracks.restore("a"), { status: 404 });
});

test("an import says what it replaced, and can be told to replace nothing", async (t) => {
  const { keyrail } = await connect(t);
  const load = (conditions) => keyrail.import("time,x\n0,1\n1,2\n", { prefix: "a" }, conditions);
  assert.deepEqual((await load({ ifNoneMatch: "*" })).replaced, []);
  await assert.rejects(load({ ifNoneMatch: "*" }), { status: 412 });
  const { etag } = await keyrail.tracks.get("a");
  assert.deepEqual((await load({ ifMatch: etag })).replaced, ["a"]);
  await assert.rejects(load({ ifMatch: etag }), { status: 412 });
});

test("the key routes can be limited to one channel", async (t) => {
  const { cameras } = (await connect(t)).keyrail;
  await cameras.put("a", { keys: [0, 1, 2].map((time) => ({ time, position: [time, 0, 0], fov: 40 })) });
  await cameras.deleteKeys("a", { from: 1, to: 1, channel: "fov" });
  await cameras.addKeys("a", [{ time: 1.5, fov: 20 }], { channel: "fov" });
  const times = async (channel) => (await cameras.keys("a", { channel })).keys.map(({ time }) => time);
  assert.deepEqual(await times("fov"), [0, 1.5, 2]);
  assert.deepEqual(await times("position"), [0, 1, 2]);
});

test("a client that is ahead of a new store fails once, and then works", async (t) => {
  const { keyrail } = await connect(t);
  await keyrail.tracks.put("a", ramp);
  keyrail.transport.reached("999");
  await assert.rejects(keyrail.tracks.get("a"), { code: "sequence_ahead" });
  assert.equal((await keyrail.tracks.get("a")).document.revision, 1);
});

test("an edit is previewed, stored, or applied to a draft", async (t) => {
  const { tracks, cameras } = (await connect(t)).keyrail;
  const steps = [{ op: "set", values: { name: "edited" } }];
  const { etag } = await tracks.put("a", ramp);
  assert.equal((await tracks.previewEdit("a", steps)).document.name, "edited");
  const edited = await tracks.edit("a", steps, { ifMatch: etag });
  assert.deepEqual([edited.revision, edited.etag], [2, (await tracks.get("a")).etag]);
  await assert.rejects(tracks.edit("a", steps, { ifMatch: etag }), { status: 412 });
  assert.equal((await tracks.editDraft(ramp, steps)).document.name, "edited");
  const orbit = await cameras.editDraft(undefined, [{ op: "orbit", center: [0, 0, 0], radius: 3 }]);
  assert.deepEqual((await cameras.sampleDraft(orbit.document, { at: [0] })).position, [[0, 0, 3]]);
});

test("samples come as JSON, as a table, from a draft and for many", async (t) => {
  const { keyrail } = await connect(t);
  await keyrail.tracks.put("a", ramp);
  assert.deepEqual((await keyrail.tracks.sample("a", { at: [0.5, 1e21] })).value, [1, 4]);
  assert.deepEqual((await keyrail.tracks.sampleDraft(ramp, { count: 3 })).value, [0, 2, 4]);
  const table = await keyrail.tracks.table("a", { count: 2, fields: ["value", "speed"] });
  assert.deepEqual(table, {
    columns: ["time", "value", "speed"],
    numbers: Float64Array.of(0, 0, 2, 2, 4, 2),
  });
  assert.deepEqual((await keyrail.sampleMany({ tracks: ["a"], at: [1] })).tracks.a.value, [2]);
  assert.equal((await keyrail.tracks.report("a")).length, 4);
  assert.equal((await keyrail.tracks.reportDraft(ramp)).end, 2);
  assert.ok(Math.abs((await keyrail.tracks.closest("a", { point: [3] })).time - 1.5) < 1e-6);
  assert.match(await (await keyrail.tracks.plot("a")).blob.text(), /<svg/);
});

test("a refusal carries the problem", async (t) => {
  const { tracks } = (await connect(t)).keyrail;
  await assert.rejects(tracks.put("a", { ...ramp, interpolation: "lineer" }), (error) => {
    assert.ok(error instanceof KeyrailError);
    assert.equal(error.problem.pointer, "/interpolation");
    assert.match(error.message, /linear.*\(at \/interpolation\)/);
    return true;
  });
  const { etag } = await tracks.put("a", ramp);
  await tracks.put("a", { ...ramp, name: "theirs" });
  await assert.rejects(tracks.put("a", ramp, { ifMatch: etag }), { status: 412 });
  await assert.rejects(tracks.put("a", ramp, { ifNoneMatch: "*" }), { status: 412 });
  await assert.rejects(tracks.get("a/samples"), KeyrailError);
  await assert.rejects(tracks.get(""), TypeError);
  await assert.rejects(tracks.addKeys("a", [{ time: 0, value: Number.NaN }]), RangeError);
  assert.equal((await tracks.get("a")).document.name, "theirs");
});

test("tokens are sent, also for events", async (t) => {
  const { server, keyrail } = await connect(t, "--token", "writer-secret", "--read-token", "reader-secret");
  await assert.rejects(keyrail.tracks.get("a"), { status: 401 });
  await assert.rejects(keyrail.watch().next(), { status: 401 });
  const reader = new Keyrail({ url: server.url, token: "reader-secret" });
  await assert.rejects(reader.tracks.put("a", ramp), { code: "read_only" });
  await new Keyrail({ url: server.url, token: "writer-secret" }).tracks.put("a", ramp);
  for await (const event of reader.watch({ after: "0" })) return assert.equal(event.change, "created");
});

test("a silent or missing server is a ConnectionError, and an abort is not", async () => {
  const silent = createServer(() => {}).listen(0, "127.0.0.1");
  await once(silent, "listening");
  const { tracks } = new Keyrail({ url: `http://127.0.0.1:${silent.address().port}`, timeout: 50 });
  await assert.rejects(tracks.get("a"), { name: "ConnectionError", message: /within 50 ms/ });
  await assert.rejects(tracks.get("a", {}, { signal: AbortSignal.abort() }), { name: "AbortError" });
  silent.closeAllConnections();
  await new Promise((resolve) => silent.close(resolve));
  await assert.rejects(tracks.get("a"), ConnectionError);
});

test("watch misses nothing across a restart, and reports a lost place", async (t) => {
  const { server, keyrail } = await connect(t);
  const stop = new AbortController();
  t.after(() => stop.abort());
  let onState;
  const connected = new Promise((resolve) => {
    onState = resolve;
  });
  const events = keyrail.watch({ prefix: "mine", signal: stop.signal, onState });
  const first = events.next();
  await connected;
  await keyrail.tracks.put("other", ramp);
  await keyrail.tracks.put("mine", ramp);
  assert.deepEqual((await first).value, {
    collection: "tracks",
    id: "mine",
    revision: 1,
    change: "created",
    eventId: "2",
  });

  await server.stop();
  await server.start();
  await keyrail.tracks.delete("mine");
  assert.equal((await events.next()).value.change, "deleted");
  const last = events.next();
  stop.abort();
  assert.equal((await last).done, true);
  for await (const event of keyrail.watch({ after: "999" })) return assert.equal(event.change, "reload");
});

test("reads name the latest write or event, so that any replica shows it", async (t) => {
  const { server, keyrail } = await connect(t);
  const watcher = new Keyrail(server.url);
  await keyrail.tracks.put("a", ramp);
  for await (const _ of watcher.watch({ after: "0" })) break;
  const { mock } = t.mock.method(globalThis, "fetch");
  for (const client of [keyrail, watcher]) await client.tracks.get("a");
  assert.deepEqual(
    mock.calls.map((call) => call.arguments[1].headers.get("Keyrail-Sequence")),
    ["1", "1"],
  );
});

test("files go out and in, and surfaces are meshed", async (t) => {
  const { keyrail } = await connect(t);
  await keyrail.tracks.put("a", ramp);
  const { blob, filename } = await keyrail.tracks.export("a", { format: "csv" });
  assert.equal(filename, "a.csv");
  assert.deepEqual((await keyrail.import(blob, { prefix: "b" })).tracks, ["b"]);
  assert.equal((await keyrail.tracks.reduced("b", { tolerance: 1e-3 })).document.keys.length, 2);
  assert.equal((await keyrail.tracks.keys("a", { from: 1 })).total, 1);

  await keyrail.surfaces.put("flat", {
    type: "bezier",
    patches: [
      [
        [
          [0, 0, 0],
          [0, 1, 0],
        ],
        [
          [1, 0, 0],
          [1, 1, 0],
        ],
      ],
    ],
  });
  assert.equal((await keyrail.surfaces.mesh("flat", { resolution: 2 })).vertices.length, 9);
  assert.equal((await keyrail.surfaces.topology("flat", { resolution: 2 })).boundary_edges, 8);
  assert.deepEqual((await keyrail.surfaces.sample("flat", { uv: [0.5, 1] })).position, [[0.5, 1, 0]]);
  assert.deepEqual((await keyrail.surfaces.report("flat")).seams, []);
  assert.match(await (await keyrail.surfaces.export("flat", { format: "obj" })).blob.text(), /^f /m);
});

test("every follow and watch shares one stream, which closes with the last of them", async (t) => {
  const { server, keyrail } = await connect(t);
  const { mock } = t.mock.method(globalThis, "fetch");
  const streams = () => mock.calls.filter((call) => call.arguments[0].includes("/v1/events"));
  const ids = ["a", "ab", "c", "d", "e", "f", "g", "h"];
  const followers = [];
  for (const id of ids) {
    await keyrail.tracks.put(id, ramp);
    followers.push(new Keyrail(server.url).tracks.follow(id));
    assert.equal((await followers.at(-1).next()).value.id, id);
  }
  const stop = new AbortController();
  const watched = keyrail.watch({ prefix: "d", signal: stop.signal });
  const change = watched.next();
  await followers.shift().return();

  for (const id of ids) await keyrail.tracks.put(id, ramp);
  for (const follower of followers) assert.equal((await follower.next()).value.revision, 2);
  assert.equal((await change).value.id, "d");
  assert.equal(streams().length, 1);
  const { signal } = streams()[0].arguments[1];
  for (const follower of followers) await follower.return();
  assert.equal(signal.aborted, false);
  stop.abort();
  assert.equal(signal.aborted, true);
});

test("a watch that falls far behind resumes on its own connection, and delays no other", async (t) => {
  const count = 10_500;
  const block = (n) =>
    `id: ${n}\ndata: {"collection":"tracks","id":"a","revision":${n},"change":"updated"}\n\n`;
  const resumed = [];
  const mock = createServer((request, reply) => {
    const after = Number(request.headers["last-event-id"] ?? 0);
    resumed.push(after);
    reply.write(Array.from({ length: count - after }, (_, i) => block(after + i + 1)).join(""));
  }).listen(0, "127.0.0.1");
  t.after(() => mock.close().closeAllConnections());
  await once(mock, "listening");
  const keyrail = new Keyrail(`http://127.0.0.1:${mock.address().port}`);
  const readFrom = async (first, events) => {
    let expected = first;
    for await (const { revision } of events) {
      assert.equal(revision, expected);
      if (expected++ === count) break;
    }
  };
  const slow = keyrail.watch();
  await Promise.all([slow.next(), readFrom(1, keyrail.watch())]);
  await readFrom(2, slow);
  assert.equal(resumed.length, 2);
});

test("follow waits for a camera, and gives it again after each change", async (t) => {
  const { cameras } = (await connect(t)).keyrail;
  const versions = cameras.follow("shot");
  const height = async (next) => new CameraPlayer((await next).value).at(0).position[1];
  for (const y of [1, 2]) {
    const next = versions.next();
    await cameras.put("shot2", { position: [0, 9, 5], target: [0, 0, 0] });
    await cameras.put("shot", { position: [0, y, 5], target: [0, 0, 0] });
    assert.equal(await height(next), y);
  }
  await versions.return();
});
