import { authorised, link } from "../connection";
import { changeDetector, redraw } from "../redraw";

/** Data from the server that follows some inputs. One request runs at a time, and only the newest is queued. */
export class Feed<T> {
  /** The latest to arrive, which may be for earlier inputs. */
  value: T | undefined;
  error: Error | undefined;
  readonly #hasChanged = changeDetector();
  #next: (() => Promise<T | undefined>) | undefined;
  #isBusy = false;

  /** Whether `value` is for the latest inputs. */
  get isCurrent(): boolean {
    return !this.#isBusy;
  }

  want(inputs: unknown[], load: () => Promise<T | undefined>): void {
    if (!this.#hasChanged(link.epoch, ...inputs)) return;
    this.#next = load;
    if (!this.#isBusy) void this.#run();
  }

  async #run(): Promise<void> {
    this.#isBusy = true;
    for (let load = this.#next; load; load = this.#next) {
      this.#next = undefined;
      const { value, error } = this;
      try {
        this.value = await authorised(load);
        this.error = undefined;
      } catch (caught) {
        this.error = caught as Error;
      }
      if (value !== this.value || error !== this.error) redraw();
    }
    this.#isBusy = false;
  }
}
