import { type Check, withMethod } from "./checks.js";

/** Accepts an `AbortSignal`. */
export const abortSignal: Check<AbortSignal> = withMethod("addEventListener", "an AbortSignal");

const watchers = new WeakMap<AbortSignal, Set<() => void>>();

function tellWatchers(this: AbortSignal): void {
  for (const watcher of [...(watchers.get(this) ?? [])]) watcher();
}

/**
 * Calls `watcher` when `signal` aborts, until the returned function is called. All watchers share one listener,
 * since Node warns of a leak at the eleventh, and one signal may well govern more bars than that.
 */
export function onAbort(signal: AbortSignal | undefined, watcher: () => void): () => void {
  if (!signal) return () => {};
  const all = watchers.get(signal) ?? new Set();
  watchers.set(signal, all.add(watcher));
  signal.addEventListener("abort", tellWatchers);
  return () => {
    if (all.delete(watcher) && all.size === 0) signal.removeEventListener("abort", tellWatchers);
  };
}

/** Settles as `promise` does, or rejects with the signal's reason if that aborts first. */
export function untilAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    const stopWatching = onAbort(signal, () => reject(signal.reason));
    Promise.resolve(promise).then(resolve, reject).finally(stopWatching);
  });
}
