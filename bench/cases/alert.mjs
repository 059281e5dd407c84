// One alert with a plural and a file name, each with other values, to a stream that discards it.
import { Writable } from "node:stream";
import { nanosecondsEach, report } from "./report.mjs";

const COUNT = 50_000;
const kind = process.argv[2];
const stream =
  process.argv[3] === "terminal"
    ? process.stderr
    : Object.assign(new Writable({ write: (_chunk, _encoding, next) => next() }), {
        isTTY: true,
        columns: 100,
      });
const plain = (count, file) => `Packed ${count} file${count === 1 ? "" : "s"} into ${file}.`;

const writers = {
  raw: () => (count, file) => stream.write(`${plain(count, file)}\n`),
  async semterm() {
    const cli = (await import("semterm")).createCli({ stream });
    return (count, file) => cli.alertSuccess`Packed ${count} file{?s} into {.file ${file}}.`;
  },
  async consola() {
    const consola = (await import("consola")).createConsola({
      fancy: true,
      stdout: stream,
      stderr: stream,
      throttle: 0,
    });
    return (count, file) => consola.success(plain(count, `\`${file}\``));
  },
  async clack() {
    const { log } = await import("@clack/prompts");
    return (count, file) => log.success(plain(count, file), { output: stream });
  },
};

const write = await writers[kind]();
const run = (count) => {
  for (let index = 0; index < count; index++) write(index % 7, `dist/chunk-${index}.js`);
};
run(COUNT / 10);
report({ time: nanosecondsEach(COUNT, () => run(COUNT)) / 1000 });
