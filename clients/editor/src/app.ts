// What is open, which follows the address: #cameras/ID, #tracks/ID or #surfaces/ID.

import type { Change, Mesh } from "@keyrail/client";
import { Backdrops } from "./backdrop/shown";
import { authorised, keyrail, link, RELOAD, watchChanges } from "./connection";
import { type Address, Catalogue, COLLECTIONS, type Entry, pathOf } from "./model/catalogue";
import { assigned, type Doc, isNested } from "./model/document";
import { Feed } from "./model/feed";
import { Remote } from "./model/remote";
import { type Host, Session } from "./model/session";
import { spanOf, Workspace } from "./model/workspace";
import { redraw } from "./redraw";
import type { World } from "./scene/world";
import { askAboutConflict } from "./ui/dialogs";
import { toast, toastError } from "./ui/toast";

/** Leaves room for a suffix within the 128 characters of an id. */
export const LONGEST_STEM = 100;
const MOST_FACES_TO_SMOOTH = 5000;
const MOST_WORKSPACES_KEPT = 20;

/** The members of a document's `meta` that say what it is shown among: a surface's id, and a backdrop's file name. */
export interface Scenery {
  set?: string;
  backdrop?: string;
}

function sceneryIn(document: Doc | undefined): Scenery {
  const { set, backdrop } = isNested(document?.meta) ? document.meta : ({} as Doc);
  const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  return assigned({}, { set: text(set), backdrop: text(backdrop) });
}

function addressInUrl(): Address | undefined {
  const [name, id] = location.hash.slice(1).split("/");
  const collection = COLLECTIONS.find((known) => known === name);
  return collection && id ? { collection, id } : undefined;
}

/** A subdivision surface is smoothed as far as is quick to draw. */
async function meshOf({ id, type, scheme = "none" }: Entry): Promise<Mesh & { isFaceted: boolean }> {
  const mesh = await keyrail.surfaces.mesh(id);
  const isSmoothed = scheme !== "none" && mesh.faces.length <= MOST_FACES_TO_SMOOTH;
  if (isSmoothed) return { ...(await keyrail.surfaces.mesh(id, { levels: 2 })), isFaceted: false };
  return { ...mesh, isFaceted: type === "mesh" && scheme === "none" };
}

export class App {
  readonly catalogue = new Catalogue();
  readonly mesh = new Feed<Mesh & { isFaceted: boolean }>();
  readonly backdrops = new Backdrops();
  /** There is none without WebGL. */
  world: World | undefined;
  address: Address | undefined;
  /** There is none while a surface is open. */
  workspace: Workspace | undefined;
  /** Why there is nothing to show. */
  failure: Error | undefined;
  /** Becomes `address` once it has loaded, so that no panel pairs one document with the name of another. */
  #wanted: Address | undefined;
  /** The latest attempt to open what the address names. */
  #opening: Promise<void> | undefined;
  /** A choice of scenery that could not be stored, as with a token that only reads. It lasts while the page does. */
  readonly #unstoredScenery = new WeakMap<Workspace, Scenery>();
  /** By path, the latest last. They go on saving, and keep their undo history, while another document is open. */
  readonly #recent = new Map<string, Workspace>();

