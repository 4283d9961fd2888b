// Samples of the open document as it is shown: stored, in the middle of an edit, or on trial.

import type { Query } from "@keyrail/client";
import { type Doc, keysOf, ROOT } from "./document";
import { asFragment, ghostOf, MANY_KEYS, ownersOf, type Range, steady, trimmed } from "./drafts";
import { withoutChannel } from "./parts";
import type { Samples } from "./remote";
import type { Session } from "./session";
import type { Trial } from "./trial";

export abstract class Sampler {
  /** The times that the graph shows. */
  abstract view: Range;
  /** The scheme that is drawn beside the document's own, or "". */
  ghost = "";
  trial: Trial | undefined;

  constructor(readonly session: Session) {}

  get document(): Doc {
    return this.tried ?? this.session.document;
  }

  /** The trial's result, once there is one. */
  get tried(): Doc | undefined {
    return this.trial?.outcome.value?.document;
  }

  /** Whether only what is in the graph's view is drawn. */
  get isLong(): boolean {
    const isLong = (owner: string): boolean => keysOf(this.document, owner).length > MANY_KEYS;
    return this.holds !== "whole" || ownersOf(this.document).some(isLong);
  }

  protected get holds(): Session["stored"]["holds"] {
    return this.tried ? "whole" : this.session.stored.holds;
  }

  /** Changes whenever samples would. */
  get source(): unknown {
    return this.#usesDraft ? this.document : this.session.tag;
  }

  /** Changes whenever the ghost would. */
  get ghostSource(): unknown[] {
    return [this.tried ? this.trial : this.document, this.ghost, this.session.tag];
  }

  get #usesDraft(): boolean {
    return this.session.isDirty || this.session.isDeleted || this.tried !== undefined;
  }

  /** What to send in place of the stored document. Undefined if that would take too many keys. */
  draft(): Doc | undefined {
    if (this.tried) return this.tried;
    if (this.holds === "thinned") return undefined;
    return trimmed(this.holds === "window" ? asFragment(this.document, ROOT) : this.document, this.view);
  }

  async sample(query: Query): Promise<Samples> {
    const draft = this.#usesDraft ? this.draft() : undefined;
    return draft ? this.session.remote.api.sampleDraft(draft, query) : this.sampleStored(query);
  }

  /** The same near a time that may be out of view, where a long document's draft has no keys. */
  sampleNear(time: number, query: Query): Promise<Samples> {
    const isBeyondDraft = this.isLong && !this.tried && (time < this.view.from || time > this.view.to);
    return isBeyondDraft ? this.sampleStored(query) : this.sample(query);
  }

  /** The same for values that become keys. Shake and roll are added to the keys' motion, so they are left out. */
  sampleSteady(time: number, query: Query): Promise<Samples> {
    const { document } = this;
    const isTurn = [query.fields].flat().some((field) => field === "rotation" || field === "euler");
    const isRolled =
      isTurn && (document.roll !== undefined || keysOf(document, ROOT).some((key) => "roll" in key));
    if (!document.shake && !isRolled) return this.sampleNear(time, query);
    const draft = steady(this.draft() ?? document);
    return this.session.remote.api.sampleDraft(isRolled ? withoutChannel(draft, "roll") : draft, query);
  }

  /** What is drawn for comparison: the original during a trial, or else the same keys under the ghost's scheme. */
  async sampleGhost(query: Query): Promise<Samples | undefined> {
    if (this.tried) return this.trial?.tool.role === "changes" ? this.sampleStored(query) : undefined;
    const draft = this.ghost ? this.draft() : undefined;
    return draft && this.session.remote.api.sampleDraft(ghostOf(draft, this.ghost), query);
  }

  sampleStored(query: Query): Promise<Samples> {
    const { remote, stored } = this.session;
    return remote.api.sample(remote.id, { ...query, revision: stored.revision });
  }
}
