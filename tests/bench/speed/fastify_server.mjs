// The server that one would write instead: Fastify, with three.js doing the maths. It prints its port.

import Fastify from "fastify";
import { interpolant, load } from "./three_peer.mjs";

const document = load(process.argv[2], "track");
const tracks = new Map(Array.from({ length: 100 }, (_, i) => [`t${i}`, interpolant(document)]));

function sample(id, query) {
  const curve = tracks.get(id);
  const [from, to, count] = [Number(query.from), Number(query.to), Number(query.count)];
  const time = query.at ? query.at.split(",").map(Number) : [];
  for (let i = 0; i < count; i++) time.push(from + ((to - from) * i) / (count - 1));
  const value = time.map((t) => {
    const v = curve.evaluate(t);
    return [v[0], v[1], v[2]];
  });
  return { id, revision: 1, time, value };
}

const app = Fastify();
app.get("/v1/tracks/:id/samples", async (request) => sample(request.params.id, request.query));
app.get("/v1/samples", async ({ query }) => {
  const reply = { tracks: {}, cameras: {} };
  for (const id of query.tracks.split(",")) reply.tracks[id] = sample(id, query);
  return reply;
});
await app.listen({ host: "127.0.0.1", port: 0 });
console.log(app.server.address().port);
