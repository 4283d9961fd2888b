// Bringing deleted documents back with their history, and with the deleted documents that they use.

import type { App } from "../app";
import { authorised, keyrail } from "../connection";
import { type Address, COLLECTIONS, countedByKind, type Entry, groupOf, pathOf } from "../model/catalogue";
import { missingIn } from "../model/references";
import { hasStatus } from "../model/remote";
import { ask } from "../ui/dialogs";
import { fill, html, named, when } from "../ui/dom";
import { toast } from "../ui/toast";
import { plainError } from "../ui/wording";
import { apiOf, type Outcome } from "./documents";

/** An id can have been deleted more than once. With no `deletion`, the latest is meant. */
type Deleted = Address & { deletion?: number };

const MOST_ROWS = 100;
/** Deletions that are further apart than this were not made together. */
const TOGETHER_MILLISECONDS = 10_000;

export const described = (addresses: Address[]): string =>
  addresses.length === 1 ? addresses[0].id : countedByKind(addresses);

export class Restorer {
  /** In the order in which they came back. */
  readonly done: Address[] = [];
  /** By path. One that is under way is here too, since two deleted cameras can each refer to the other. */
  readonly #begun = new Set<string>();

  /** `wanted` says which deletion of an id to take. */
  constructor(private readonly wanted: Deleted[] = []) {}

  /** Runs a request. Each time that it is refused for lack of a deleted document, that is restored first. */
  async withWhatItUses<T>(request: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await authorised(request);
      } catch (error) {
        const missing = missingIn(error);
        if (!missing || this.#begun.has(pathOf(missing))) throw error;
        await this.restore(missing).catch((cause) => {
          throw hasStatus(cause, 404) ? error : cause;
        });
      }
    }
  }

  async restore(address: Address): Promise<void> {
    const path = pathOf(address);
    if (this.done.some((each) => pathOf(each) === path)) return;
    this.#begun.add(path);
    const { deletion } = this.wanted.find((each) => pathOf(each) === path) ?? {};
    await this.withWhatItUses(() => apiOf(address).restore(address.id, { deletion }));
    this.done.push(address);
  }

  /** Says what came back although it was not asked for. */
  report(): void {
    const others = this.done.filter((done) => !this.wanted.some((each) => pathOf(each) === pathOf(done)));
    if (others.length > 0) toast(`Also restored what it uses: ${named(others)}.`);
  }
}

function whyNotRestored(refused: Outcome["refused"]): string {
  const [{ address, error }] = refused;
  const what = `${named(refused.map((each) => each.address))} could not be restored.`;
  if (hasStatus(error, 409))
    return `${what} Another document now has the id ${address.id}: rename that one first.`;
  return `${what} ${hasStatus(error, 404) ? "The server no longer keeps it." : plainError(error)}`;
}

export async function restore(app: App, wanted: Deleted[]): Promise<void> {
  const restorer = new Restorer(wanted);
  const { done, refused }: Outcome = { done: [], refused: [] };
  for (const address of wanted) {
    try {
      await restorer.restore(address);
      done.push(address);
    } catch (error) {
      if (![404, 409, 422].some((status) => hasStatus(error, status))) throw error;
      refused.push({ address, error });
    }
  }
  if (refused.length > 0) toast(whyNotRestored(refused), "error");
  if (done.length > 0) toast(`Restored ${described(done)}.`);
  restorer.report();
  if (done.length > 0) app.open(done.find(({ collection }) => collection === "cameras") ?? done[0]);
}

function belongsIn(row: Entry[], entry: Entry): boolean {
  const last = row[row.length - 1];
  return (
    groupOf(last) === groupOf(entry) &&
    (last.id.includes(".") || entry.id.includes(".")) &&
    Date.parse(last.deleted ?? "") - Date.parse(entry.deleted ?? "") < TOGETHER_MILLISECONDS &&
    !row.some((other) => pathOf(other) === pathOf(entry))
  );
}

/** Newest first. The documents of a group that were deleted together are one row. */
async function deletedRows(): Promise<Entry[][]> {
  const entries: Entry[] = [];
  for (const collection of COLLECTIONS) {
    for await (const latest of keyrail[collection].list({ deleted: true })) {
      const all = latest.earlier_deletions ? keyrail[collection].deletions(latest.id) : [latest];
      for await (const item of all) entries.push({ ...item, collection });
    }
  }
  entries.sort((a, b) => (b.deletion ?? 0) - (a.deletion ?? 0));
  const rows: Entry[][] = [];
  for (const entry of entries) {
    const last = rows.at(-1);
    if (last && belongsIn(last, entry)) last.push(entry);
    else rows.push([entry]);
  }
  return rows;
}

export async function showDeleted(app: App): Promise<void> {
  const rows = await authorised(deletedRows);
  const search = html("input", {
    type: "search",
    placeholder: "Search",
    "aria-label": "Search what is deleted",
  });
  const list = html("ul", { class: "rows" });
  const rowOf = (entries: Entry[]): HTMLElement => {
    const [{ name, id, deleted, expires }] = entries;
    const title = entries.length === 1 ? name || id : groupOf(entries[0]);
    const facts = `${countedByKind(entries)} · deleted ${when(deleted)} · kept until ${when(expires, "day")}`;
    const action = { value: rows.indexOf(entries), class: "outlined", "aria-label": `Restore ${title}` };
    return html(
      "li",
      {},
      html("span", {}, title, html("small", {}, facts)),
      html("button", action, "Restore"),
    );
  };
  const show = (): void => {
    const isMatch = ({ id, name = "" }: Entry): boolean =>
      `${id} ${name}`.toLowerCase().includes(search.value.toLowerCase());
    const matches = rows.filter((entries) => entries.some(isMatch));
    const more = matches.length - MOST_ROWS;
    fill(
      list,
      ...matches.slice(0, MOST_ROWS).map(rowOf),
      more > 0 && html("li", { class: "hint" }, `Search to find the other ${more}.`),
    );
  };
  show();
  search.addEventListener("input", show);
  // Enter would press the first Restore.
  search.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  const body = rows.length > 0 ? [search, list] : [html("p", {}, "Nothing has been deleted lately.")];
  const chosen = rows[Number(await ask("Recently deleted", body, { close: "Close" }))];
  if (chosen) await restore(app, chosen);
}
