// What is open, which follows the address: #cameras/ID, #tracks/ID or #surfaces/ID.

import type { Change, Mesh } from "@keyrail/client";
import { authorised, keyrail, RELOAD, watchChanges } from "./connection";
import { type Address, Catalogue, COLLECTIONS, type Entry, pathOf } from "./model/catalogue";
import { type Doc, isNested } from "./model/document";
import { Feed } from "./model/feed";
import { Remote } from "./model/remote";
import { type Host, Session } from "./model/session";
import { spanOf, Workspace } from "./model/workspace";
import { redraw } from "./redraw";
import { askAboutConflict } from "./ui/dialogs";
import { toast, toastError } from "./ui/toast";

/** Leaves room for a suffix within the 128 characters of an id. */
export const LONGEST_STEM = 100;
const MOST_FACES_TO_SMOOTH = 5000;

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
  address: Address | undefined;
  /** There is none while a surface is open. */
  workspace: Workspace | undefined;
  /** Why there is nothing to show. */
  failure: Error | undefined;
  /** Becomes `address` once it has loaded, so that no panel pairs one document with the name of another. */
  #wanted: Address | undefined;
  #chosenSet = "";
  /** Sessions go on saving after another document is opened. */
  #sessions: Session[] = [];

  start(): void {
    addEventListener("hashchange", () => void this.#openFromUrl());
    addEventListener("beforeunload", (event) => {
      if (this.#sessions.some((session) => session.isDirty)) event.preventDefault();
    });
    // The page must open even if the server has no room for another subscriber.
    this.#notice(RELOAD);
    watchChanges((change) => this.#notice(change)).catch((error) => this.#fail(error));
  }

  /** The surface that is drawn, if it exists. */
  get set(): string | undefined {
    const id = this.address?.collection === "surfaces" ? this.address.id : this.#chosenSet;
    return this.catalogue.find({ collection: "surfaces", id })?.id;
  }

  chooseSet(id: string): void {
    this.#chosenSet = id;
    redraw();
  }

  open(address: Address | undefined): void {
    location.hash = address ? pathOf(address) : "";
  }

  /** Once a frame, before the panels draw. */
  update(): void {
    const { set } = this;
    const surface = this.catalogue.find({ collection: "surfaces", id: set ?? "" });
    this.mesh.want([set, surface?.modified], async () => surface && meshOf(surface));
    this.workspace?.update(set, surface?.modified);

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
    if (!isOpen) return;
    if (this.workspace)
      this.workspace.session.refresh(change.change === "updated" ? change.revision : undefined);
    else if (change.change !== "deleted") void this.#openFromUrl();
  }

  #fail(error: unknown): void {
    this.failure = error as Error;
    redraw();
  }

  async #openFromUrl(): Promise<void> {
    const address = addressInUrl();
    this.#wanted = address;
    this.workspace?.playhead.seek(this.workspace.playhead.time);
    try {
      const workspace = address && (await authorised(() => this.#load(address)));
      if (address !== this.#wanted) return;
      this.address = address;
      const meta = workspace?.document.meta;
      this.#chosenSet = isNested(meta) && typeof meta.set === "string" ? meta.set : "";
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
    const remote = new Remote(keyrail, collection, id);
    const session = new Session(remote, await remote.load(undefined), this.#host(remote));
    const workspace = new Workspace(session, await spanOf(session));
    this.#sessions = [...this.#sessions.filter((earlier) => earlier.isDirty), session];
    // A change that came while it loaded had no session to go to.
    session.refresh();
    return workspace;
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