  start(): void {
    addEventListener("hashchange", () => this.#openFromUrl());
    addEventListener("beforeunload", (event) => {
      if ([...this.#recent.values()].some(({ session }) => session.isDirty)) event.preventDefault();
    });
    // The page must open even if the server has no room for another subscriber.
    this.#notice(RELOAD);
    watchChanges((change) => this.#notice(change)).catch((error) => this.#fail(error));
  }

  /** The surface that is drawn, if it exists. */
  get set(): string | undefined {
    const id = this.address?.collection === "surfaces" ? this.address.id : (this.#scenery.set ?? "");
    return this.catalogue.find({ collection: "surfaces", id })?.id;
  }

  chooseSet(id: string): void {
    void this.chooseScenery({ set: id || undefined });
  }

  /** Stores the choice in the open document, with any other `fields`, as one step to undo. */
  async chooseScenery(choice: Scenery, fields: Doc = {}): Promise<void> {
    const { workspace } = this;
    if (!workspace) return;
    const wanted = assigned(this.#scenery, { ...choice });
    this.#unstoredScenery.delete(workspace);
    workspace.edit((start) => {
      const meta = assigned(isNested(start.meta) ? start.meta : {}, { ...choice });
      return {
        document: assigned(start, { ...fields, meta: Object.keys(meta).length > 0 ? meta : undefined }),
      };
    });
    await workspace.session.settled();
    if (link.isReadOnly) this.#unstoredScenery.set(workspace, wanted);
    redraw();
  }

  /** To spread into a new document, so that it has the open one's set and backdrop. */
  get sceneryMeta(): { meta?: Scenery } {
    const meta = assigned(this.#scenery, { set: this.set });
    return Object.keys(meta).length > 0 ? { meta } : {};
  }

  get #scenery(): Scenery {
    return (
      (this.workspace && this.#unstoredScenery.get(this.workspace)) ?? sceneryIn(this.workspace?.document)
    );
  }

  open(address: Address | undefined): void {
    location.hash = address ? pathOf(address) : "";
  }

  /** Settles once the document is open, and throws if it cannot be. */
  async openAndWait(address: Address): Promise<void> {
    // This changes the address without the event that would open it a second time.
    if (location.hash !== `#${pathOf(address)}`) history.pushState(null, "", `#${pathOf(address)}`);
    this.#openFromUrl();
    // An event can start a newer attempt, which then is the one that counts.
    for (let awaited: unknown; awaited !== this.#opening; await awaited) awaited = this.#opening;
    await this.workspace?.session.settled();
    if (this.failure) throw this.failure;
  }

  /** Drops the undo history of a document that is gone. */
  forget(address: Address): void {
    this.#recent.delete(pathOf(address));
  }

  /** Once a frame, before the panels draw. */
  update(): void {
    const { set } = this;
    const surface = this.catalogue.find({ collection: "surfaces", id: set ?? "" });
    this.mesh.want([set, surface?.modified], async () => surface && meshOf(surface));
    this.workspace?.update(set, surface?.modified);
    this.backdrops.want(this.#scenery.backdrop);
    const { shown } = this.backdrops;
    const time = this.workspace?.actionTime(this.workspace.playhead.time) ?? 0;
    this.world?.showBackdrop(shown?.backdrop, shown?.entry.placement, time);

    const entries = this.catalogue.entries ?? [];
    if (addressInUrl() || !this.catalogue.feed.isCurrent) return;
    const [first] = COLLECTIONS.flatMap(
      (name) => entries.find(({ collection }) => collection === name) ?? [],
    );
    if (first) location.replace(`#${pathOf(first)}`);
  }

  #notice(change: Change): void {
    this.catalogue.notice(change);
    const isOpen = change.change === "reload" || (this.address && pathOf(change) === pathOf(this.address));
    // Another document may take the id, and undo must not reach into that.
    if (!isOpen && change.change === "deleted") this.forget(change);
    if (!isOpen) return;
    if (this.workspace)
      this.workspace.session.refresh(change.change === "updated" ? change.revision : undefined);
    else if (change.change !== "deleted") this.#openFromUrl();
  }

  #fail(error: unknown): void {
    this.failure = error as Error;
    redraw();
  }

  #openFromUrl(): void {
    this.#opening = this.#open(addressInUrl());
  }

  async #open(address: Address | undefined): Promise<void> {
    this.#wanted = address;
    this.workspace?.playhead.seek(this.workspace.playhead.time);
    try {
      const workspace = address && (await authorised(() => this.#load(address)));
      if (address !== this.#wanted) return;
      this.address = address;
      this.workspace = workspace;
      this.failure = undefined;
      redraw();
    } catch (error) {
      if (address !== this.#wanted) return;
      this.address = address;
      this.workspace = undefined;
      this.#fail(error);
    }
  }

  async #load({ collection, id }: Address): Promise<Workspace | undefined> {
    if (collection === "surfaces") return undefined;
    const path = pathOf({ collection, id });
    const kept = this.#recent.get(path);
    const workspace =
      kept && !kept.session.isDeleted ? kept : await this.#fetch(new Remote(keyrail, collection, id));
    this.#recent.delete(path);
    this.#recent.set(path, workspace);
    for (const [old, { session }] of [...this.#recent].slice(0, -MOST_WORKSPACES_KEPT)) {
      if (!session.isDirty) this.#recent.delete(old);
    }
    // Changes that came while it was closed or loading had no session to go to.
    workspace.session.refresh();
    return workspace;
  }

  async #fetch(remote: Remote): Promise<Workspace> {
    const session = new Session(remote, await remote.load(undefined), this.#host(remote));
    return new Workspace(session, await spanOf(session));
  }

  #host({ api, collection, id }: Remote): Host {
    const saveCopy = async (document: Doc): Promise<void> => {
      const copy = this.catalogue.freeId(collection, `${id.slice(0, LONGEST_STEM)}-mine`);
      await api.create({ ...document, id: copy });
      toast(`Your version is saved as ${copy}.`);
    };
    return { changed: redraw, authorised, resolve: askAboutConflict, saveCopy, failed: toastError };
  }
}
