// Copying, renaming, deleting and restoring documents, of which some may refer to others.

import { KeyrailError } from "@keyrail/client";
import { authorised, keyrail } from "../connection";
import { type Address, COLLECTIONS, pathOf } from "../model/catalogue";
import { assigned, type Doc, isNested } from "../model/document";
import { isSame } from "../model/patch";
import { hasStatus, Remote, withoutIdentity } from "../model/remote";

/** The routes that are used here are the same for every collection. */
export const apiOf = ({ collection, id }: Address): Remote["api"] =>
  new Remote(keyrail, collection as "tracks", id).api;

/** Those that stopped a delete by referring to the document. */
export function dependantsIn(error: unknown): Address[] {
  return error instanceof KeyrailError
    ? ((error.problem as { dependants?: Address[] }).dependants ?? [])
    : [];
}

export interface Outcome {
  done: Address[];
  refused: { address: Address; error: unknown }[];
}

/** Does something to each, and goes round again while that helps, since one may have to wait for another. */
async function inWorkingOrder(
  addresses: Address[],
  act: (address: Address) => Promise<unknown>,
): Promise<Outcome> {
  const outcome: Outcome = { done: [], refused: [] };
  for (let waiting = addresses; ; ) {
    outcome.refused = [];
    for (const address of waiting) {
      try {
        await authorised(() => act(address));
        outcome.done.push(address);
      } catch (error) {
        if (![404, 409, 412, 422].some((status) => hasStatus(error, status))) throw error;
        outcome.refused.push({ address, error });
      }
    }
    if (outcome.refused.length === waiting.length) return outcome;
    waiting = outcome.refused.map(({ address }) => address);
  }
}

const camerasFirst = (addresses: Address[]): Address[] =>
  COLLECTIONS.flatMap((name) => addresses.filter(({ collection }) => collection === name));

/** What a document outside the list refers to is kept. `etags`, by path, guard against deleting an unseen change. */
export function removeAll(
  addresses: Address[],
  etags: Record<string, string | undefined> = {},
): Promise<Outcome> {
  return inWorkingOrder(camerasFirst(addresses), (address) =>
    apiOf(address).delete(address.id, { ifMatch: etags[pathOf(address)] }),
  );
}

export function restoreAll(addresses: Address[]): Promise<Outcome> {
  return inWorkingOrder(camerasFirst(addresses).reverse(), (address) => apiOf(address).restore(address.id));
}

/** Gives the ETag of the original that was copied. An empty name is none. */
export async function copy(from: Address, id: string, name: string): Promise<string> {
  const { document, etag } = await authorised(() => apiOf(from).get(from.id));
  await authorised(() =>
    apiOf(from).create(assigned(withoutIdentity(document), { id, name: name || undefined })),
  );
  return etag;
}

/** Stores a change to a document, unless it changes nothing, and tells whether it did. */
export function rewrite(address: Address, change: (document: Doc) => Doc): Promise<boolean> {
  return authorised(async () => {
    const { document, etag } = await apiOf(address).get(address.id);
    const changed = change(document);
    if (isSame(changed, document)) return false;
    await apiOf(address).put(address.id, changed, { ifMatch: etag });
    return true;
  });
}

/** The members that hold the id of a document of each collection. */
const REFERENCES = { tracks: ["follow", "turn_with"], cameras: ["camera"], surfaces: [] as string[] };

function pointedAt(value: unknown, old: Address, id: string): unknown {
  if (Array.isArray(value)) return value.map((item) => pointedAt(item, old, id));
  if (!isNested(value)) return value;
  const members = Object.entries(value).map(([name, member]) => {
    if (name === "meta" || name === "keys") return [name, member];
    const isReference = member === old.id && REFERENCES[old.collection].includes(name);
    return [name, isReference ? id : pointedAt(member, old, id)];
  });
  return Object.fromEntries(members);
}

/** The server does not know that `meta.set` names a surface, so each camera is asked. */
async function moveSet(old: string, id: string): Promise<void> {
  for await (const camera of keyrail.cameras.list()) {
    const { meta } = (await keyrail.cameras.get(camera.id, { keys: false })).document as Doc;
    if (!isNested(meta) || meta.set !== old) continue;
    await rewrite({ collection: "cameras", id: camera.id }, (document) => ({
      ...document,
      meta: { ...(document.meta as Doc), set: id },
    }));
  }
}

/**
 * Points whatever refers to a document at its copy `id`, and deletes it. `etag` is that of the version that was copied.
 * Both exist until the last step, so a failure loses nothing.
 */
export async function replaceByCopy(old: Address, id: string, etag: string): Promise<void> {
  if (old.collection === "surfaces") await moveSet(old.id, id);
  for (;;) {
    try {
      return await authorised(() => apiOf(old).delete(old.id, { ifMatch: etag }));
    } catch (error) {
      let hasHelped = false;
      for (const dependant of dependantsIn(error)) {
        if (await rewrite(dependant, (document) => pointedAt(document, old, id) as Doc)) hasHelped = true;
      }
      if (!hasHelped) throw error;
    }
  }
}
