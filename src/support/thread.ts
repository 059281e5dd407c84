import type { Worker } from "node:worker_threads";
import { unscoped } from "./scope.js";

/**
 * Starts a helper thread from source text, which works in any bundle. It gets none of the host's flags,
 * preloads or streams, and neither keeps the process alive nor ends it by failing.
 */
export function startInlineThread(source: string, workerData: unknown): Worker {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  const thread = unscoped(
    () => new Worker(source, { eval: true, workerData, execArgv: [], env: {}, stdout: true, stderr: true }),
  );
  thread.on("error", () => {}).unref();
  return thread;
}
