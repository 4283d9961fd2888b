// Duplicating and renaming the open document.

import { type App, LONGEST_STEM } from "../app";
import type { Address } from "../model/catalogue";
import { assigned } from "../model/document";
import { hasStatus } from "../model/remote";
import { labelled, perform } from "../ui/dialogs";
import { html } from "../ui/dom";
import { toast } from "../ui/toast";
import { plainError } from "../ui/wording";
import { copy, replaceByCopy, rewrite } from "./documents";

const ID = /^[A-Za-z0-9][\w.-]{0,127}$/;

const nameOf = ({ workspace, catalogue }: App, address: Address): string =>
  String((workspace ? workspace.session.document.name : catalogue.find(address)?.name) ?? "");

export async function duplicate(app: App, address: Address): Promise<void> {
  await app.workspace?.session.settled();
  const stem = `${address.id.replace(/-copy(-\d+)?$/, "").slice(0, LONGEST_STEM)}-copy`;
  const id = app.catalogue.freeId(address.collection, stem);
  const name = nameOf(app, address).replace(/ copy( \d+)?$/, "");
  await copy(address, id, name && `${name} copy${id.slice(stem.length).replace("-", " ")}`);
  await app.openAndWait({ ...address, id });
  toast(`This is a copy of ${address.id}.`);
}

async function changeName({ workspace }: App, address: Address, name: string): Promise<void> {
  const fields = { name: name || undefined };
  if (workspace) workspace.edit((start) => ({ document: assigned(start, fields) }));
  else await rewrite(address, (document) => assigned(document, fields));
}

async function changeId(app: App, address: Address, id: string, name: string): Promise<void> {
  if (!ID.test(id))
    throw new Error("An id starts with a letter or a digit, and has only those and . _ -, up to 128 in all.");
  await app.workspace?.session.settled();
  const etag = await copy(address, id, name).catch((error) => {
    throw hasStatus(error, 409) ? new Error(`Another document has the id ${id}.`) : error;
  });
  await app.openAndWait({ ...address, id });
  await replaceByCopy(address, id, etag).catch((error) => {
    const why = hasStatus(error, 412) ? "Someone else made a change meanwhile." : plainError(error);
    toast(`${id} was made, but ${address.id} is still there too. ${why}`, "error");
  });
}

export async function rename(app: App, address: Address): Promise<void> {
  const name = html("input", { value: nameOf(app, address), placeholder: address.id });
  const id = html("input", { value: address.id, required: true, spellcheck: "false" });
  const consequence = `Programs ask for the document by its id, so they will need the new one. Cameras here that use it are updated. Its earlier revisions stay with ${address.id}, under Recently deleted.`;
  const hint = html("p", { class: "hint", hidden: true }, consequence);
  id.addEventListener("input", () => {
    hint.hidden = id.value.trim() === address.id;
  });
  const form = html("div", { class: "form" }, labelled("Name", name), labelled("Id", id));
  const closed = perform(`Rename ${address.id}`, [form, hint], "Rename", () => {
    const [newId, newName] = [id.value.trim(), name.value.trim()];
    return newId === address.id ? changeName(app, address, newName) : changeId(app, address, newId, newName);
  });
  name.select();
  await closed;
}
