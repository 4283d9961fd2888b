// Deleting documents, and bringing them back with their history.

import type { App } from "../app";
import { authorised, keyrail, RELOAD } from "../connection";
import { type Address, COLLECTIONS, countedByKind, type Entry, groupOf, pathOf } from "../model/catalogue";
import { hasStatus } from "../model/remote";
import { ask } from "../ui/dialogs";
import { counted, fill, html, when } from "../ui/dom";
import { toast } from "../ui/toast";
import { plainError } from "../ui/wording";
import { dependantsIn, type Outcome, removeAll, restoreAll } from "./documents";

const MOST_NAMED = 3;
const MOST_ROWS = 100;

function named(addresses: Address[]): string {
  const ids = [...new Set(addresses.map(({ id }) => id))];
  const more = ids.length - MOST_NAMED;
  return new Intl.ListFormat("en-GB").format([
    ...ids.slice(0, MOST_NAMED),
    ...(more > 0 ? [counted(more, "other")] : []),
  ]);
}

const described = (addresses: Address[]): string =>
  addresses.length === 1 ? addresses[0].id : countedByKind(addresses);

function whyKept(refused: Outcome["refused"]): string {
  const users = refused.flatMap(({ error }) => dependantsIn(error));
  const kept = `${named(refused.map(({ address }) => address))} ${refused.length === 1 ? "was" : "were"} not deleted.`;
  if (users.length === 0) return `${kept} ${plainError(refused[0].error)}`;
  return `${kept} ${refused.length === 1 ? "It is" : "They are"} used by ${named(users)}, which must be changed or deleted first.`;
}

function whyNotRestored([{ address, error }, ...others]: Outcome["refused"]): string {
  const what = `${named([address, ...others.map((other) => other.address)])} could not be restored.`;
  if (hasStatus(error, 409))
    return `${what} Another document now has the id ${address.id}: rename that one first.`;
  if (hasStatus(error, 404)) return `${what} The server no longer keeps it.`;
  return `${what} ${plainError(error)}`;
}

async function restore(app: App, addresses: Address[]): Promise<void> {
  const { done, refused } = await restoreAll(addresses);
  if (refused.length > 0) toast(whyNotRestored(refused), "error");
  if (done.length === 0) return;
  toast(`Restored ${described(done)}.`);
  app.open(done.find(({ collection }) => collection === "cameras") ?? done[0]);
}

/** `title` names the document, or the group. */
export async function askToDelete(app: App, title: string, addresses: Address[]): Promise<void> {
  const { address: open, workspace } = app;
  await workspace?.session.settled();
  const etags = open ? { [pathOf(open)]: workspace?.session.stored.etag } : {};
  const [isOne, kept] = [addresses.length === 1, "For a time, 30 days unless the server is set otherwise,"];
  const body = [
    !isOne && html("p", {}, `This deletes ${countedByKind(addresses)}: ${named(addresses)}.`),
    html(
      "p",
      { class: "hint" },
      `${kept} you can restore ${isOne ? "it" : "them"} from Recently deleted, below the library.`,
    ),
  ];
  if (
    (await ask(`Delete ${title}?`, body, { keep: isOne ? "Keep it" : "Keep them", delete: "Delete" })) !==
    "delete"
  )
    return;
  const { done, refused } = await removeAll(addresses, etags);
  if (refused.length > 0) toast(whyKept(refused), done.length > 0 ? "warning" : "error");
  if (done.length === 0) return;
  toast(`Deleted ${described(done)}.`, "news", { label: "Undo", run: () => restore(app, done) });
  for (const address of done) app.forget(address);
  app.catalogue.notice(RELOAD);
  if (open && done.some((address) => pathOf(address) === pathOf(open))) app.open(undefined);
}

/** Newest first. The documents of one import are one row. */
async function deletedRows(): Promise<Entry[][]> {
  const entries: Entry[] = [];
  for (const collection of COLLECTIONS) {
    for await (const item of keyrail[collection].list({ deleted: true }))
      entries.push({ ...item, collection });
  }
  entries.sort((a, b) => (b.deletion ?? 0) - (a.deletion ?? 0));
  const rows: Entry[][] = [];
  for (const entry of entries) {
    const last = rows.at(-1);
    const isTogether =
      last && groupOf(last[0]) === groupOf(entry) && (last[0].id.includes(".") || entry.id.includes("."));
    if (isTogether) last.push(entry);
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
