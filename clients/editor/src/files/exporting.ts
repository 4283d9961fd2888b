// The export dialog. The file is made as the options change, so its warnings are read before it is saved.

import type { Download } from "@keyrail/client";
import type { App } from "../app";
import { authorised, keyrail } from "../connection";
import type { Address } from "../model/catalogue";
import { referencesIn } from "../model/references";
import { labelled, notes, perform } from "../ui/dialogs";
import { fill, html, named, setText } from "../ui/dom";
import { save } from "../ui/files";
import { toast } from "../ui/toast";
import { DESTINATIONS, type Destination } from "./destinations";
import { EXPORT_CONTROLS, Options, type Values } from "./options";

/** The label of the last one used. Most people always export to the same program. */
const DESTINATION_ITEM = "keyrail-destination";

function fetchFile(
  { collection, id }: Address,
  format: string,
  values: Values,
  signal: AbortSignal,
): Promise<Download> {
  return authorised(() => {
    if (collection === "surfaces")
      return keyrail.surfaces.export(id, { format: format as "obj" | "glb" }, { signal });
    if (format === "svg") return keyrail[collection].plot(id, {}, { signal });
    return keyrail[collection].export(id, { format, ...values }, { signal });
  });
}

function chooserOf(destinations: Destination[]): HTMLSelectElement {
  const groups = [...new Set(destinations.map(({ group }) => group))].map((label) => {
    const members = destinations.filter(({ group }) => group === label);
    return html("optgroup", { label }, ...members.map((member) => html("option", {}, member.label)));
  });
  const chooser = html("select", {}, ...groups);
  const last = localStorage.getItem(DESTINATION_ITEM);
  chooser.selectedIndex = Math.max(
    0,
    destinations.findIndex(({ label }) => label === last),
  );
  return chooser;
}

class ExportForm {
  readonly #chooser: HTMLSelectElement;
  readonly #options = new Options(EXPORT_CONTROLS);
  readonly #next = html("p", { class: "hint" });
  readonly #report = html("div", { role: "status" });
  #latest: { inputs: string; file: Promise<Download | undefined>; request: AbortController } | undefined;
  #warnings: string[] = [];
  readonly body: HTMLElement[];

  constructor(
    private readonly address: Address,
    private readonly rate: string,
    private readonly uses: Address[],
  ) {
    this.#chooser = chooserOf(DESTINATIONS[address.collection]);
    const top = html("div", { class: "form" }, labelled("Destination", this.#chooser), this.#options.element);
    this.body = [top, this.#next, this.#report];
    this.#chooser.addEventListener("change", () => this.#choose());
    this.#options.element.addEventListener("change", () => void this.#file());
    this.#choose();
  }

  async download(): Promise<"stay" | undefined> {
    const seen = this.#warnings;
    const file = await this.#file();
    if (!file) return "stay";
    // An option that was changed just now may have brought a new warning.
    for (const text of this.#warnings) if (!seen.includes(text)) toast(text, "warning");
    localStorage.setItem(DESTINATION_ITEM, this.#destination.label);
    save(file.blob, file.filename ?? `${this.address.id}.${this.#destination.format}`);
    return undefined;
  }

  close(): void {
    this.#latest?.request.abort();
  }

  get #destination(): Destination {
    return DESTINATIONS[this.address.collection][this.#chooser.selectedIndex];
  }

  #choose(): void {
    const { fps = this.rate } = this.#options.values;
    this.#options.clear();
    this.close();
    this.#latest = undefined;
    for (const name of this.#destination.offered ?? []) this.#options.show(name, name === "fps" ? fps : "");
    setText(this.#next, this.#destination.next);
    void this.#file();
  }

  /** The file for the options as they stand. Undefined if it was refused, which the form then says. */
  #file(): Promise<Download | undefined> {
    const [destination, { values }] = [this.#destination, this.#options];
    const inputs = JSON.stringify([destination.label, values]);
    if (this.#latest?.inputs === inputs) return this.#latest.file;
    this.close();
    const request = new AbortController();
    this.#latest = { inputs, request, file: this.#make(destination, values, request.signal) };
    return this.#latest.file;
  }

  async #make(
    { format, fixed, ignored }: Destination,
    values: Values,
    signal: AbortSignal,
  ): Promise<Download | undefined> {
    this.#report.ariaBusy = "true";
    try {
      const file = await fetchFile(this.address, format, { ...values, ...fixed }, signal);
      signal.throwIfAborted();
      const warnings = file.warnings.filter(({ code }) => !ignored?.includes(code));
      const texts = warnings.map(({ detail }) => this.#options.explain(detail));
      if (format === "json" && this.uses.length > 0)
        texts.push(
          `It uses ${named(this.uses)}, which the file does not hold. Export and import that first.`,
        );
      this.#warnings = texts;
      fill(
        this.#report,
        texts.length > 0 ? notes(texts) : notes(["The server has no warnings about this file."], "good"),
      );
      return file;
    } catch (error) {
      if (signal.aborted) return undefined;
      fill(this.#report, notes([this.#options.explainError(error).text], "error"));
      this.#latest = undefined;
      return undefined;
    } finally {
      if (!signal.aborted) this.#report.ariaBusy = "false";
    }
  }
}

export async function showExport({ address, workspace }: App): Promise<void> {
  if (!address) return;
  // What is being tried out is not stored, so the file would differ from what the page shows.
  workspace?.checkEditable();
  await workspace?.session.settled();
  const uses = workspace?.isCamera ? referencesIn(workspace.document) : [];
  const form = new ExportForm(address, String(workspace?.document.fps ?? workspace?.rate), uses);
  await perform(`Export ${address.id}`, form.body, "Download", () => form.download());
  form.close();
}
