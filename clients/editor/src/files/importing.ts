// Stores what a file holds. What the server had to guess is shown with a control to put it right.

import type { Imported } from "@keyrail/client";
import { type App, LONGEST_STEM } from "../app";
import { authorised, keyrail } from "../connection";
import { removeAll } from "../house/documents";
import { type Address, COLLECTIONS, countedByKind, pathOf } from "../model/catalogue";
import { isSame } from "../model/patch";
import { ask, notes } from "../ui/dialogs";
import { html, setText } from "../ui/dom";
import { toast } from "../ui/toast";
import { IMPORT_CONTROLS, Options } from "./options";

export const addressesIn = (imported: Imported | undefined): Address[] =>
  COLLECTIONS.flatMap((collection) => imported?.[collection].map((id) => ({ collection, id })) ?? []);

/** What a file's name can give to an id. It has no dot, since the library groups ids by what precedes one. */
export function stemOf(name: string): string {
  const letters = name
    .replace(/\.[^.]*$/, "")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "");
  const legal = letters.replace(/[^\w-]+/g, "-").replace(/^[_-]+|-+$/g, "");
  return legal.slice(0, LONGEST_STEM / 2) || "import";
}

/** A prefix that nothing stored uses, so that a drop never replaces anything. */
export async function prefixFor(name: string): Promise<string> {
  const stem = stemOf(name);
  const taken = new Set<string>();
  await authorised(async () => {
    for (const collection of COLLECTIONS) {
      for await (const { id } of keyrail[collection].list({ prefix: stem })) taken.add(id.split(".")[0]);
    }
  });
  let prefix = stem;
  for (let n = 2; taken.has(prefix); n++) prefix = `${stem}-${n}`;
  return prefix;
}

/** Shows the warnings, and tells whether the user changed an option because of them. */
async function review(file: File, { warnings }: Imported, options: Options, said: string): Promise<boolean> {
  const [before, shown] = [options.values, options.count];
  const texts = [...new Set(warnings.map(({ detail }) => options.explain(detail)))];
  if (options.count === shown && texts.length <= 2) {
    toast(said);
    for (const text of texts) toast(text, "warning");
    return false;
  }
  const hint =
    options.count > 0 &&
    html("p", { class: "hint" }, "If a guess is wrong, change it here, and the file is read again.");
  const body = [html("p", {}, said), notes(texts), hint, options.element];
  const closed = ask(`Import ${file.name}`, body, { done: "Done" });
  const done = options.element.closest("form")?.querySelector("button") as HTMLElement;
  const isChanged = (): boolean => !isSame(before, options.values);
  options.element.oninput = () => setText(done, isChanged() ? "Import again" : "Done");
  return (await closed) === "done" && isChanged();
}

export async function importFile(app: App, file: File): Promise<void> {
  const prefix = await prefixFor(file.name);
  const options = new Options(IMPORT_CONTROLS);
  let earlier: Imported | undefined;
  for (;;) {
    let imported: Imported;
    try {
      const conditions = { ifNoneMatch: earlier ? undefined : "*" };
      imported = await authorised(() => keyrail.import(file, { prefix, ...options.values }, conditions));
    } catch (error) {
      const { text, isCurable } = options.explainError(error);
      if (!isCurable) throw new Error(`${file.name} was not imported${earlier ? " again" : ""}. ${text}`);
      const body = [html("p", {}, text), options.element];
      if ((await ask(`Import ${file.name}`, body, { go: "Import", cancel: "Cancel" })) !== "go") return;
      continue;
    }
    const made = addressesIn(imported);
    await removeAll(addressesIn(earlier).filter((old) => !made.some((now) => pathOf(now) === pathOf(old))));
    earlier = imported;
    await app.openAndWait(made[0]);
    if (imported.surfaces.length > 0) await app.chooseScenery({ set: imported.surfaces[0] });
    if (!(await review(file, imported, options, `Imported ${countedByKind(made)} from ${file.name}.`)))
      return;
  }
}
