import type { Text } from "../../markup/message.js";
import { anything, callback, checkArgument } from "../../support/checks.js";
import { Bar } from "../state/bar.js";
import { checkBarOptions } from "../state/options.js";
import type { ProgressBar, ProgressOptions, Total } from "../state/types.js";
import { type ProgressReporter, reporterFor } from "./reporter.js";

/** Opens a bar. With a callback, it ends as `done` or `failed` when that does, and returns its result. */
export function progressBar<T>(work: (bar: ProgressBar) => T): T;
export function progressBar<T>(options: Text | ProgressOptions, work: (bar: ProgressBar) => T): T;
export function progressBar(options?: Text | ProgressOptions): ProgressBar;
export function progressBar(first?: unknown, second?: unknown): unknown {
  const [options, work] = typeof first === "function" ? [undefined, first] : [first, second];
  const checked = checkBarOptions("progressBar", options);
  if (work === undefined) return new Bar(checked).handle;
  const run = checkArgument("progressBar", callback<(bar: ProgressBar) => unknown>(), work);
  // The callback decides the outcome, since it may still throw once the count is full.
  const bar = new Bar({ ...checked, autoTerminate: false });
  return bar.run(() => run(bar.handle));
}

/** A function that reports progress, with the bar that it moves. */
export interface Progressor extends ProgressReporter, Disposable {
  readonly bar: ProgressBar;
}

/** Opens a bar of `steps` steps, and returns the function that moves it. It is done at the last step. */
export function progressor(options?: number | Text | (ProgressOptions & { steps?: Total })): Progressor {
  const given = typeof options === "number" ? { steps: options } : options;
  const { steps, ...checked } = checkBarOptions("progressor", given, { steps: anything<Total>() });
  const bar = new Bar({ total: steps, ...checked }).handle;
  return Object.assign(reporterFor(bar), { bar, [Symbol.dispose]: () => bar[Symbol.dispose]() });
}
