import type { App } from "../app";
import { COLLECTIONS, type Entry, pathOf } from "../model/catalogue";
import { changeDetector, redraw } from "../redraw";
import { button, icon, menu } from "./controls";
import { brief, type Child, counted, fill, html } from "./dom";
import { createBlank, loadExamples } from "./files";

const MOST_PER_GROUP = 150;

function summaryOf({ id, name, keys, start, end, type }: Entry): string {
  const seconds = start !== undefined && end !== undefined && `${brief(end - start, 5)} s`;
  return [keys ? counted(keys, "key") : type, seconds].filter(Boolean).join(" · ") || (name ? id : "");
}

/** The searchable list of what is stored. */
export class Library {
  readonly search = html("input", { type: "search", placeholder: "Search", "aria-label": "Search" });
  readonly #list = html("nav", { class: "list", "aria-label": "Documents" });
  readonly #hasChanged = changeDetector();
  readonly element: HTMLElement;

  constructor(private readonly app: App) {
    const add = menu("New", [icon("plus")], () => [
      button(["New camera"], () => createBlank(app, "cameras")),
      button(["New track"], () => createBlank(app, "tracks")),
      button(["Load the examples"], () => loadExamples(app)),
    ]);
    this.element = html("aside", { class: "library" }, html("header", {}, this.search, add), this.#list);
    this.search.addEventListener("input", redraw);
    this.#list.addEventListener("click", () => document.body.classList.remove("browsing"));
  }

  paint(): void {
    const { catalogue, address } = this.app;
    const words = this.search.value.toLowerCase().split(/\s+/);
    if (!this.#hasChanged(catalogue.entries, this.search.value, address)) return;
    const matches = (catalogue.entries ?? []).filter(({ id, name = "" }) =>
      words.every((word) => `${id} ${name}`.toLowerCase().includes(word)),
    );
    const groups = COLLECTIONS.flatMap((name) =>
      this.#group(
        name,
        matches.filter(({ collection }) => collection === name),
      ),
    );
    const nothing = catalogue.entries?.length ? "Nothing matches." : "Nothing is stored yet.";
    const list = html("div", {}, ...groups, groups.length === 0 && html("p", { class: "hint" }, nothing));
    // Most saves change nothing that is shown, and replacing the links for those could swallow a click.
    if (!list.isEqualNode(this.#list.firstChild)) fill(this.#list, list);
  }

  #group(name: string, entries: Entry[]): Child[] {
    if (entries.length === 0) return [];
    const more = entries.length - MOST_PER_GROUP;
    return [
      html("h3", {}, name, html("small", {}, String(entries.length))),
      ...entries.slice(0, MOST_PER_GROUP).map((entry) => this.#item(entry)),
      more > 0 && html("p", { class: "hint" }, `Search to find the other ${more}.`),
    ];
  }

  #item(entry: Entry): HTMLElement {
    const isOpen = this.app.address && pathOf(this.app.address) === pathOf(entry);
    return html(
      "a",
      { href: `#${pathOf(entry)}`, title: entry.id, "aria-current": isOpen && "page" },
      icon(entry.collection),
      html("span", {}, entry.name || entry.id),
      html("small", {}, summaryOf(entry)),
    );
  }
}
