// Measures semterm beside its peers: node bench/run.mjs [section ...]
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { compare, spread } from "./measure.mjs";

const round = (number) => Number(number.toPrecision(3));

/** Prints the median and spread of `key` for each contender, and returns the medians. */
function show(title, runs, key, unit) {
  console.log(`\n${title}`);
  const medians = {};
  for (const [name, ofOne] of Object.entries(runs)) {
    const { median, low, high } = spread(ofOne, key);
    console.log(`  ${name.padEnd(14)} ${round(median)} ${unit} (${round(low)} to ${round(high)})`);
    medians[name] = median;
  }
  return medians;
}

function target(label, ratio, bound, limit) {
  const met = bound === "at most" ? ratio <= limit : ratio >= limit;
  console.log(`  ${met ? "met" : "MISSED"}: ${label} is ${round(ratio)}, and should be ${bound} ${limit}`);
}

const each = (file, names, ...more) => Object.fromEntries(names.map((name) => [name, [file, name, ...more]]));

const sections = {
  async loop() {
    const runs = await compare(
      7,
      each("loop.mjs", ["bare-index", "tick", "bare-of", "along", "along-mixed", "progress", "cli-progress"]),
    );
    const time = show("Summing an array", runs, "time", "ns an item");
    target("tick / bare", time.tick / time["bare-index"], "at most", 1.5);
    target("fastest peer / tick", Math.min(time.progress, time["cli-progress"]) / time.tick, "at least", 10);
    target("progressAlong / bare", time.along / time["bare-of"], "at most", 2);
    target(
      "progressAlong after all kinds of source / bare",
      time["along-mixed"] / time["bare-of"],
      "at most",
      2,
    );
    show(
      "The first pass alone, with compiling and the start of the timer thread",
      runs,
      "first",
      "ns an item",
    );
  },
  async start() {
    const names = ["empty", "semterm", "consola", "clack", "ora"];
    const runs = await compare(41, Object.fromEntries(names.map((name) => [name, [`start/${name}.mjs`]])));
    const wall = show("A whole process", runs, "wall", "ms");
    target("semterm / consola", wall.semterm / wall.consola, "at most", 0.9);
  },
  async alert() {
    for (const stream of ["memory", "terminal"]) {
      const runs = await compare(5, each("alert.mjs", ["raw", "semterm", "clack", "consola"], stream));
      const time = show(
        `One alert, written to ${stream === "memory" ? "memory" : "a terminal"}`,
        runs,
        "time",
        "µs",
      );
      target("consola / semterm", time.consola / time.semterm, "at least", 5);
    }
  },
  async text() {
    for (const [work, least] of Object.entries({ symbols: 10, ascii: 1, cjk: 1, emoji: 1, wrap: 3 })) {
      const peer = work === "wrap" ? "wrap-ansi" : "string-width";
      const runs = await compare(5, each("text.mjs", ["semterm", peer], work));
      const time = show(
        work === "wrap" ? "Wrapping styled prose" : `The width of a line: ${work}`,
        runs,
        "time",
        "µs",
      );
      target(`${peer} / semterm`, time[peer] / time.semterm, "at least", least);
    }
  },
  async bars() {
    const { semterm } = show(
      "1,000 live bars",
      await compare(3, { semterm: ["many-bars.mjs"] }),
      "percent",
      "% of a core",
    );
    target("the percentage", semterm, "at most", 2);
  },
  async thread() {
    const runs = await compare(9, { semterm: ["thread.mjs"] });
    show("The first step, which starts the timer thread: time on the caller", runs, "caller", "ms");
    show("CPU time in its first 200 ms", runs, "cpu", "ms");
    show("Memory", runs, "megabytes", "MB");
    target(
      "threads after a quick job",
      Math.max(...runs.semterm.map((run) => run.threadsAfterQuickJob)),
      "at most",
      0,
    );
    target("threads after a step", Math.min(...runs.semterm.map((run) => run.threads)), "at least", 1);
  },
  async scale() {
    for (const job of ["paragraph", "word", "list", "table", "bars", "templates", "parallel"]) {
      const runs = await compare(3, { "1x": ["scale.mjs", job, "1"], "10x": ["scale.mjs", job, "10"] });
      const time = show(`Scaling: ${job}`, runs, "time", "ms");
      const memory = show(`Scaling: ${job}, growth of peak memory`, runs, "megabytes", "MB");
      target("time at 10x / 1x", time["10x"] / time["1x"], "at most", 12);
      target("memory at 10x / 1x", memory["10x"] / memory["1x"], "at most", 12);
    }
  },
  async parallel() {
    const runs = await compare(5, each("parallel.mjs", ["sequential", "threads:2", "tinypool"]));
    const time = show("CPU-bound work", runs, "time", "ms");
    target("sequential / two threads", time.sequential / time["threads:2"], "at least", 1.7);
    target("two threads / bare tinypool", time["threads:2"] / time.tinypool, "at most", 1.05);
  },
};

const peers = [
  "progress",
  "cli-progress",
  "consola",
  "@clack/prompts",
  "ora",
  "string-width",
  "wrap-ansi",
  "tinypool",
];
const versionOf = (name) =>
  JSON.parse(readFileSync(new URL(`../node_modules/${name}/package.json`, import.meta.url))).version;
console.log(
  `Node ${process.version}, ${process.platform} ${process.arch}, ${cpus().length} cores of ${cpus()[0].model}`,
);
console.log(peers.map((name) => `${name} ${versionOf(name)}`).join(", "));
console.log("Each figure is a median, with the range of the middle half of the runs.");

const chosen = process.argv.slice(2);
for (const name of chosen.length > 0 ? chosen : Object.keys(sections)) {
  if (!sections[name])
    throw new Error(`There is no section "${name}". Choose from: ${Object.keys(sections).join(", ")}`);
  await sections[name]();
}
