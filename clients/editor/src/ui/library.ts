import type { App } from "../app";
import { COLLECTIONS, countedByKind, type Entry, groupOf, pathOf } from "../model/catalogue";
import { changeDetector, redraw } from "../redraw";
import { button, icon, menu } from "./controls";
import { brief, type Child, counted, fill, html, svg } from "./dom";
import { createBlank, loadExamples } from "./files";
import { createFlyThrough, createSequence } from "./starters";

const MOST_PER_GROUP = 150;

const trash = (): Child =>
  svg(
    "svg",
    { class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" },
    svg("path", { d: "M3 4.5h10M6.5 4.5v-2h3v2M4.5 4.5l.5 9h6l.5-9" }),
  );

function summaryOf({ id, name, keys, start, end, type, uses = [] }: Entry): string {
  if (uses[0]?.collection === "cameras") return `shots of ${counted(uses.length, "camera")}`;
  if (uses.length > 0) return `follows ${uses[0].id}`;
  const seconds = start !== undefined && end !== undefined && `${brief(end - start, 5)} s`;
  return [keys ? counted(keys, "key") : type, seconds].filter(Boolean).join(" · ") || (name ? id : "");
}

/** A long id then wraps after a dot, rather than within a word. */
const breakable = (id: string): Child[] =>
  id
    .split(/(?<=\.)/)
    .flatMap((part) => [part, html("wbr")])
    .slice(0, -1);

function limited<T>(items: T[], show: (item: T) => Child): Child[] {
  const more = items.length - MOST_PER_GROUP;
  return [
    ...items.slice(0, MOST_PER_GROUP).map(show),
    more > 0 && html("p", { class: "hint" }, `Search to find the other ${more}.`),
  ];
}

function section<T>(title: string, items: T[], show: (item: T) => Child): Child[] {
  if (items.length === 0) return [];
  return [html("h3", {}, title, html("small", {}, String(items.length))), ...limited(items, show)];
}

/** The documents that share what comes before a dot in their ids, as those of an import do. */
function groupsIn(entries: Entry[]): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>(
    entries.filter(({ id }) => id.includes(".")).map((entry) => [groupOf(entry), []]),
  );
  for (const entry of entries) groups.get(groupOf(entry))?.push(entry);
  return new Map([...groups].filter(([, members]) => members.length > 1));
}

/** The searchable list of what is stored. */
export class Library {
  readonly search = html("input", { type: "search", placeholder: "Search", "aria-label": "Search" });
  readonly #list = html("nav", { class: "list", "aria-label": "Documents" });
  readonly #hasChanged = changeDetector();
  /** The groups that the user has opened or closed. */
  readonly #unfolded = new Map<string, boolean>();
  #folds = 0;
  readonly element: HTMLElement;

  constructor(private readonly app: App) {
    const add = menu("New", [icon("plus")], () => [
      button(["New fly-through"], () => createFlyThrough(app)),
      button(["New camera"], () => createBlank(app, "cameras")),
      button(["New sequence of shots"], () => createSequence(app)),
      button(["New track"], () => createBlank(app, "tracks")),
      button(["Load the examples"], () => loadExamples(app)),
    ]);
    const deleted = button(
      ["Recently deleted"],
      async () => (await import("../house/restoring")).showDeleted(app),
      "quiet",
    );
    const header = html("header", {}, this.search, add);
    this.element = html("aside", { class: "library" }, header, this.#list, html("footer", {}, deleted));
    this.search.addEventListener("input", redraw);
    this.element.addEventListener("click", ({ target }) => {
      if ((target as Element).closest("a, .menu-list button, footer button"))
        document.body.classList.remove("browsing");
    });
  }

  paint(): void {
    const { catalogue, address } = this.app;
    const words = this.search.value.toLowerCase().split(/\s+/);
    if (!this.#hasChanged(catalogue.entries, this.search.value, address, this.#folds)) return;
    const isMatch = ({ id, name = "" }: Entry): boolean =>
      words.every((word) => `${id} ${name}`.toLowerCase().includes(word));
    const imports = groupsIn(catalogue.entries ?? []);
    const loose = (catalogue.entries ?? []).filter((entry) => !imports.has(groupOf(entry)) && isMatch(entry));
    const folders = [...imports].filter(([, members]) => members.some(isMatch));
    const groups = [
      ...COLLECTIONS.flatMap((name) =>
        section(
          name,
          loose.filter(({ collection }) => collection === name),
          (entry) => this.#item(entry, entry.id),
        ),
      ),
      ...section("groups", folders, ([name, members]) =>
        this.#folder(name, members, members.filter(isMatch)),
      ),
    ];
    const nothing = catalogue.entries?.length ? "Nothing matches." : "Nothing is stored yet.";
    const list = html("div", {}, ...groups, groups.length === 0 && html("p", { class: "hint" }, nothing));
    // Most saves change nothing that is shown, and replacing the links for those could swallow a click.
    if (list.isEqualNode(this.#list.firstChild)) return;
    const focused = this.#list.querySelector(":focus")?.ariaLabel;
    fill(this.#list, list);
    if (focused) [...list.querySelectorAll("button")].find(({ ariaLabel }) => ariaLabel === focused)?.focus();
  }

  /** It is unfolded during a search and while one of its documents is open, unless the user says otherwise. */
  #folder(name: string, members: Entry[], matches: Entry[]): HTMLElement {
    const { app } = this;
    const holdsOpen = app.address !== undefined && groupOf(app.address) === name;
    const isUnfolded = this.search.value !== "" || (this.#unfolded.get(name) ?? holdsOpen);
    const toggle = button(
      [icon("forward"), html("span", {}, name), html("small", {}, countedByKind(members))],
      () => {
        this.#unfolded.set(name, !isUnfolded);
        this.#folds++;
      },
    );
    Object.assign(toggle, { ariaExpanded: String(isUnfolded), ariaLabel: `Group ${name}` });
    const remove = button(
      [trash()],
      async () => (await import("../house/deleting")).askToDelete(app, `the group ${name}`, members),
      "square danger",
    );
    remove.ariaLabel = remove.title = `Delete the group ${name}`;
    const ordered = COLLECTIONS.flatMap((kind) => matches.filter(({ collection }) => collection === kind));
    const items = isUnfolded
      ? limited(ordered, (entry) => this.#item(entry, entry.id.slice(name.length + 1) || name))
      : [];
    return html("div", { class: "folder" }, html("header", {}, toggle, remove), ...items);
  }

  #item(entry: Entry, shortId: string): HTMLElement {
    const isOpen = this.app.address && pathOf(this.app.address) === pathOf(entry);
    return html(
      "a",
      { href: `#${pathOf(entry)}`, title: entry.id, "aria-current": isOpen && "page" },
      icon(entry.collection),
      html("span", {}, ...(entry.name ? [entry.name] : breakable(shortId))),
      html("small", {}, summaryOf(entry)),
    );
  }
}
