// CPU-bound work under a plan, or on a bare pool with no progress. Starting the workers is part of the time.

import { runAll } from "./parallel-peers.mjs";
import { report } from "./report.mjs";

const items = Array.from({ length: 300 }, (_, index) => index);
const [loading, call] = await runAll(process.argv[2], "churn", 2, items);
report({ time: loading + call });
