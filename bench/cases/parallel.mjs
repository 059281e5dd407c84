// CPU-bound work under a plan, or on bare tinypool with no progress. Starting the workers is part of the time.
import { report } from "./report.mjs";

const plan = process.argv[2];
const module = new URL("./tasks.mjs", import.meta.url);
const items = Array.from({ length: 300 }, (_, index) => index);
const started = performance.now();
if (plan === "tinypool") {
  const { Tinypool } = await import("tinypool");
  const pool = new Tinypool({ filename: module.href, name: "churn", minThreads: 2, maxThreads: 2 });
  await Promise.all(items.map((item) => pool.run(item)));
} else {
  const { parallelMap, task } = await import("semterm/parallel");
  await parallelMap(items, task(module, "churn"), { name: "Churning", plan });
}
report({ time: performance.now() - started });
