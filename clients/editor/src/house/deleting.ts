// Deleting a document or a group, which other cameras may be computed from.

import type { App } from "../app";
import { RELOAD } from "../connection";
import { type Address, countedByKind, pathOf } from "../model/catalogue";
import { dependantsIn } from "../model/references";
import { ask } from "../ui/dialogs";
import { html, named } from "../ui/dom";
import { toast } from "../ui/toast";
import { plainError } from "../ui/wording";
import { type Outcome, removeAll } from "./documents";
import { described, restore } from "./restoring";

const KEPT =
  "Recently deleted, below the library, keeps what you delete for 30 days, unless the server is set otherwise.";

const byCount = (things: unknown[], one: string, more: string): string => (things.length === 1 ? one : more);

function whyKept(refused: Outcome["refused"]): string {
  const users = refused.flatMap(({ error }) => dependantsIn(error));
  const kept = `${named(refused.map(({ address }) => address))} ${byCount(refused, "was", "were")} not deleted.`;
  if (users.length === 0) return `${kept} ${plainError(refused[0].error)}`;
  return `${kept} ${byCount(refused, "It is", "They are")} used by ${named(users)}.`;
}

/** Gives what the user agrees to delete: these, these and the cameras that use them, or those that nothing uses. */
async function choose({ catalogue }: App, title: string, addresses: Address[]): Promise<Address[]> {
  const users = catalogue.usersOf(addresses);
  const needed = catalogue.usedBy(users);
  const used = addresses.filter((address) => needed.has(pathOf(address)));
  const unused = addresses.filter((address) => !needed.has(pathOf(address)));
  const inTheWay = `${named(used)} ${byCount(used, "is", "are")} used by the ${byCount(users, "camera", "cameras")} ${named(users)}, which cannot do without ${byCount(used, "it", "them")}. To free a camera, open it and press Bake to keys.`;
  const body = [
    addresses.length > 1 && html("p", {}, `This deletes ${countedByKind(addresses)}: ${named(addresses)}.`),
    users.length > 0 && html("p", {}, inTheWay),
    html("p", { class: "hint" }, KEPT),
  ];
  const choices: Record<string, string> = { keep: byCount(addresses, "Keep it", "Keep them") };
  if (unused.length > 0) choices.unused = users.length > 0 ? "Delete what is not used" : "Delete";
  if (users.length > 0) choices.all = `Delete ${byCount(users, "that camera", "those cameras")} too`;
  const choice = await ask(`Delete ${title}?`, body, choices);
  if (choice === "all") return [...users.reverse(), ...addresses];
  return choice === "unused" ? unused : [];
}

/** `title` names the document, or the group. */
export async function askToDelete(app: App, title: string, addresses: Address[]): Promise<void> {
  const { address: open, workspace } = app;
  await workspace?.session.settled();
  const etags = open ? { [pathOf(open)]: workspace?.session.stored.etag } : {};
  const { done, refused } = await removeAll(await choose(app, title, addresses), etags);
  if (refused.length > 0) toast(whyKept(refused), done.length > 0 ? "warning" : "error");
  if (done.length === 0) return;
  toast(`Deleted ${described(done)}.`, "news", { label: "Undo", run: () => restore(app, done.toReversed()) });
  for (const address of done) app.forget(address);
  app.catalogue.notice(RELOAD);
  if (open && done.some((address) => pathOf(address) === pathOf(open))) app.open(undefined);
}
