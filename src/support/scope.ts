import type { AsyncLocalStorage } from "node:async_hooks";

type Bindings = ReadonlyMap<object, unknown>;

/** Where all scoped values are kept. */
export type ScopeStore = AsyncLocalStorage<Bindings | undefined>;

// One store for all values, made on first use: each enabled store slows every promise of the host.
let storage: ScopeStore | undefined;

/** The store. A worker has two copies of this file, and the second takes that of the first as `given`. */
export function scopeStore(given?: ScopeStore): ScopeStore {
  storage ??= given ?? new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)();
  return storage;
}

/** A value that belongs to one async call, and to all that the call starts. */
export class Scoped<T> {
  get(): T | undefined {
    return storage?.getStore()?.get(this) as T | undefined;
  }

  run<Result>(value: T, work: () => Result): Result {
    const store = scopeStore();
    return store.run(new Map(store.getStore()).set(this, value), work);
  }
}

/** A function that runs work with the scoped values of now, for events that come from outside the call. */
export function currentScope(): <Result>(work: () => Result) => Result {
  const bindings = storage?.getStore();
  return (work) => (storage ? storage.run(bindings, work) : work());
}

/** Runs `work` with no scoped value set, for what outlives or serves many calls, such as a timer. */
export function unscoped<Result>(work: () => Result): Result {
  return storage ? storage.run(undefined, work) : work();
}
