// One large job, at its usual size times the given factor: its time, and how far it raised the peak of memory.
import { createCli, msg, cli as onTerminal, progressBar } from "semterm";
import { parallelMap, task } from "semterm/parallel";
import { table } from "semterm/widgets";
import { report } from "./report.mjs";

const [name, factor] = [process.argv[2], Number(process.argv[3])];
const cli = createCli({ stream: { write() {} }, colors: 16, width: 80 });
const numbers = (count) => Array.from({ length: count * factor }, (_, index) => index);

const jobs = {
  paragraph() {
    const text = "the \x1b[1mnaïve\x1b[22m cache 日本語 👩‍💻 ".repeat(2500 * factor);
    return () => cli.text(text);
  },
  word() {
    const text = "checksumé́👩‍💻".repeat(5000 * factor);
    return () => cli.print(table([[text]]));
  },
  list() {
    const items = numbers(10_000).map((index) => `item ${index}`);
    return () => cli.ol(items);
  },
  table() {
    const rows = numbers(1000).map((index) => ({
      file: `src/file-${index}.ts`,
      size: index * 1.5,
      note: "a note that is long enough to be wrapped in its column of the table",
    }));
    return () => cli.print(table(rows));
  },
  bars() {
    onTerminal.text("Bars");
    return () => {
      const bars = numbers(1000).map((index) =>
        progressBar({ name: `Job ${index}`, total: 2, showAfter: 0 }),
      );
      for (const bar of [...bars, ...bars]) bar.tick();
    };
  },
  templates: () => () => {
    for (const index of numbers(10_000))
      cli.text(msg(`Template ${index} has {n} {.emph file{?s}}`, { n: index }));
  },
  async parallel() {
    const double = task(new URL("./tasks.mjs", import.meta.url), "double");
    const items = numbers(100_000);
    await parallelMap([1, 2, 3, 4], double);
    return () => parallelMap(items, double);
  },
};

const job = await jobs[name]();
globalThis.gc();
const [memoryBefore, started] = [process.memoryUsage.rss(), performance.now()];
await job();
report({
  time: performance.now() - started,
  megabytes: (process.resourceUsage().maxRSS * 1024 - memoryBefore) / 1e6,
});
