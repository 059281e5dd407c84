// What the timer thread costs: a step on a terminal starts it, and a quick loop must not.
import { setTimeout as sleep } from "node:timers/promises";
import { cli, progressAlong, progressStep } from "semterm";
import { report } from "./report.mjs";

let threads = 0;
process.on("worker", () => threads++);
cli.text("Warming up");
for (const item of progressAlong(100_000, "Quick")) globalThis.sink = item;
await sleep(50);
const threadsAfterQuickJob = threads;

const [memoryBefore, cpuBefore, started] = [process.memoryUsage.rss(), process.cpuUsage(), performance.now()];
const step = progressStep("Waiting");
const caller = performance.now() - started;
await sleep(200);
const { user, system } = process.cpuUsage(cpuBefore);
step.done();
report({
  threadsAfterQuickJob,
  threads,
  caller,
  cpu: (user + system) / 1000,
  megabytes: (process.memoryUsage.rss() - memoryBefore) / 1e6,
});
