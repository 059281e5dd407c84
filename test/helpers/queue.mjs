import { fileURLToPath } from "node:url";
import { task } from "semterm/parallel";
import { root } from "./files.mjs";
import { startService } from "./tools.mjs";

export const TASKS = new URL("../parallel/tasks.mjs", import.meta.url);

export const taskNamed = (name) => task(TASKS, name);

/** A `semterm worker` with one thread, once it is ready. */
export function startWorker(url) {
  const args = ["dist/bin.js", "worker", "--redis", url, "--tasks", fileURLToPath(TASKS), "--threads", "1"];
  return startService(process.execPath, args, /Ready on/, { cwd: root });
}
