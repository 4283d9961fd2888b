// The documents that a camera is computed from: the tracks that it follows, and the cameras of its shots.

import { KeyrailError } from "@keyrail/client";
import type { Address } from "./catalogue";
import { type Doc, ownerIn } from "./document";
import { shotsOf } from "./shots";

const FOLLOWERS = ["position", "target"];
const TRACK_MEMBERS = ["follow", "turn_with"];

/** The camera with each id that it refers to put through `replace`. */
export function withReferences(camera: Doc, replace: (address: Address) => string): Doc {
  const result = { ...camera };
  for (const channel of FOLLOWERS) {
    for (const member of TRACK_MEMBERS) {
      const id = ownerIn(camera, channel)[member];
      if (typeof id !== "string") continue;
      result[channel] = { ...ownerIn(result, channel), [member]: replace({ collection: "tracks", id }) };
    }
  }
  const shots = shotsOf(camera).map((shot) => ({
    ...shot,
    camera: replace({ collection: "cameras", id: shot.camera }),
  }));
  return camera.shots ? { ...result, shots } : result;
}

/** Each is listed once. */
export function referencesIn(camera: Doc): Address[] {
  const found = new Map<string, Address>();
  withReferences(camera, (address) => {
    found.set(`${address.collection}/${address.id}`, address);
    return address.id;
  });
  return [...found.values()];
}

/** The cameras that stopped a change by referring to the document. */
export function dependantsIn(error: unknown): Address[] {
  return error instanceof KeyrailError
    ? ((error.problem as { dependants?: Address[] }).dependants ?? [])
    : [];
}

/** The document that a camera was refused for lacking. A deleted camera cannot be read, so only the text tells. */
export function missingIn(error: unknown): Address | undefined {
  if (!(error instanceof KeyrailError) || error.code !== "unknown_reference") return undefined;
  const [, kind, id] = /the (track|camera) '([^']+)'/.exec(error.problem.detail) ?? [];
  return id ? { collection: kind === "track" ? "tracks" : "cameras", id } : undefined;
}
