import { isThenable } from "../../support/settle.js";
import { freeze, weigh } from "../frozen.js";

const LARGEST_CHUNK = 4096;
const FASTEST_GROWTH = 64;
/** With less of a chunk's time than this, any pause of a worker would be an overrun. */
const LEAST_PART = 1 / 4;
/** How long a chunk waits to be filled from a slow source before it goes as it is. */
const FILL_TIME = 20;

const LATE = Symbol("late");

/** How many items of some part of the input make a chunk. */
export class Pace {
  #size = 1;
  /** How many would fill a chunk's time. */
  #fitting = 1;

  /** Takes note that `count` items ran, and that `fitting` such items would make a chunk. */
  learn(count: number, fitting: number): void {
    this.#size = Math.max(
      1,
      Math.min(Math.floor(fitting), Math.max(this.#size, count * FASTEST_GROWTH), LARGEST_CHUNK),
    );
    this.#fitting = fitting;
  }

  /** Towards the end chunks get smaller, so that all `workers` finish together. */
  sizeFor(left: number, workers: number): number {
    // Fewer items than this are not worth the cost of a chunk.
    const least = Math.floor(this.#fitting / 10);
    return Math.max(1, Math.min(this.#size, Math.max(least, Math.ceil(left / (2 * workers)))));
  }

  /** What part of a full chunk's time `count` items get. The less they should need, the sooner they have overrun. */
  partFor(count: number): number {
    return Math.min(1, Math.max(LEAST_PART, count / this.#fitting));
  }
}

/** Frozen items that follow each other in the input, and are to be run. */
export interface Stretch {
  readonly start: number;
  readonly items: unknown[];
  readonly pace: Pace;
  /** How often its one item has failed. */
  readonly failures: number;
  /** Whether it was read as one chunk. One that was given back is cut up by a pace of its own. */
  readonly whole: boolean;
}

/** The stretches that wait for a worker. The earliest goes first, since results wait for it. */
export class Backlog {
  /** The earliest is last. */
  readonly #stretches: Stretch[] = [];

  get start(): number | undefined {
    return this.#stretches.at(-1)?.start;
  }

  add(stretch: Stretch): void {
    const after = this.#stretches.findLastIndex(({ start }) => start > stretch.start);
    if (stretch.items.length > 0) this.#stretches.splice(after + 1, 0, stretch);
  }

  /** Takes the items of the next chunk. */
  cut(workers: number): Stretch {
    const stretch = this.#stretches.pop() as Stretch;
    if (stretch.whole) return stretch;
    const { start, items, pace } = stretch;
    const first = items.splice(0, pace.sizeFor(items.length, workers));
    this.add({ ...stretch, start: start + first.length });
    return { ...stretch, items: first };
  }
}

/** What ended a read: the source threw, or an item `refused` to be copied. */
export interface ReadProblem {
  readonly error: unknown;
  readonly index: number;
  readonly refused: boolean;
}

/** Reads items lazily, a chunk at a time. */
export class Reader {
  /** How many items have been read. */
  taken = 0;
  exhausted = false;
  readonly #pace = new Pace();
  readonly #source: Iterator<unknown> | AsyncIterator<unknown>;
  readonly #total: number;
  readonly #fixedSize: number | undefined;
  #pulled: IteratorResult<unknown> | PromiseLike<IteratorResult<unknown>> | undefined;

  constructor(
    source: Iterator<unknown> | AsyncIterator<unknown>,
    total: number | undefined,
    fixedSize: number | undefined,
  ) {
    this.#source = source;
    this.#total = total ?? Number.POSITIVE_INFINITY;
    this.#fixedSize = fixedSize;
  }

  /** The items of the next chunk, which ends at `byteLimit`, or before an item that is a problem. */
  async next(workers: number, byteLimit: number, largest: number): Promise<[Stretch, ReadProblem?]> {
    const size = this.#fixedSize ?? this.#pace.sizeFor(this.#total - this.taken, workers);
    const stretch: Stretch = { start: this.taken, items: [], pace: this.#pace, failures: 0, whole: true };
    const { items } = stretch;
    const sendAt = this.#fixedSize ? Number.POSITIVE_INFINITY : performance.now() + FILL_TIME;
    let deadline: Promise<typeof LATE> | undefined;
    for (let bytes = 0; items.length < size && bytes < byteLimit; ) {
      const index = this.taken;
      try {
        this.#pulled ??= this.#source.next();
        let next: IteratorResult<unknown> | typeof LATE;
        if (!isThenable(this.#pulled)) next = this.#pulled;
        else if (items.length === 0 || this.#fixedSize) next = await this.#pulled;
        else {
          deadline ??= new Promise((resolve) => setTimeout(resolve, FILL_TIME, LATE));
          next = await Promise.race([deadline, this.#pulled]);
        }
        // The race has handled its error, which is met at the next read.
        if (next === LATE) break;
        this.exhausted = next.done === true;
        if (this.exhausted) break;
        this.#pulled = undefined;
        const { value } = next;
        this.taken++;
        items.push(freeze(value, "item", index, largest));
        bytes += weigh(items.at(-1));
        // A source can be slow without ever letting a timer fire.
        if (performance.now() >= sendAt) break;
      } catch (error) {
        const refused = this.taken > index;
        this.exhausted = !refused;
        return [
          stretch,
          { error: refused ? Object.assign(error as Error, { index }) : error, index, refused },
        ];
      }
    }
    return [stretch];
  }
}
