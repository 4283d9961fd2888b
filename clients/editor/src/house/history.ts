// The revisions of the open document: what each looked like, and a way back to it.

import type { Revision } from "@keyrail/client";
import type { App } from "../app";
import { authorised } from "../connection";
import type { Address } from "../model/catalogue";
import { MANY_KEYS } from "../model/drafts";
import { diff, isSame, type Patch } from "../model/patch";
import { missingIn } from "../model/references";
import { withoutIdentity } from "../model/remote";
import type { Workspace } from "../model/workspace";
import { perform } from "../ui/dialogs";
import { brief, counted, html, setText, when } from "../ui/dom";
import { toast } from "../ui/toast";
import { plain, plainError } from "../ui/wording";
import { apiOf } from "./documents";
import { Restorer } from "./restoring";

const PLOT_SIZE = { width: 720, height: 520 };

/** What restoring would change. */
function summaryOf(patch: Patch): string {
  const keys = patch.filter((change) => "slot" in change);
  const counts = {
    change: keys.filter(({ before, after }) => before && after).length,
    "bring back": keys.filter(({ before }) => !before).length,
    remove: keys.filter(({ after }) => !after).length,
  };
  const fields = patch.flatMap((change) => ("field" in change ? [change.owner || change.field] : []));
  const settings = [...new Set(fields)].map((field) =>
    field === "meta" ? "the set, backdrop or notes" : plain(field).toLowerCase().replaceAll("_", " "),
  );
  const parts = [
    ...Object.entries(counts).flatMap(([verb, count]) =>
      count > 0 ? [`${verb} ${counted(count, "key")}`] : [],
    ),
    ...(settings.length > 0 ? [`change ${settings.join(", ")}`] : []),
  ];
  return parts.length > 0
    ? `Restoring it would ${new Intl.ListFormat("en-GB").format(parts)}.`
    : "It is the same as the present one.";
}

class Preview {
  readonly #picture = html("img", { alt: "The path of the chosen revision", hidden: true });
  readonly #text = html("p", { class: "hint", role: "status" });
  readonly element = html("div", { class: "preview" }, this.#picture, this.#text);
  #request = new AbortController();

  constructor(
    private readonly address: Address,
    private readonly newest: Revision,
  ) {}

  async show(chosen: Revision): Promise<void> {
    this.#request.abort();
    this.#request = new AbortController();
    const { signal } = this.#request;
    try {
      const [plot, text] = await Promise.all([this.#plot(chosen, signal), this.#compare(chosen, signal)]);
      signal.throwIfAborted();
      URL.revokeObjectURL(this.#picture.src);
      if (plot) this.#picture.src = URL.createObjectURL(plot);
      this.#picture.hidden = !plot;
      setText(this.#text, text);
    } catch (error) {
      if (signal.aborted) return;
      this.#picture.hidden = true;
      const cure = missingIn(error)
        ? " Restoring this revision brings that back too, if it is still kept."
        : "";
      setText(this.#text, plainError(error) + cure);
    }
  }

  close(): void {
    this.#request.abort();
    URL.revokeObjectURL(this.#picture.src);
  }

  async #plot({ revision }: Revision, signal: AbortSignal): Promise<Blob | undefined> {
    if (this.address.collection === "surfaces") return undefined;
    const query = { ...PLOT_SIZE, revision };
    return (await apiOf(this.address).plot(this.address.id, query, { signal })).blob;
  }

  async #compare(chosen: Revision, signal: AbortSignal): Promise<string> {
    if (chosen === this.newest) return "This is the present revision.";
    const pair = [this.newest, chosen];
    if (this.address.collection === "surfaces" || pair.some(({ keys = 0 }) => keys > MANY_KEYS)) return "";
    const [now, then] = await Promise.all(
      pair.map(({ revision }) => apiOf(this.address).get(this.address.id, { revision }, { signal })),
    );
    return summaryOf(diff(withoutIdentity(now.document), withoutIdentity(then.document)));
  }
}

function rowOf({ revision, modified, keys, start, end }: Revision): HTMLElement {
  const seconds = start !== undefined && end !== undefined && `${brief(end - start, 5)} s`;
  const facts = [when(modified), keys && counted(keys, "key"), seconds].filter(Boolean).join(" · ");
  const radio = html("input", { type: "radio", name: "revision", value: revision });
  return html(
    "li",
    {},
    html("label", {}, radio, html("span", {}, `Revision ${revision}`, html("small", {}, facts))),
  );
}

/** Makes it an edit like any other, so that Ctrl+Z takes it back. */
async function restoreAsEdit(workspace: Workspace, revision: number): Promise<void> {
  const { session } = workspace;
  const { api, id } = session.remote;
  // This is refused if the revision uses a document that has been deleted since.
  await api.sample(id, { revision, count: 1 });
  const document = withoutIdentity((await api.get(id, { revision })).document);
  if (isSame(document, session.document)) throw new Error("That revision is the same as the present one.");
  await workspace.replace(async () => ({ document, reached: {}, warnings: [] }));
  workspace.refit();
  await session.settled();
  // If it was refused, the session has said why.
  if (isSame(document, session.document))
    toast(`Revision ${revision} is back, as revision ${session.stored.revision}.`);
}

/** For a surface, which has no undo, and for a long document, whose keys need not come to the page. */
async function restoreOnServer(
  address: Address,
  revision: number,
  present: number,
  ifMatch?: string,
): Promise<void> {
  const [api, { id }] = [apiOf(address), address];
  const { etag, document } = await api.restore(id, { revision, ifMatch });
  const run = (): Promise<unknown> => authorised(() => api.restore(id, { revision: present, ifMatch: etag }));
  toast(`Revision ${revision} is back, as revision ${document.revision}.`, "news", { label: "Undo", run });
}

export async function showHistory({ workspace }: App, address: Address): Promise<void> {
  await workspace?.session.settled();
  const [api, { id }] = [apiOf(address), address];
  const ifMatch = workspace?.session.stored.etag;
  const revisions = await authorised(() => api.revisions(id));
  const [newest] = revisions;
  const preview = new Preview(address, newest);
  const list = html("ul", { class: "rows", "aria-label": "Revisions" }, ...revisions.map(rowOf));
  const radios = [...list.querySelectorAll("input")];
  const chosen = (): Revision => revisions[radios.findIndex(({ checked }) => checked)];
  Object.assign(radios[0], { checked: true, autofocus: true });
  list.addEventListener("change", () => void preview.show(chosen()));
  void preview.show(newest);

  await perform(
    `History of ${id}`,
    [html("div", { class: "history" }, list, preview.element)],
    "Restore",
    async () => {
      const { revision, keys = 0 } = chosen();
      if (revision === newest.revision) throw new Error("Choose an earlier revision to restore.");
      const bringBack = (): Promise<void> =>
        workspace && !workspace.isLong && keys <= MANY_KEYS
          ? restoreAsEdit(workspace, revision)
          : restoreOnServer(address, revision, newest.revision, ifMatch);
      const restorer = new Restorer();
      await restorer.withWhatItUses(bringBack).finally(() => restorer.report());
    },
  );
  preview.close();
}
