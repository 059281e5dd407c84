// The tasks of the parallel tests.
import { appendFileSync, existsSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { threadId } from "node:worker_threads";
import { CliError, cli, msg, progressAlong, progressStep } from "semterm";
import { parallelMap, task } from "semterm/parallel";
import { box, table } from "semterm/widgets";

const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

export const echo = (item) => item;
export const draw = (_item, { random }) => [random(), random()];
export const surroundings = () => [process.env.LATE, process.cwd()];
const scratch = {};
export const reuse = (item) => Object.assign(scratch, { n: item.n, seen: ++item.shared.seen });
export const whereAmI = () => `${process.pid}:${threadId}`;
export const withFunction = (_item, { index }) => (index === 2 ? { list: [1, () => {}] } : {});

export async function delayed(ms, { index }) {
  await sleep(ms);
  return index;
}

export function tickMany(count, { progress }) {
  for (let step = 0; step < count; step++) progress.tick();
}

/** Ticks, and blocks until the file exists. */
export function tickUntilFile(file, { progress }) {
  progress("starting");
  progress({ amount: 2, message: "waiting" });
  while (!existsSync(file)) block(10);
  progress({ amount: 7, message: "stays", sticky: true });
}

export async function failAt({ at, file }, { index }) {
  appendFileSync(file, `${index}\n`);
  await sleep(20);
  if (index === at)
    throw Object.assign(new RangeError("too big", { cause: new Error("the reason") }), { code: "E_BIG" });
}

export function throwThis(kind) {
  throw kind === "cli" ? new CliError(msg`Bad {.pkg ${"a"}}`, { bullets: [["i", "hint"]] }) : kind;
}

export function spin(file) {
  writeFileSync(file, String(process.pid));
  for (;;) block(10);
}

export async function die(how) {
  if (how === "exit") process.exit(0);
  setTimeout(() => JSON.parse("{"));
  await sleep(10_000);
}

/** The first worker to get the marked item notes its pid and hangs, so that the test can kill it. */
export function hangOnce(file, { index, progress }) {
  progress.tick(5);
  if (file && !existsSync(file)) {
    writeFileSync(file, String(process.pid));
    for (;;) block(10);
  }
  progress.tick(5);
  return index;
}

export function blockFor(ms, { index }) {
  cli.text("ran");
  block(ms);
  return index;
}

export function talk(item) {
  cli.h1`Item {.val ${item}}`;
  cli.div({ theme: { ".mine": { before: "<", after: ">" } } }, () => {
    cli.ol([
      msg`{.pkg ${["a", "b", "c"]}} {.mine ${new URL("https://example.com")}} {.num ${10n ** 6n}}`,
      "one two three four five six seven eight",
    ]);
  });
  cli.print(box(table([{ n: 1.5 }]), { padding: 0, float: "right" }));
  cli.print({ render: ({ width }) => ["~".repeat(width)] });
  progressStep("Step", { done: msg`Did {.emph it}` }, () => {
    for (const _ of progressAlong(3, {
      name: "Inner",
      showAfter: 0,
      format: (v) => `at ${v.pb_current}`,
      formatDone: "all {pb_total}",
    }));
  });
}

export async function nested() {
  const places = await parallelMap([1, 2, 3], task(new URL(import.meta.url), "whereAmI"), {
    plan: "threads:2",
  });
  return places.every((place) => place === whereAmI());
}
