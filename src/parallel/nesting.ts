import { Scoped } from "../support/scope.js";

const scoped = new Scoped<true>();
let isPoolWorker = false;

/** Whether this code runs inside a task, where more workers would only crowd the cores. */
export function insideTask(): boolean {
  return isPoolWorker || scoped.get() === true;
}

/** Marks all that this thread runs as inside a task. */
export function markPoolWorker(): void {
  isPoolWorker = true;
}

/** Marks one async call as inside a task. */
export function asTask<T>(work: () => T): T {
  return scoped.run(true, work);
}
