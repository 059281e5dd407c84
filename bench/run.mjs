// Measures semterm beside its peers: node bench/run.mjs [section ...]
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { compare, spread } from "./measure.mjs";
import { bundledSize, installedSize } from "./sizes.mjs";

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
    for (const place of ["function", "top"]) {
      const kinds = ["least-counter", "tick", "least-iterator", "along", "along-mixed", "progress"];
      const runs = await compare(7, each("loop.mjs", kinds, place));
      for (const [key, state] of Object.entries({ first: "cold", time: "warm" })) {
        const time = show(`Summing an array: ${place}, ${state}`, runs, key, "ns an item");
        target("tick / least counter", time.tick / time["least-counter"], "at most", 1.3);
        target("progress / tick", time.progress / time.tick, "at least", 10);
        target("progressAlong / least iterator", time.along / time["least-iterator"], "at most", 1.3);
        target(
          "the same after all kinds of source",
          time["along-mixed"] / time["least-iterator"],
          "at most",
          1.3,
        );
      }
    }
  },
  async start() {
    const names = ["empty", "picocolors", "semterm", "semterm-loop", "consola", "clack", "ora"];
    const runs = await compare(41, Object.fromEntries(names.map((name) => [name, [`start/${name}.mjs`]])));
    const wall = show("A whole process", runs, "wall", "ms");
    target("semterm / picocolors", wall.semterm / wall.picocolors, "at most", 1.15);
  },
  async size() {
    console.log(`\nA loop and an alert, bundled: ${round(await bundledSize("semterm-loop"))} kB`);
    target("one alert, bundled, in kB", await bundledSize("semterm"), "at most", 120);
    const replaced = ["chalk", "ora", "cli-progress", "boxen", "cli-table3", "listr2"];
    for (const names of [["semterm"], replaced.map((name) => `${name}@${versionOf(name)}`)]) {
      const { megabytes, packages } = installedSize(names);
      console.log(`  Installing ${names.join(" ")}: ${round(megabytes)} MB in ${packages} packages`);
    }
  },
  async alert() {
    const runs = await compare(7, each("alert.mjs", ["raw", "semterm", "clack", "consola"], "file"));
    const warm = show("One alert to a file, warm", runs, "time", "µs");
    target("consola / semterm", warm.consola / warm.semterm, "at least", 5);
    const cold = show("The first 1,500", runs, "first", "µs");
    target("consola / semterm", cold.consola / cold.semterm, "at least", 3);
  },
  async text() {
    for (const [work, least] of Object.entries({
      symbols: 25,
      ascii: 1,
      cjk: 1,
      emoji: 10,
      emojiProse: 10,
      wrap: 5,
    })) {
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
  async table() {
    const runs = await compare(7, {
      ...each("table.mjs", ["semterm", "table"]),
      sparse: ["table.mjs", "sparse", "1500"],
    });
    const time = show("A table of 10,000 rows, cold; and 1,500 rows with a key each", runs, "time", "ms");
    target("table / semterm", time.table / time.semterm, "at least", 4);
  },
  async steps() {
    const sizes = { "1,000": ["steps.mjs", "semterm", "1000"], "10,000": ["steps.mjs", "semterm", "10000"] };
    const runs = await compare(5, { ...each("steps.mjs", ["semterm", "listr2"]), ...sizes });
    const time = show("CPU time of 200 steps with a line each, and of more", runs, "time", "ms");
    target("listr2 / semterm", time.listr2 / time.semterm, "at least", 20);
    target("time at 10x / 1x", time["10,000"] / time["1,000"], "at most", 12);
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
    const runs = await compare(9, each("parallel.mjs", ["sequential", "threads:2", "tinypool", "piscina"]));
    const time = show("CPU-bound work", runs, "time", "ms");
    target("sequential / two threads", time.sequential / time["threads:2"], "at least", 1.7);
    target("two threads / bare tinypool", time["threads:2"] / time.tinypool, "at most", 1.05);
  },
  async uneven() {
    const runs = await compare(15, {
      ...each("uneven.mjs", ["threads:4", "processes:4", "tinypool", "piscina"]),
      generator: ["uneven.mjs", "threads:4", "generator"],
    });
    const unit = "times the ideal";
    show("Slow items among fast ones: the first call, with loading the package", runs, "withLoading", unit);
    show("Slow items among fast ones: a second call", runs, "second", unit);
    const ratio = show(
      "Slow items among fast ones: the first call, which starts the workers",
      runs,
      "first",
      unit,
    );
    target(
      "the worse of an array and a generator",
      Math.max(ratio["threads:4"], ratio.generator),
      "at most",
      1.3,
    );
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
  "piscina",
  "picocolors",
  "listr2",
  "table",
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
