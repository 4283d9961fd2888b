// The backdrops that this browser keeps, in IndexedDB. The server never sees them.

export type Triple = [number, number, number];

/** How a backdrop stands in the scene, whose axes are glTF's. */
export interface Placement {
  /** The file's axis that points up. */
  up: "y" | "-y" | "z" | "-z";
  /** Degrees about the scene's X, Y and Z, after `up`. */
  rotation: Triple;
  position: Triple;
  scale: number;
  /** Whether the editor's floor is drawn under it. */
  hasFloor: boolean;
  /** A model's clip by its index, or "all" or "none". Unset, it is chosen from the file. */
  clip?: string;
}

export interface Shelved {
  /** The file's name, by which documents refer to it. */
  name: string;
  kind: "model" | "splat";
  /** When the file was stored, in milliseconds. */
  added: number;
  placement: Placement;
}

/** The files are apart from their entries, so that a change of placement does not write them again. */
type Table = "entries" | "files";
const TABLES: Table[] = ["entries", "files"];

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("keyrail-backdrops", 1);
    request.onupgradeneeded = () => {
      for (const table of TABLES) request.result.createObjectStore(table);
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export class Shelf {
  /** Undefined until they have been read. The list is replaced at each change. */
  entries: Shelved[] | undefined;
  #writes = 0;
  #database: Promise<IDBDatabase> | undefined;
  readonly #otherTabs = new BroadcastChannel("keyrail-backdrops");

  constructor(private readonly changed: () => void) {
    this.#otherTabs.onmessage = () => void this.#read();
    void this.#read();
  }

  find(name: string | undefined): Shelved | undefined {
    return this.entries?.find((entry) => entry.name === name);
  }

  file(name: string): Promise<Blob> {
    return this.#transact("readonly", (table) => table("files").get(name));
  }

  /** Replaces a backdrop of the same name. */
  async add(entry: Shelved, file: Blob): Promise<void> {
    await this.#write((table) => {
      table("files").put(file, entry.name);
      return table("entries").put(entry, entry.name);
    });
  }

  async place(name: string, change: Partial<Placement>): Promise<void> {
    const old = this.find(name);
    if (!old) return;
    const entry = { ...old, placement: { ...old.placement, ...change } };
    // A second change can come before this one is written, and must start from it.
    this.entries = this.entries?.map((each) => (each === old ? entry : each));
    await this.#write((table) => table("entries").put(entry, name));
  }

  remove(name: string): Promise<void> {
    return this.#write((table) => {
      table("files").delete(name);
      return table("entries").delete(name);
    });
  }

  /** A browser that allows no storage has no backdrops, and says so when one is added. */
  async #read(): Promise<void> {
    const writes = this.#writes;
    const entries = await this.#transact<Shelved[]>("readonly", (table) => table("entries").getAll()).catch(
      () => [],
    );
    // A write that began meanwhile is not in this list, and reads its own.
    if (writes === this.#writes) this.entries = entries;
    this.changed();
  }

  async #write(work: (table: (name: Table) => IDBObjectStore) => IDBRequest): Promise<void> {
    this.#writes++;
    try {
      await this.#transact("readwrite", work);
      this.#otherTabs.postMessage("changed");
    } catch (cause) {
      throw new Error("The browser would not keep it. Its storage for this page is full or turned off.", {
        cause,
      });
    } finally {
      await this.#read();
    }
  }

  async #transact<T>(
    mode: IDBTransactionMode,
    work: (table: (name: Table) => IDBObjectStore) => IDBRequest,
  ): Promise<T> {
    this.#database ??= openDatabase();
    const transaction = (await this.#database).transaction(TABLES, mode);
    const request = work((name) => transaction.objectStore(name));
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  }
}
