import type { Text } from "../../markup/message.js";
import { untilAborted } from "../../support/abort.js";
import { expected } from "../../support/checks.js";
import { outOfLine } from "../../support/out-of-line.js";
import { abandon, iteratorOf, sizeOf } from "../../support/sources.js";
import { toAmount } from "../state/amount.js";
import { Bar } from "../state/bar.js";
import type { Cursor } from "../state/counting.js";
import { barOf } from "../state/handle.js";
import { type BarOptions, checkBarOptions } from "../state/options.js";
import type { ProgressBar, ProgressOptions } from "../state/types.js";

/** The items of a loop, with the bar that counts them. It can be looped over once. */
export interface ProgressIterable<T> extends IterableIterator<T> {
  readonly bar: ProgressBar;
}

/** The same for `for await`. */
export interface AsyncProgressIterable<T> extends AsyncIterableIterator<T> {
  readonly bar: ProgressBar;
}

// Each kind of source has a class of its own, so that a loop's call of `next` is compiled for one of them.
// Each `next` makes its result in one place, which lets the compiler do without the object.

const lookUp = /* @__PURE__ */ outOfLine((place: Place, atEnd: boolean) => place.lookUp(atEnd));

/** Where a loop is in its items. */
class Place implements Cursor {
  readonly bar: Bar;
  readonly flag: Int32Array;
  /** How often the loop has asked for an item. All but the last of them are finished. */
  index = 0;
  /** The index at which the loop must take its slow path. */
  stop = 0;

  constructor(bar: Bar) {
    this.bar = bar;
    this.flag = bar.flag;
    if (!bar.outcome) bar.cursor = this;
  }

  finished(): number {
    return Math.max(0, this.index - 1);
  }

  interrupt(): void {
    this.stop = 0;
  }

  /** The slow path: lets the bar see its count, and throws if the signal has aborted. */
  lookUp(atEnd: boolean): void {
    const { bar } = this;
    bar.settle(0);
    if (bar.outcome === "stopped") bar.options.signal?.throwIfAborted();
    if (atEnd) bar.finish("done");
    this.stop = bar.budget < 0 ? 0 : this.index + bar.budget;
  }

  /** Counts the item that the loop has finished. */
  advance(): void {
    if (this.index++ >= this.stop || this.flag[0] !== 0) lookUp(this, false);
  }

  /** Ends the bar as failed, for an error of the source, and throws that on. */
  failWith(error: unknown): never {
    this.bar.finish("failed", undefined, { error });
    throw error;
  }
}

abstract class SyncAlong<T> implements ProgressIterable<T> {
  readonly bar: ProgressBar;

  constructor(bar: Bar) {
    this.bar = bar.handle;
  }

  abstract next(): IteratorResult<T>;

  [Symbol.iterator](): this {
    return this;
  }

  /** For `for await` over promises. Node's own adapter would leave the bar open when one rejects. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Awaited<T>> {
    for (const item of this) yield item;
  }

  return(): IteratorResult<T> {
    barOf(this.bar).finish("stopped");
    return { done: true, value: undefined };
  }
}

class ArrayAlong<T> extends SyncAlong<T> {
  readonly #place: Place;
  readonly #items: readonly T[];

  constructor(bar: Bar, items: readonly T[]) {
    super(bar);
    this.#place = new Place(bar);
    this.#items = items;
  }

  next(): IteratorResult<T> {
    const place = this.#place;
    const index = place.index++;
    const done = index >= this.#items.length;
    if (done || index >= place.stop || place.flag[0] !== 0) lookUp(place, done);
    return { done, value: done ? undefined : this.#items[index] } as IteratorResult<T>;
  }
}

class CountAlong extends SyncAlong<number> {
  readonly #place: Place;
  readonly #count: number;

  constructor(bar: Bar, count: number) {
    super(bar);
    this.#place = new Place(bar);
    this.#count = count;
  }

  next(): IteratorResult<number> {
    const place = this.#place;
    const index = place.index++;
    const done = index >= this.#count;
    if (done || index >= place.stop || place.flag[0] !== 0) lookUp(place, done);
    return { done, value: done ? undefined : index } as IteratorResult<number>;
  }
}

class IteratorAlong<T> extends SyncAlong<T> {
  readonly #place: Place;
  readonly #iterator: Iterator<T>;

  constructor(bar: Bar, iterator: Iterator<T>) {
    super(bar);
    this.#place = new Place(bar);
    this.#iterator = iterator;
  }

  next(): IteratorResult<T> {
    const place = this.#place;
    try {
      place.advance();
    } catch (reason) {
      this.#iterator.return?.();
      throw reason;
    }
    try {
      const result = this.#iterator.next();
      if (result.done) place.bar.finish("done");
      return result;
    } catch (error) {
      return place.failWith(error);
    }
  }

  override return(): IteratorResult<T> {
    const result = super.return();
    this.#iterator.return?.();
    return result;
  }
}

class AsyncAlong<T> implements AsyncProgressIterable<T> {
  readonly bar: ProgressBar;
  readonly #place: Place;
  readonly #iterator: AsyncIterator<T>;

  constructor(bar: Bar, iterator: AsyncIterator<T>) {
    this.bar = bar.handle;
    this.#place = new Place(bar);
    this.#iterator = iterator;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<T>> {
    const place = this.#place;
    const { signal } = place.bar.options;
    try {
      place.advance();
      const result = await (signal ? untilAborted(this.#iterator.next(), signal) : this.#iterator.next());
      if (result.done) place.bar.finish("done");
      return result;
    } catch (error) {
      if (signal?.aborted) abandon(this.#iterator);
      return place.failWith(error);
    }
  }

  async return(): Promise<IteratorResult<T>> {
    this.#place.bar.finish("stopped");
    await this.#iterator.return?.();
    return { done: true, value: undefined };
  }
}

/** A bar that its loop or callback ends, since work may still throw once the count is full. */
export function barAlong(source: unknown, options: BarOptions): Bar {
  return new Bar({ total: sizeOf(source), ...options, autoTerminate: false });
}

/**
 * Yields the items of `source` and counts each when the loop has finished it. A number `n` stands for 0 to
 * `n - 1`. Leaving the loop early stops the bar, and an aborted `signal` makes the loop throw its reason.
 */
export function progressAlong(count: number, options?: Text | ProgressOptions): ProgressIterable<number>;
export function progressAlong<T>(source: Iterable<T>, options?: Text | ProgressOptions): ProgressIterable<T>;
export function progressAlong<T>(
  source: AsyncIterable<T>,
  options?: Text | ProgressOptions,
): AsyncProgressIterable<T>;
export function progressAlong(
  source: number | Iterable<unknown> | AsyncIterable<unknown>,
  given?: Text | ProgressOptions,
): unknown {
  const options = checkBarOptions("progressAlong", given);
  if (Array.isArray(source)) return new ArrayAlong(barAlong(source, options), source);
  if (typeof source === "number") {
    const count =
      source === Number.POSITIVE_INFINITY
        ? source
        : Math.ceil(toAmount(source) ?? expected("a count of 0 or more in progressAlong", source));
    return new CountAlong(barAlong(undefined, { total: count, ...options }), count);
  }
  const iterator = iteratorOf("progressAlong", source);
  if (Symbol.iterator in Object(source))
    return new IteratorAlong(barAlong(source, options), iterator as Iterator<unknown>);
  return new AsyncAlong(barAlong(undefined, options), iterator as AsyncIterator<unknown>);
}
