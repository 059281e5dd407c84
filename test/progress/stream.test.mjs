import { createWriteStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { createGunzip, gzipSync } from "node:zlib";
import { progressStream } from "semterm";
import { expect, test } from "vitest";
import { tempFolder } from "../helpers/files.mjs";

const boom = new Error("boom");
const sink = (write = (_chunk, _encoding, next) => next()) => new Writable({ write });

test.each([
  ["a Node stream", () => Readable.from(["hé", "llo"])],
  ["a web stream", () => new Response("héllo").body],
])("counts the bytes of %s", async (_name, source) => {
  const [counter, file] = [progressStream({ total: "6" }), join(tempFolder(), "out")];
  await pipeline(source(), counter, createWriteStream(file));
  expect([readFileSync(file, "utf8"), counter.bar.current, counter.bar.outcome]).toEqual([
    "héllo",
    6,
    "done",
  ]);
});

test("serves pipeThrough, a web destination, and one that is not ended", async () => {
  const counters = [progressStream(), progressStream(), progressStream()];
  expect(await new Response(new Response("abc").body.pipeThrough(counters[0].web)).text()).toBe("abc");
  await pipeline(Readable.from(["abc"]), counters[1], new WritableStream());
  await pipeline(Readable.from(["abc"]), counters[2], sink(), { end: false });
  expect(counters.map(({ bar }) => [bar.current, bar.outcome])).toEqual(Array(3).fill([3, "done"]));
});

test("a stream further down decides the outcome too", async () => {
  const packed = gzipSync("text".repeat(100));
  const outcomes = [];
  for (const [bytes, destination] of [
    [packed, sink()],
    [packed.subarray(0, -9), sink()],
    [packed, sink((_chunk, _encoding, next) => setTimeout(next, 20, boom))],
  ]) {
    const counter = progressStream();
    await pipeline(Readable.from([bytes]), counter, createGunzip(), destination).catch(() => {});
    outcomes.push(counter.bar.outcome);
  }
  expect(outcomes).toEqual(["done", "failed", "failed"]);
});

test("passes back-pressure on", async () => {
  const counter = progressStream();
  const endless = new Readable({ read: () => endless.push(Buffer.alloc(65_536)) });
  const abort = new AbortController();
  const flow = pipeline(
    endless,
    counter,
    sink(() => {}),
    { signal: abort.signal },
  );
  await sleep(50);
  expect(counter.bar.current).toBeLessThanOrEqual(4 * 65_536);
  abort.abort();
  await expect(flow).rejects.toMatchObject({ name: "AbortError" });
  expect(counter.bar.outcome).toBe("stopped");
});

test.each([
  [
    "the source",
    () => [
      new Readable({
        read() {
          this.destroy(boom);
        },
      }),
      sink(),
    ],
  ],
  [
    "the very last write",
    () => [Readable.from(["abc"]), sink((_chunk, _encoding, next) => setTimeout(next, 20, boom))],
  ],
])("an error of %s is passed on, and fails the bar", async (_name, ends) => {
  const [counter, [source, destination]] = [progressStream({ total: 3 }), ends()];
  await expect(pipeline(source, counter, destination)).rejects.toBe(boom);
  expect(counter.bar.outcome).toBe("failed");
});
