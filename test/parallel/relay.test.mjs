import { fork } from "node:child_process";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { relayFrom } from "semterm/parallel";
import { capture, fakeClock } from "semterm/testing";
import { expect, test } from "vitest";

const SCRIPT = new URL("own-worker.mjs", import.meta.url);

test.each([
  ["a Worker", () => new Worker(SCRIPT), "exit"],
  ["a fork", () => fork(SCRIPT, { execArgv: [] }), "close"],
])("%s that the tool starts itself is drawn by the parent", async (_name, start, ended) => {
  const messages = [];
  const work = async () => {
    const worker = start();
    relayFrom(worker);
    await once(
      worker.on("message", (message) => messages.push(message)),
      ended,
    );
    await new Promise(setImmediate);
  };
  const output = await capture(work, {
    width: 16,
    theme: { ".pkg": { before: "pkg:" } },
    clock: fakeClock(),
  });
  expect(output).toBe("-- pkg:a -------\nNaN and 2\nthings\n0\n1000000\ni Left open\nx Left open [0ms]\n");
  expect(messages).toEqual(["own message"]);
});
