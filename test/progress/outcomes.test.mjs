import { getEventListeners } from "node:events";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import {
  msg,
  progressAlong,
  progressBar,
  progressCleanup,
  progressCount,
  progressMap,
  progressMessage,
  progressor,
  progressStep,
  withoutProgress,
} from "semterm";
import { afterEach, describe, expect, test } from "vitest";
import { recorder, stage } from "../helpers/progress.mjs";

const boom = new Error("boom");
const fail = () => {
  throw boom;
};
const stateOf = ({ current, total, outcome }) => [current, total, outcome];

afterEach(progressCleanup);

// A watched bar, one that no one watches and one on a fake clock count by different paths.
describe.each([
  ["watched", (work) => work({})],
  ["unwatched", (work) => withoutProgress(() => work({}))],
  ["on a fake clock", (work) => work({ cli: stage().cli })],
])("a bar that is %s", (_name, using) => {
  test("counts an item when the loop body has finished it", () =>
    using((options) => {
      for (const [source, total] of [
        [[..."abc"], 3],
        [new Set("abc"), 3],
        [3, 3],
        [
          new Map([
            [1, 1],
            [2, 2],
            [3, 3],
          ]),
          3,
        ],
        ["abc".matchAll(/./g), undefined],
      ]) {
        const items = progressAlong(source, options);
        const seen = [];
        for (const _ of items) seen.push(items.bar.current);
        expect([seen, ...stateOf(items.bar)]).toEqual([[0, 1, 2], 3, total, "done"]);
      }
    }));

  test("counts exactly over a long loop, and by ticks of any size", () =>
    using((options) => {
      const items = progressAlong(50_000, options);
      for (const index of items) if (items.bar.current !== index) throw new Error(`off at ${index}`);
      const bar = progressBar({ ...options, total: 2 ** 40 });
      for (const amount of [
        1,
        0,
        0.5,
        2 ** 29,
        2 ** 33,
        -1,
        "2",
        3n,
        Number.NaN,
        null,
        Number.POSITIVE_INFINITY,
      ])
        bar.tick(amount);
      expect(bar.current).toBe(5.5 + 2 ** 29 + 2 ** 33);
      for (const count of [7, 9, 3, 2 ** 35, 2.5]) expect(bar.set(count) ?? bar.current).toBe(count);
    }));

  test("ends at its total, and ignores all that comes after", () =>
    using((options) => {
      const bar = progressBar({ ...options, total: 1000 });
      for (let count = 0; count < 999; count++) bar.tick();
      expect(bar.outcome).toBeUndefined();
      bar.tick();
      for (const more of [
        () => bar.tick(),
        () => bar.set(1),
        () => bar.update({ total: 5000 }),
        () => bar.fail(),
      ])
        more();
      expect(stateOf(bar)).toEqual([1000, 1000, "done"]);
    }));

  test("is stopped by break, return and throw, even at the last item", () =>
    using((options) => {
      const loops = [
        progressAlong(3, options),
        progressAlong([0, 1, 2], options),
        progressAlong(new Set([0, 1, 2]), options),
      ];
      for (const item of loops[0]) if (item === 2) break;
      (() => {
        for (const item of loops[1]) if (item === 2) return;
      })();
      expect(() => {
        for (const item of loops[2]) if (item === 2) fail();
      }).toThrow(boom);
      expect(loops.map(({ bar }) => stateOf(bar))).toEqual(Array(3).fill([2, 3, "stopped"]));
    }));

  test("is stopped by its signal, and its loop throws the reason", () =>
    using((options) => {
      const abort = new AbortController();
      const items = progressAlong(100, { ...options, signal: abort.signal });
      const seen = [];
      expect(() => {
        for (const item of items) if (seen.push(item) === 3) abort.abort(boom);
      }).toThrow(boom);
      expect([seen.length, ...stateOf(items.bar)]).toEqual([3, 2, 100, "stopped"]);
      expect(progressBar({ ...options, signal: abort.signal }).outcome).toBe("stopped");
    }));
});

test("many bars on one signal add one listener to it", () => {
  const abort = new AbortController();
  const bars = Array.from({ length: 20 }, () => progressBar({ signal: abort.signal }));
  expect(getEventListeners(abort.signal, "abort")).toHaveLength(1);
  abort.abort();
  expect(bars.map(({ outcome }) => outcome)).toEqual(Array(20).fill("stopped"));
});

test("a callback gives done or failed, also after the count is full", async () => {
  const bars = [];
  const work = (end) => (bar) => {
    bars.push(bar);
    bar.tick(2);
    return end();
  };
  expect(
    progressBar(
      { total: 5 },
      work(() => 7),
    ),
  ).toBe(7);
  expect(() => progressBar({ total: 2 }, work(fail))).toThrow(boom);
  await expect(
    progressBar(
      { total: 2 },
      work(() => sleep(1).then(fail)),
    ),
  ).rejects.toBe(boom);
  expect(bars.map((bar) => bar.outcome)).toEqual(["done", "failed", "failed"]);
});

test("disposing gives stopped short of the total, and done at it", () => {
  const outcome = (options, count) => {
    const bar = progressBar({ autoTerminate: false, ...options });
    bar.tick(count);
    bar[Symbol.dispose]();
    return bar.outcome;
  };
  expect([outcome({ total: 3 }, 2), outcome({ total: 3 }, 3), outcome({}, 3)]).toEqual([
    "stopped",
    "done",
    "stopped",
  ]);
});

