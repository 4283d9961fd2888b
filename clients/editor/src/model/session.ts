// One open document: its stored version, the edits that are being saved, and the undo history.

import { ConnectionError, KeyrailError, type Warning } from "@keyrail/client";
import { isDependent } from "./channels";
import type { Doc } from "./document";
import type { Range } from "./drafts";
import { apply, type Clash, clashes, diff, invert, type Patch, valueIn } from "./patch";
import { hasStatus, type Remote, type Version } from "./remote";

export type Resolution = "mine" | "theirs" | "copy";

/** What a session needs of the page. */
export interface Host {
  changed(): void;
  /** Runs a request, again if the user supplies a token that it lacked. */
  authorised<T>(request: () => Promise<T>): Promise<T>;
  resolve(found: Clash[], revision: number): Promise<Resolution>;
  saveCopy(document: Doc): Promise<void>;
  failed(error: unknown): void;
}

const RETRY_MILLISECONDS = 2000;

const isTransient = (error: unknown): boolean =>
  error instanceof ConnectionError ||
  (error instanceof KeyrailError && (error.status >= 502 || error.status === 429));

export class Session {
  /** The stored version with every unsaved edit made. */
  document: Doc;
  /** The last write's warnings, such as settings that have no effect. */
  warnings: Warning[] = [];
  isDeleted = false;
  isOffline = false;
  readonly #undo: Patch[] = [];
  readonly #redo: Patch[] = [];
  readonly #unsaved: Patch[] = [];
  #gesture: { start: Doc; patch: Patch } | undefined;
  #range: Range | undefined;
  /** Counts the changes to the documents that this one is computed from. */
  #outsideChanges = 0;
  /** Loads and saves take turns, so that each starts from what the last one left. */
  #queue: Promise<void> = Promise.resolve();

  constructor(
    readonly remote: Remote,
    public stored: Version,
    private readonly host: Host,
  ) {
    this.document = stored.document;
  }

  get isDirty(): boolean {
    return this.isSaving || (this.#gesture?.patch.length ?? 0) > 0;
  }

  get isSaving(): boolean {
    return this.#unsaved.length > 0;
  }

  /** Changes whenever samples of the stored version would. */
  get tag(): string {
    return `${this.stored.etag} ${this.#outsideChanges}`;
  }

  can(step: "undo" | "redo"): boolean {
    return !this.#gesture && (step === "undo" ? this.#undo : this.#redo).length > 0;
  }

  /** Settles once all that was asked so far is done. */
  settled(): Promise<void> {
    return this.#queue;
  }

  /** Shows an edit without saving it. Each call replaces the last, and is given the same document to start from. */
  preview(edit: (start: Doc) => Doc): void {
    const start = this.#gesture?.start ?? this.document;
    this.#gesture = { start, patch: diff(start, edit(start)) };
    this.#rebuild();
  }

  cancel(): void {
    this.#gesture = undefined;
    this.#rebuild();
  }

  /** Saves the previewed edit, as one step to undo. */
  commit(): void {
    const patch = this.#gesture?.patch ?? [];
    this.#gesture = undefined;
    if (patch.length === 0) return;
    this.#redo.length = 0;
    this.#submit(patch, this.#undo);
  }

  /** Undoing is an edit like any other, so it leaves alone what others have changed since. */
  step(step: "undo" | "redo"): Patch {
    if (!this.can(step)) return [];
    const [from, to] = step === "undo" ? [this.#undo, this.#redo] : [this.#redo, this.#undo];
    const patch = invert(from.pop() ?? []);
    this.#submit(patch, to);
    return patch;
  }

  /** Catches up with the server, unless this revision is already known. */
  refresh(revision = Infinity): void {
    this.#enqueue(async () => {
      if (isDependent(this.stored.document)) this.#outsideChanges++;
      if (this.isDeleted || revision > this.stored.revision) await this.#reload();
    });
  }

