// What three.js does with the benchmark's documents. The Fastify peer shares it.

import { readFileSync } from "node:fs";
import { CubicInterpolant } from "three";

export const load = (folder, name) => JSON.parse(readFileSync(`${folder}/${name}.json`, "utf8"));

/** An interpolant through one field of a document's keys, in doubles. */
export function interpolant(document, field = "value", Kind = CubicInterpolant) {
  const times = Float64Array.from(document.keys, (key) => key.time);
  const values = Float64Array.from(document.keys.flatMap((key) => key[field]));
  return new Kind(times, values, values.length / times.length);
}
