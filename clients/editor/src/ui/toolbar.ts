import type { App } from "../app";
import { link } from "../connection";
import { pathOf } from "../model/catalogue";
import { attempt, button, icon, iconButton, menu } from "./controls";
import { type Child, html, setText } from "./dom";
import { copyCurl, EXPORTS, exportOpen, importFile } from "./files";
import { showShortcuts } from "./shortcuts";

function statusOf({ workspace }: App): [state: string, text: string] {
  const session = workspace?.session;
  if (session?.isDeleted) return ["bad", "Deleted elsewhere"];
  if (session?.isOffline && session.isSaving) return ["bad", "Not saved: retrying"];
  if (session?.isDirty) return ["busy", session.isSaving ? "Saving" : "Editing"];
  if (!link.isLive) return ["bad", "Not connected"];
  return ["good", session ? `Saved · revision ${session.stored.revision}` : "Connected"];
}

export class Toolbar {
  readonly #title = html("h1");
  readonly #id = html("code", { title: "Id" });
  readonly #status = html("span", { class: "status", role: "status" });
  readonly #restore = button(["Restore"], () => this.app.workspace?.session.restore(), "outlined");
  readonly #undo = iconButton("undo", "Undo", () => this.app.workspace?.step("undo"), "Ctrl+Z");
  readonly #redo = iconButton("redo", "Redo", () => this.app.workspace?.step("redo"), "Ctrl+Shift+Z");
  readonly #export = menu("Export", [icon("export"), html("span", {}, "Export")], () => this.#exports());
  readonly #picker = html("input", { type: "file", multiple: true, hidden: true });
  readonly element: HTMLElement;

  constructor(private readonly app: App) {
    const library = iconButton("menu", "Library", () => document.body.classList.toggle("browsing"));
    library.classList.add("narrow-only");
    const importer = button([icon("import"), html("span", {}, "Import")], () => this.pickFiles());
    importer.ariaLabel = "Import";
    const reference = { class: "button", href: "reference", target: "_blank", "aria-label": "API reference" };
    this.element = html(
      "header",
      { class: "toolbar" },
      library,
      html("div", { class: "brand" }, html("img", { src: "assets/icon.svg", alt: "" }), "Keyrail"),
      html("div", { class: "title" }, this.#title, this.#id, this.#status, this.#restore),
      html("nav", {}, this.#undo, this.#redo, html("hr"), importer, this.#export, this.#picker),
      html("a", reference, icon("book"), html("span", {}, "API")),
      iconButton("help", "Shortcuts", showShortcuts, "?"),
    );
    this.#picker.addEventListener("change", () => {
      void this.importAll([...(this.#picker.files ?? [])]);
      this.#picker.value = "";
    });
  }

  pickFiles(): void {
    this.#picker.click();
  }

  async importAll(files: File[]): Promise<void> {
    for (const file of files) await attempt(() => importFile(this.app, file));
  }

  paint(): void {
    const { address, workspace, catalogue } = this.app;
    const session = workspace?.session;
    const name = String(
      (workspace ? workspace.document.name : address && catalogue.find(address)?.name) || (address?.id ?? ""),
    );
    setText(this.#title, name);
    setText(this.#id, address && address.id !== name ? address.id : "");
    const title = name ? `${name} · Keyrail` : "Keyrail";
    if (document.title !== title) document.title = title;
    const [state, text] = statusOf(this.app);
    this.#status.dataset.state = state;
    setText(this.#status, text);
    this.#restore.hidden = !(session?.isDeleted && session.stored.holds === "whole");
    this.#undo.disabled = !session?.can("undo");
    this.#redo.disabled = !session?.can("redo");
    this.#export.hidden = !address;
  }

  #exports(): Child[] {
    const { address, workspace } = this.app;
    if (!address) return [];
    const path = `/v1/${pathOf(address)}`;
    const formats = Object.entries(EXPORTS[address.collection]).map(([format, label]) =>
      button([label, html("small", {}, format)], () => exportOpen(this.app, address, format)),
    );
    const sampling = workspace
      ? button(["Sample every frame"], () =>
          copyCurl(`${path}/samples`, { fps: String(workspace.document.fps ?? workspace.rate) }),
        )
      : button(["Get the mesh"], () => copyCurl(`${path}/mesh`, {}));
    return [
      html("h3", {}, "Download"),
      ...formats,
      html("h3", {}, "Copy as curl"),
      sampling,
      button(["Get the document"], () => copyCurl(path, {})),
      workspace &&
        !workspace.isLong &&
        button(["Store the document"], () => copyCurl(path, {}, workspace.document)),
    ];
  }
}
