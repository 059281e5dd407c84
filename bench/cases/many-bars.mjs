// The CPU time of the whole process, timer thread included, while 1,000 bars each move ten times a second.
import { setTimeout as sleep } from "node:timers/promises";
import { progressBar } from "semterm";
import { report } from "./report.mjs";

const bars = Array.from({ length: 1000 }, (_, index) =>
  progressBar({ name: `Job ${index}`, total: 300 + index, showAfter: 0 }),
);
const timer = setInterval(() => {
  for (const bar of bars) bar.tick();
}, 100);
await sleep(3000);
const [cpuBefore, started] = [process.cpuUsage(), performance.now()];
await sleep(20_000);
const { user, system } = process.cpuUsage(cpuBefore);
report({ percent: (user + system) / 10 / (performance.now() - started) });
clearInterval(timer);
