import { redraw } from "../redraw";
import { type Backdrop, loadBackdrop } from "./backdrop";
import { Shelf, type Shelved } from "./shelf";

/** The backdrops of this browser, of which the one that the open document names is loaded. */
export class Backdrops {
  readonly shelf = new Shelf(redraw);
  /** What the open document names, which this browser may lack. */
  name: string | undefined;
  error: Error | undefined;
  /** Identifies the file that is loaded or loading. */
  #wanted: string | undefined;
  #loaded: Backdrop | undefined;
  /** Decoded when it was dropped, and not yet shown. */
  #fresh: { name: string; backdrop: Backdrop } | undefined;

  get shown(): { entry: Shelved; backdrop: Backdrop } | undefined {
    const entry = this.shelf.find(this.name);
    return entry && this.#loaded && { entry, backdrop: this.#loaded };
  }

  get state(): "none" | "loading" | "missing" | "failed" | "shown" {
    if (this.name === undefined) return "none";
    if (this.shelf.entries && !this.shelf.find(this.name)) return "missing";
    if (this.error) return "failed";
    return this.shown ? "shown" : "loading";
  }

  /** Decodes the file first, so that a bad one is not kept. A file of the same name is replaced, and its placement stays. */
  async add(file: File, kind: Shelved["kind"], up: Shelved["placement"]["up"]): Promise<[Shelved, Backdrop]> {
    const { name } = file;
    const backdrop = await loadBackdrop({ name, kind }, file);
    const placement = this.shelf.find(name)?.placement ?? {
      up,
      rotation: [0, 0, 0],
      position: [0, 0, 0],
      scale: 1,
      hasFloor: kind === "model",
    };
    const entry = { name, kind, added: Date.now(), placement };
    this.#fresh = { name, backdrop };
    await this.shelf.add(entry, file).catch((error) => {
      this.#fresh = undefined;
      throw error;
    });
    return [entry, backdrop];
  }

  /** Once a frame. */
  want(name: string | undefined): void {
    this.name = name;
    const entry = this.shelf.find(name);
    const wanted = entry && `${entry.added} ${entry.name}`;
    if (wanted === this.#wanted) return;
    this.#wanted = wanted;
    this.#loaded?.dispose();
    this.#loaded = this.error = undefined;
    if (entry) void this.#load(entry, wanted);
  }

  async #load(entry: Shelved, wanted: string | undefined): Promise<void> {
    const fresh = this.#fresh?.name === entry.name ? this.#fresh.backdrop : undefined;
    this.#fresh = undefined;
    try {
      const backdrop = fresh ?? (await loadBackdrop(entry, await this.shelf.file(entry.name)));
      if (wanted === this.#wanted && !this.#loaded) this.#loaded = backdrop;
      else backdrop.dispose();
    } catch (error) {
      if (wanted === this.#wanted) this.error = error as Error;
    }
    redraw();
  }
}