  /** Says which keys of a long document are wanted. */
  show(range: Range): void {
    this.#range = range;
    if (this.stored.holds === "whole") return;
    this.#enqueue(async () => {
      if (range !== this.#range || this.isDeleted || this.stored.holds === "whole") return;
      this.stored = await this.remote.window(this.stored, range);
    });
  }

  /** Loads every key of a long document, for an edit that needs them all. */
  holdWhole(): Promise<void> {
    this.#enqueue(async () => {
      this.stored = await this.remote.whole(this.stored);
    });
    return this.#queue;
  }

  #rebuild(): void {
    const patches = [...this.#unsaved, this.#gesture?.patch ?? []];
    this.document = patches.reduce((document, patch) => apply(document, patch), this.stored.document);
    this.host.changed();
  }

  #enqueue(task: () => Promise<void>): void {
    this.#queue = this.#queue
      .then(() => this.#persist(task))
      .catch((error) => this.host.failed(error))
      .finally(() => this.#rebuild());
  }

  /** Retries until the server is back. Repeating is safe, since every write is conditional. */
  async #persist(task: () => Promise<void>): Promise<void> {
    do {
      try {
        this.isOffline = false;
        await this.host.authorised(task);
      } catch (error) {
        if (!isTransient(error)) throw error;
        this.isOffline = true;
        this.host.changed();
        await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
      }
    } while (this.isOffline);
  }

  async #reload(): Promise<void> {
    try {
      const latest = await this.remote.load(this.#range);
      if (latest.etag !== this.stored.etag) this.warnings = [];
      this.stored = latest;
      this.isDeleted = false;
    } catch (error) {
      if (!hasStatus(error, 404)) throw error;
      this.isDeleted = true;
    }
  }

  #submit(patch: Patch, history: Patch[]): void {
    history.push(patch);
    this.#unsaved.push(patch);
    this.#rebuild();
    this.#queue = this.#queue
      .then(() => this.#persist(() => this.#save(patch)))
      .catch((error) => {
        this.#forget(patch);
        this.host.failed(error);
      })
      .finally(() => {
        this.#unsaved.shift();
        this.#rebuild();
      });
  }

  async #save(patch: Patch): Promise<void> {
    while (!this.isDeleted) {
      try {
        const current = await this.remote.covering(this.stored, patch);
        if (!(await this.#mayWrite(current, patch))) return;
        const { stored, warnings } = await this.remote.write(current, patch);
        // The server respells some values, and undoing must expect its spelling.
        if (stored) for (const change of patch) change.after = valueIn(stored.document, change);
        this.stored = stored ?? (await this.remote.load(this.#range));
        this.warnings = warnings;
        return;
      } catch (error) {
        if (!hasStatus(error, 412) && !hasStatus(error, 404)) throw error;
        const { etag } = this.stored;
        await this.#reload();
        // The stored version has not changed, so a retry would be refused too.
        if (!this.isDeleted && this.stored.etag === etag) throw error;
      }
    }
    // There is nothing to write to, so the edit waits here until the document is restored.
    this.stored = { ...this.stored, document: apply(this.stored.document, patch) };
  }

  /** If someone else changed the same key or field, asks the user. Undo or redo brings back the losing side. */
  async #mayWrite(current: Version, patch: Patch): Promise<boolean> {
    const found = clashes(current.document, patch);
    if (found.length === 0) return true;
    const resolution = await this.host.resolve(found, current.revision);
    for (const { change, theirs } of found) change.before = theirs;
    if (resolution === "mine") return true;
    this.#forget(patch);
    this.#redo.push(invert(patch));
    if (resolution === "copy")
      await this.host.saveCopy(apply((await this.remote.whole(current)).document, patch));
    return false;
  }

  #forget(patch: Patch): void {
    for (const history of [this.#undo, this.#redo]) {
      if (history.includes(patch)) history.splice(history.indexOf(patch), 1);
    }
  }
}