test("a source that throws fails its bar, and one that is left is closed", async () => {
  let closed = 0;
  function* source() {
    try {
      yield 1;
      fail();
    } finally {
      closed++;
    }
  }
  const [failing, left, stream] = [
    progressAlong(source()),
    progressAlong(source()),
    progressAlong(Readable.from(source(), { highWaterMark: 0 })),
  ];
  expect(() => [...failing]).toThrow(boom);
  for (const _ of left) break;
  await expect(async () => {
    for await (const _ of stream);
  }).rejects.toBe(boom);
  expect([failing, left, stream].map(({ bar }) => bar.outcome)).toEqual(["failed", "stopped", "failed"]);
  expect(closed).toBe(3);
});

test("an async loop is counted, and an abort ends it even while its source is stuck", async () => {
  const items = progressAlong(Readable.from(["a", "b"]));
  const seen = [];
  for await (const item of items) seen.push(item);
  expect([seen, ...stateOf(items.bar)]).toEqual([["a", "b"], 2, undefined, "done"]);
  const stuck = progressAlong(new Readable({ read() {} }), { signal: AbortSignal.timeout(10) });
  await expect(stuck.next()).rejects.toMatchObject({ name: "TimeoutError" });
  expect(stuck.bar.outcome).toBe("stopped");
});

test("a promise that rejects in `for await` stops the bar", async () => {
  const items = progressAlong([sleep(1), sleep(5).then(fail)]);
  await expect(async () => {
    for await (const _ of items);
  }).rejects.toBe(boom);
  expect(stateOf(items.bar)).toEqual([1, 2, "stopped"]);
});

test("totals may be unknown, zero, strings, fractional, changed and overshot", () => {
  expect(
    [undefined, null, Number.NaN, Number.POSITIVE_INFINITY, -1, "", "many"].map(
      (total) => progressBar({ total }).total,
    ),
  ).toEqual(Array(7).fill(undefined));
  expect(stateOf(progressBar({ total: 0 }))).toEqual([0, 0, "done"]);
  expect(progressBar({ total: "12" }).total).toBe(12);
  const tenths = progressBar({ total: 1 });
  for (let step = 0; step < 10; step++) tenths.tick(0.1);
  expect(tenths.outcome).toBe("done");
  const changed = progressBar({ total: 2, initial: 1 });
  changed.update({ total: 4, inc: 2 });
  expect(changed.outcome).toBeUndefined();
  changed.tick(9);
  expect(stateOf(changed)).toEqual([12, 4, "done"]);
});

test("a programmer's mistake throws early, and opens no bar", () => {
  expect(() => progressBar({ totl: 3 })).toThrow('Did you mean "total"?');
  expect(() => progressBar({ format: "{pb_precent}" })).toThrow('Did you mean "pb_percent"?');
  expect(() => progressBar({ type: "custom" })).toThrow("needs a format");
  expect(() => progressAlong({})).toThrow("something to loop over");
  expect(() => progressMap([], "work")).toThrow("expected a function");
  expect(progressCount()).toBe(0);
  expect(() => progressBar().update({ stauts: "a" })).toThrow('Did you mean "status"?');
});

test("progressCount counts open bars, and progressCleanup stops them", () => {
  const { cli } = stage();
  const open = [progressBar({ cli }), progressStep("a", { cli }), progressMessage("b", { cli })];
  expect(progressCount()).toBe(3);
  progressCleanup();
  expect([progressCount(), ...open.map((bar) => bar.outcome)]).toEqual([0, "stopped", "stopped", "stopped"]);
});

test("a progressor takes steps, amounts and messages", () => {
  const { handler, events } = recorder({ interval: 0 });
  const p = progressor({ steps: 6, cli: stage({ progress: { handlersOnly: [handler] } }).cli });
  p();
  p("two");
  p({ amount: 0, message: msg`{.code stay}`, sticky: true });
  p({ amount: 4 });
  expect(events.map(({ event, current, status, text }) => [event, current, text ?? status].join())).toEqual([
    "start,0,",
    "update,1,",
    "update,2,two",
    "output,2,`stay`",
    "update,2,`stay`",
    "finish,6,`stay`",
  ]);
});

describe("progressMap", () => {
  test.each([
    ["an array", (items) => items],
    ["a stream", Readable.from],
  ])("keeps the order and the limit, over %s", async (_name, sourceOf) => {
    let [running, most] = [0, 0];
    const work = async (delay, index) => {
      most = Math.max(most, ++running);
      await sleep(delay);
      running--;
      return `${index}:${delay}`;
    };
    expect(await progressMap(sourceOf([30, 10, 20, 1, 5]), work, { concurrency: 3 })).toEqual([
      "0:30",
      "1:10",
      "2:20",
      "3:1",
      "4:5",
    ]);
    expect(most).toBe(3);
    expect(await progressMap(sourceOf([]), work, { concurrency: Number.POSITIVE_INFINITY })).toEqual([]);
    expect(
      await progressMap(sourceOf([1, 2, 3]), (n) => -n, { concurrency: Number.POSITIVE_INFINITY }),
    ).toEqual([-1, -2, -3]);
  });

  test.each([
    ["failed", fail],
    ["stopped", (abort) => abort.abort(boom)],
  ])("starts nothing more once it has %s", async (outcome, end) => {
    const { handler, of } = recorder();
    const abort = new AbortController();
    const started = [];
    const work = async (item) => {
      started.push(item);
      await sleep(item === 1 ? 1 : 30);
      if (item === 1) end(abort);
    };
    const { cli } = stage({ progress: { handlersOnly: [handler] } });
    await expect(progressMap([0, 1, 2, 3], work, { concurrency: 2, cli, signal: abort.signal })).rejects.toBe(
      boom,
    );
    await sleep(60);
    expect([started, of("finish")[0].outcome]).toEqual([[0, 1], outcome]);
  });
});
