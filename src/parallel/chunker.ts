import { isThenable } from "../support/settle.js";
import { freeze } from "./clone.js";

/** The time that a chunk should take: long enough to hide the cost of sending it, short enough to share out evenly. */
const TARGET_TIME = 250;
const LARGEST_CHUNK = 4096;
const FASTEST_GROWTH = 8;
/** How long a chunk waits to be filled from a slow source before it goes as it is. */
const FILL_TIME = 20;

const LATE = Symbol("late");

/** Reads items lazily, and cuts them into chunks whose size follows the time that they take. */
export class Chunker {
  /** How many items have been handed out. */
  taken = 0;
  exhausted = false;
  readonly #source: Iterator<unknown> | AsyncIterator<unknown>;
  readonly #total: number | undefined;
  readonly #fixedSize: number | undefined;
  #size = 1;
  #pulled: IteratorResult<unknown> | PromiseLike<IteratorResult<unknown>> | undefined;

  constructor(
    source: Iterator<unknown> | AsyncIterator<unknown>,
    total: number | undefined,
    fixedSize: number | undefined,
  ) {
    this.#source = source;
    this.#total = total;
    this.#fixedSize = fixedSize;
  }

  /** Takes note that `count` items took `time`. */
  learn(count: number, time: number): void {
    const fitting = Math.floor((count * TARGET_TIME) / time);
    this.#size = Math.max(1, Math.min(fitting, Math.max(this.#size, count * FASTEST_GROWTH), LARGEST_CHUNK));
  }

  /** The next items, frozen. Towards the end chunks get smaller, so that all `workers` finish together. */
  async next(workers: number): Promise<unknown[]> {
    const share =
      this.#total === undefined ? LARGEST_CHUNK : Math.ceil((this.#total - this.taken) / (2 * workers));
    const size = this.#fixedSize ?? Math.max(1, Math.min(this.#size, share));
    const items: unknown[] = [];
    let deadline: Promise<typeof LATE> | undefined;
    while (items.length < size) {
      this.#pulled ??= this.#source.next();
      let next: IteratorResult<unknown> | typeof LATE;
      if (!isThenable(this.#pulled)) next = this.#pulled;
      else if (items.length === 0 || this.#fixedSize) next = await this.#pulled;
      else {
        deadline ??= new Promise((resolve) => setTimeout(resolve, FILL_TIME, LATE));
        next = await Promise.race([deadline, this.#pulled]);
      }
      if (next === LATE) {
        // Its error is met at the next read, and must not count as unhandled until then.
        Promise.resolve(this.#pulled).catch(() => {});
        break;
      }
      this.#pulled = undefined;
      this.exhausted = next.done === true;
      if (this.exhausted) break;
      items.push(freeze(next.value, this.taken + items.length, "item"));
    }
    this.taken += items.length;
    return items;
  }
}
