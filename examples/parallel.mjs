// Counts primes on every core. Try it with SEMTERM_PLAN=sequential or SEMTERM_PLAN=processes:2.
import { cli } from "semterm";
import { parallelMap, task } from "semterm/parallel";

const countPrimes = task(new URL("./primes-task.mjs", import.meta.url), "countPrimes");
const SPAN = 2_000_000;
const ranges = Array.from({ length: 6 }, (_, index) => ({ from: index * SPAN, to: (index + 1) * SPAN }));
const total = ranges.length * SPAN;

const counts = await parallelMap(ranges, countPrimes, { name: "Counting", total });
cli.alertSuccess`There are {.num ${counts.reduce((a, b) => a + b)}} primes below {.num ${total}}.`;
