import { writeFileSync } from "node:fs";

/** Hands figures to the process that runs the benchmark. */
export function report(figures) {
  writeFileSync(process.env.BENCH_RESULT, JSON.stringify(figures));
}

/** The time that `work` takes, in nanoseconds for each of its `count` items. */
export function nanosecondsEach(count, work) {
  const started = performance.now();
  globalThis.sink = work();
  return ((performance.now() - started) * 1e6) / count;
}
