import { type Check, checkArgument, expected } from "./checks.js";

/** Whether `value` is an object to loop over. A string is text, and not a list of characters. */
export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

const iterable: Check<Iterable<unknown>> = (value) => (isIterable(value) ? value : expected("a list", value));

/** The items of a list that code gave to `caller`. Throws if it is no list. */
export function itemsIn<T>(caller: string, list: Iterable<T>): T[] {
  return [...checkArgument(caller, iterable, list)] as T[];
}

/** How many items `source` has, if it says. */
export function sizeOf(source: unknown): number | undefined {
  if (typeof source !== "object" || source === null) return undefined;
  const { length, size } = source as { length?: unknown; size?: unknown };
  const count = length ?? size;
  return typeof count === "number" ? count : undefined;
}

/** The iterator of a source that may be async. Throws if it is no source. */
export function iteratorOf<T>(
  caller: string,
  source: Iterable<T> | AsyncIterable<T>,
): Iterator<T> | AsyncIterator<T> {
  const sources: Partial<Iterable<T> & AsyncIterable<T>> = Object(source);
  const iterator = sources[Symbol.iterator]?.() ?? sources[Symbol.asyncIterator]?.();
  return iterator ?? expected(`something to loop over in ${caller}`, source);
}

/** Tells a source that no more is wanted. It may be stuck, so nothing waits for it. */
export function abandon(iterator: Iterator<unknown> | AsyncIterator<unknown>): void {
  (async () => iterator.return?.())().catch(() => {});
}
