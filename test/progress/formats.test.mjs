import fc from "fast-check";
import { createCli, msg, progressBar, progressDemo, tokenFormat } from "semterm";
import { width } from "semterm/ansi";
import { describe, expect, test } from "vitest";
import { recorder, stage } from "../helpers/progress.mjs";

const plain = (options) =>
  createCli({ width: 120, colors: 0, unicode: true, progress: { spinner: { frames: ["*"] } }, ...options });
const row = (options, cli = plain()) =>
  progressDemo({
    cli,
    name: "N",
    status: "S",
    total: 4000,
    at: 1000,
    elapsed: 65_000,
    extra: { user: "ann" },
    ...options,
  })[0];

test.each(
  Object.entries({
    "{pb_name}{pb_status}{pb_spin} {pb_current}/{pb_total} item{?s} {pb_percent}":
      "N S * 1000/4000 items  25%",
    "{pb_current_bytes} {pb_total_bytes} {pb_rate_bytes} {pb_rate}": "1.0 kB 4.0 kB 0.0 kB/s 15/s",
    "{pb_elapsed} {pb_elapsed_clock} {pb_elapsed_raw}": "1m 5s 00:01:05 65",
    "{pb_eta}|{pb_eta_str}|{.code {pb_extra.user}}|{pb_pid}": ` 3m|ETA:  3m|\`ann\`|${process.pid}`,
    "{pb_id} {pb_timestamp}": expect.stringMatching(
      /^semterm-\d+-\d+ \d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\+00:00$/,
    ),
  }),
)("%s", (format, expected) => {
  expect(row({ format })).toEqual(expected);
});

test("a function gets the variables, and its plain string is text", () => {
  expect(
    row({
      format: (v) => `{${v.pb_name}${Math.round(v.pb_eta_raw)} ${v.pb_rate_raw.toFixed(1)} ${v.pb_total}}`,
    }),
  ).toBe("{N 195 15.4 4000}");
  expect(row({ format: (v) => msg`${v.pb_current} file{?s}` })).toBe("1000 files");
});

test("what is unknown shows as a question mark, or not at all", () => {
  expect(
    row({
      total: undefined,
      format: "{pb_bar}{pb_total}|{pb_percent}|{pb_eta}|{pb_eta_str}|{pb_total_bytes}",
    }),
  ).toBe("?|  ?%|?||?");
});

test("100% and a full bar show only when it is complete", () => {
  expect(row({ at: 3999, format: "{pb_bar}{pb_percent}" })).toBe(`${"■".repeat(30)}   99%`);
  expect(row({ at: 5000, format: "{pb_bar}{pb_percent}" })).toBe(`${"■".repeat(31)} 100%`);
});

test("a demo without counts runs from the start to the end", () => {
  expect(progressDemo({ total: 20, format: "{pb_current}" }).join(" ")).toBe("0 2 4 6 8 10 12 14 16 18 20");
});

test("bar styles and spinners, with ASCII in their place where they would not show", () => {
  const styled = (progress, unicode = true) =>
    row({ format: "{pb_spin}{pb_bar}", elapsed: 0 }, plain({ progress, unicode })).replace(/(.)\1+/gu, "$1");
  expect(["classic", "squares", "dot", "fillsquares", "bar"].map((barStyle) => styled({ barStyle }))).toEqual(
    ["⠋#", "⠋■", "⠋─●─", "⠋■□", "⠋█"],
  );
  expect(styled({ spinner: "moon", barStyle: { complete: "★", incomplete: "·" } })).toBe("🌑 ★·");
  expect(styled({ spinner: "moon", barStyle: "dot" }, false)).toBe("-=>-");
  expect(() => plain({ progress: { spinner: "mon" } })).toThrow('Did you mean "moon"?');
});

