/** Whether `value` can be awaited. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/**
 * Runs `work`, then `after`, whether it returns, throws or gives a promise. `after` learns if it
 * succeeded. Synchronous work stays synchronous.
 */
export function settle<T>(work: () => T, after: (succeeded: boolean, error?: unknown) => void): T {
  let result: T;
  try {
    result = work();
  } catch (error) {
    after(false, error);
    throw error;
  }
  if (!isThenable(result)) {
    after(true);
    return result;
  }
  return Promise.resolve(result).then(
    (value) => {
      after(true);
      return value;
    },
    (error: unknown) => {
      after(false, error);
      throw error;
    },
  ) as T;
}

/** Whether `value` is an error, even one from another realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  try {
    return String(error instanceof Error ? error.message : error);
  } catch {
    return "unknown error";
  }
}
