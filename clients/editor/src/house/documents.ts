// Copying, renaming and deleting documents, of which some may refer to others.

import { authorised, keyrail } from "../connection";
import { type Address, COLLECTIONS, pathOf } from "../model/catalogue";
import { assigned, type Doc, isNested } from "../model/document";
import { isSame } from "../model/patch";
import { dependantsIn, withReferences } from "../model/references";
import { hasStatus, Remote, withoutIdentity } from "../model/remote";

/** The routes that are used here are the same for every collection. */
export const apiOf = ({ collection, id }: Address): Remote["api"] =>
  new Remote(keyrail, collection as "tracks", id).api;

export interface Outcome {
  done: Address[];
  refused: { address: Address; error: unknown }[];
}

const camerasFirst = (addresses: Address[]): Address[] =>
  COLLECTIONS.flatMap((name) => addresses.filter(({ collection }) => collection === name));

/**
 * Goes round again while that helps, since a camera must wait for the sequences that play it. What a document outside
 * the list refers to is kept. `etags`, by path, guard against deleting an unseen change.
 */
export async function removeAll(
  addresses: Address[],
  etags: Record<string, string | undefined> = {},
): Promise<Outcome> {
  const outcome: Outcome = { done: [], refused: [] };
  for (let waiting = camerasFirst(addresses); ; ) {
    outcome.refused = [];
    for (const address of waiting) {
      try {
        await authorised(() => apiOf(address).delete(address.id, { ifMatch: etags[pathOf(address)] }));
        outcome.done.push(address);
      } catch (error) {
        if (![404, 409, 412].some((status) => hasStatus(error, status))) throw error;
        outcome.refused.push({ address, error });
      }
    }
    if (outcome.refused.length === waiting.length) return outcome;
    waiting = outcome.refused.map(({ address }) => address);
  }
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

/** The server does not know that `meta.set` names a surface, so each document is asked. */
async function moveSet(old: string, set: string): Promise<void> {
  for (const collection of ["cameras", "tracks"] as const) {
    for await (const { id } of keyrail[collection].list()) {
      const { meta } = (await apiOf({ collection, id }).get(id, { keys: false })).document;
      if (!isNested(meta) || meta.set !== old) continue;
      await rewrite({ collection, id }, (document) => ({
        ...document,
        meta: { ...(document.meta as Doc), set },
      }));
    }
  }
}

/**
 * Points whatever refers to a document at its copy `id`, and deletes it. `etag` is that of the version that was copied.
 * Both exist until the last step, so a failure loses nothing.
 */
export async function replaceByCopy(old: Address, id: string, etag: string): Promise<void> {
  if (old.collection === "surfaces") await moveSet(old.id, id);
  const repointed = (camera: Doc): Doc =>
    withReferences(camera, (used) => (pathOf(used) === pathOf(old) ? id : used.id));
  for (;;) {
    try {
      return await authorised(() => apiOf(old).delete(old.id, { ifMatch: etag }));
    } catch (error) {
      let hasHelped = false;
      for (const dependant of dependantsIn(error)) {
        if (await rewrite(dependant, repointed)) hasHelped = true;
      }
      if (!hasHelped) throw error;
    }
  }
}