describe("tokenFormat", () => {
  test.each(
    Object.entries({
      ":header :spin:wheel [:bar] :percent :current :done/:total :message":
        "N ** [=>------]  25% 1000 1000/4000 S",
      ":elapsed|:elapsedfull|:eta|:etas|:elapseds": " 1m|00:01:05| 3m|195s|65s",
      ":bytes :rate :tick_rate/sec": "1 kB 15.4 B/s 15/sec",
      ":user at 12:30 {x} :unknown :constructor": "ann at 12:30 {x} :unknown :constructor",
    }),
  )("%s", (tokens, expected) => {
    expect(row({ format: tokenFormat(tokens, { width: 8 }) })).toBe(expected);
  });

  test("takes its own characters, and bounces when the total is unknown", () => {
    const format = tokenFormat("[:bar] :total :percent :eta", {
      width: 6,
      complete: "#",
      current: "#",
      incomplete: ".",
    });
    expect(row({ format, at: 2000 })).toBe("[###...] 4000  50%  1m");
    expect([0, 80, 240, 320].map((elapsed) => row({ format, total: undefined, elapsed }))).toEqual(
      ["[###...]", "[.###..]", "[...###]", "[..###.]"].map((bar) => `${bar} ?   ?% ?`),
    );
  });
});

test("no state shows NaN or Infinity, or is wider than the line", () => {
  const amount = fc.oneof(fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }), fc.nat(100));
  const all =
    "{pb_percent}{pb_eta}{pb_eta_raw}{pb_rate}{pb_rate_raw}{pb_rate_bytes}{pb_current_bytes}{pb_elapsed}";
  fc.assert(
    fc.property(
      fc.double(),
      amount,
      fc.oneof(fc.constant(0), fc.double({ min: 0, max: 1e12, noNaN: true })),
      fc.integer({ min: 2, max: 400 }),
      (total, at, elapsed, columns) => {
        for (const format of [undefined, all, tokenFormat(":bar:eta:etas:rate:tick_rate")]) {
          const line = row({ total, at, elapsed, format }, plain({ width: columns }));
          expect(line).not.toMatch(/NaN|Infinity|undefined/);
          expect(width(line)).toBeLessThan(columns);
        }
      },
    ),
    { numRuns: 500 },
  );
});

describe("rate and ETA", () => {
  function watched(options) {
    const { handler, events } = recorder();
    const { cli, clock } = stage({ progress: { handlersOnly: [handler] } });
    const bar = progressBar({ cli, total: 100_000, ...options });
    const work = (seconds, perSecond) => {
      for (let tenth = 0; tenth < seconds * 10; tenth++) {
        bar.tick(perSecond / 10);
        clock.advance(100);
      }
      return events.at(-1);
    };
    return { bar, work, clock, events };
  }

  test("are right from the start, and do not count resumed work as speed", () => {
    const { bar, work } = watched({ initial: 90_000 });
    const { rate, eta } = work(1, 100);
    expect([rate, eta / 1000]).toEqual([expect.closeTo(100), expect.closeTo(99)]);
    bar.done();
  });

  test("are smoothed, and follow a change of speed", () => {
    const { bar, work } = watched();
    work(60, 100);
    expect(work(0.1, 1000).rate).toBeLessThan(150);
    expect(work(15, 10).rate).toBeLessThan(12);
    bar.done();
  });

  test("lengthen in a stall, and stay finite", () => {
    const { bar, work } = watched();
    const etas = [work(10, 100), work(5, 0), work(3600, 0)].map(({ eta }) => eta);
    expect(etas[1]).toBeGreaterThan(2 * etas[0]);
    expect(etas[2]).toBeGreaterThan(etas[1]);
    expect(Number.isFinite(etas[2])).toBe(true);
    bar.done();
  });

  test("keep still between slow items", () => {
    const { bar, work } = watched();
    const rates = [1, 2, 3].map(() => [work(29.9, 0).rate, work(0.1, 10).rate]);
    expect(rates.flat().slice(1)).toEqual(Array(5).fill(expect.closeTo(1 / 30, 3)));
    bar.done();
  });
});
