// Sums an array with a live bar. Each pass is one call, and the median pass counts.
import { nanosecondsEach, report } from "./report.mjs";

const kind = process.argv[2];
const PASSES = 9;
const slow = kind === "progress" || kind === "cli-progress";
const numbers = Array.from({ length: slow ? 1e6 : 2e7 }, (_, index) => index % 1000);
const options = { name: "Summing", total: numbers.length, showAfter: 0 };

function sumByIndex(items) {
  let sum = 0;
  for (let index = 0; index < items.length; index++) sum += items[index];
  return sum;
}

function sumWith(items, bar) {
  let sum = 0;
  for (let index = 0; index < items.length; index++) {
    sum += items[index];
    bar.tick();
  }
  return sum;
}

function sumOf(iterable) {
  let sum = 0;
  for (const item of iterable) sum += item;
  return sum;
}

const passes = {
  "bare-index": () => () => sumByIndex(numbers),
  "bare-of": () => () => sumOf(numbers),
  async tick() {
    const { progressBar } = await import("semterm");
    return () => sumWith(numbers, progressBar(options));
  },
  async along() {
    const { progressAlong } = await import("semterm");
    return () => sumOf(progressAlong(numbers, options));
  },
  async "along-mixed"() {
    const { progressAlong } = await import("semterm");
    const few = numbers.slice(0, 1e5);
    function* generate() {
      yield* few;
    }
    // Other loops of the same program, over each kind of source.
    for (let round = 0; round < 5; round++) {
      for (const source of [few, new Set(few.keys()), generate(), few.length, few.map(String)]) {
        for (const item of progressAlong(source)) globalThis.sink = item;
      }
    }
    return () => sumOf(progressAlong(numbers, options));
  },
  async progress() {
    const { default: ProgressBar } = await import("progress");
    return () =>
      sumWith(numbers, new ProgressBar("Summing :bar :percent :eta", { total: numbers.length, width: 30 }));
  },
  async "cli-progress"() {
    const { SingleBar } = await import("cli-progress");
    return () => {
      const bar = new SingleBar({});
      bar.start(numbers.length, 0);
      const sum = sumWith(numbers, { tick: () => bar.increment() });
      bar.stop();
      return sum;
    };
  },
};

const pass = await passes[kind]();
const times = Array.from({ length: PASSES }, () => nanosecondsEach(numbers.length, pass));
report({ first: times[0], time: times.toSorted((a, b) => a - b)[PASSES >> 1] });
