// A run of slow items among fast ones, on four workers: node uneven.mjs CONTENDER [generator]
// The slow ones block without using a core, so the ideal is the same on any machine.
import { runAll } from "./parallel-peers.mjs";
import { report } from "./report.mjs";

const [contender, source] = process.argv.slice(2);
const WORKERS = 4;
const fast = Array(2500).fill(0);
const items = [...fast, ...Array(40).fill(100), ...fast];
const ideal = items.reduce((sum, time) => sum + time) / WORKERS;
const input = () => (source === "generator" ? items.values() : items);
const [loading, first, second] = await runAll(contender, "block", WORKERS, input(), input());
report({ first: first / ideal, withLoading: (loading + first) / ideal, second: second / ideal });
