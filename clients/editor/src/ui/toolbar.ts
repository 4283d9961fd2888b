import type { App } from "../app";
import { link } from "../connection";
import { type Address, pathOf } from "../model/catalogue";
import { button, icon, iconButton, menu } from "./controls";
import { type Child, html, setText } from "./dom";
import { copyCurl, deleteOpen, importAll, pickFiles } from "./files";
import { paneTabs } from "./pane-tabs";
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
  readonly #restore = button(["Restore"], () => this.#undelete(), "outlined");
  readonly #undo = iconButton("undo", "Undo", () => this.app.workspace?.step("undo"), "Ctrl+Z");
  readonly #redo = iconButton("redo", "Redo", () => this.app.workspace?.step("redo"), "Ctrl+Shift+Z");
  readonly #export = menu("Export", [icon("export"), html("span", {}, "Export")], () => this.#exports());
  readonly #house = menu("Document", [icon("forward")], () => this.#houseKeeping());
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
      html(
        "div",
        { class: "title" },
        html("div", { class: "named" }, this.#title, this.#house),
        this.#id,
        this.#status,
        this.#restore,
      ),
      html("nav", {}, this.#undo, this.#redo, html("hr"), importer, this.#export),
      html("a", reference, icon("book"), html("span", {}, "API")),
      iconButton("help", "Shortcuts", showShortcuts, "?"),
      paneTabs(),
    );
  }

  pickFiles(): void {
    pickFiles(this.app);
  }

  importAll(files: File[]): Promise<void> {
    return importAll(this.app, files);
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
    this.#restore.hidden = !session?.isDeleted;
    this.#undo.disabled = !session?.can("undo");
    this.#redo.disabled = !session?.can("redo");
    this.#export.hidden = this.#house.hidden = !address || !!this.app.failure || !!session?.isDeleted;
  }

  /** Edits that were made since the delete are stored too. */
  async #undelete(): Promise<void> {
    const session = this.app.workspace?.session;
    if (!session) return;
    await session.settled();
    const shown = session.stored.holds === "whole" ? session.document : undefined;
    const restorer = new (await import("../house/restoring")).Restorer();
    await restorer.withWhatItUses(() => session.remote.restore(shown)).finally(() => restorer.report());
    session.refresh();
  }

  #houseKeeping(): Child[] {
    const { app } = this;
    const address = app.address as Address;
    return [
      button(["Duplicate"], async () => (await import("../house/naming")).duplicate(app, address)),
      button(["Rename…"], async () => (await import("../house/naming")).rename(app, address)),
      button(["History…"], async () => (await import("../house/history")).showHistory(app, address)),
      button(["Delete…"], () => deleteOpen(app)),
    ];
  }

  #exports(): Child[] {
    const { address, workspace } = this.app;
    if (!address) return [];
    const path = `/v1/${pathOf(address)}`;
    const render = (label: string, ending: string, product: "video" | "still"): Child =>
      workspace?.isCamera &&
      button([label, html("small", {}, ending)], async () =>
        (await import("../render/dialog")).showRender(this.app, product),
      );
    const sampling = workspace
      ? button(["Sample every frame"], () =>
          copyCurl(`${path}/samples`, { fps: String(workspace.document.fps ?? workspace.rate) }),
        )
      : button(["Get the mesh"], () => copyCurl(`${path}/mesh`, {}));
    return [
      render("Render a video…", "MP4", "video"),
      render("Render a still…", "PNG", "still"),
      button(["For another program…"], async () => (await import("../files/exporting")).showExport(this.app)),
      html("h3", {}, "Copy as curl"),
      sampling,
      button(["Get the document"], () => copyCurl(path, {})),
      workspace &&
        !workspace.isLong &&
        button(["Store the document"], () => copyCurl(path, {}, workspace.document)),
    ];
  }
}
