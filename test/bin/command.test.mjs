import { expect, test } from "vitest";
import { runOnTerminal, runPiped } from "../helpers/child.mjs";
import { tempFolder } from "../helpers/files.mjs";

const semterm = (args, env) => runPiped(["dist/bin.js", ...args], { env });

test.each([
  [["--help"], /^Usage: semterm/],
  [["demo", "-h"], /^Usage: semterm/],
  [["--version"], /^\d+\.\d+\.\d+\n$/],
  [["demo"], /✔ Packed 3 files.*Widgets/s],
  [["demo", "--theme", "minimal"], /ok: Packed 3 files/],
  [["themes"], /default.*simple.*high-contrast.* OK .*minimal.*ok: /s],
  [["spinners"], /^moon +🌑/m],
  [["symbols"], /^tick +✔ +v$/m],
])("%j", async (args, pattern) => {
  expect(await semterm(args)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(pattern),
    stderr: "",
  });
});

test.each([
  [[], "a command is needed"],
  [["docter"], 'Did you mean "doctor"?'],
  [["demo", "--theme", "minmal"], 'Did you mean "minimal"?'],
  [["symbols", "--all"], "--all"],
  [["worker", "--redis", "redis://127.0.0.1"], "needs --tasks"],
  [["worker", "redis://:hunter2@127.0.0.1"], "://***@"],
  [["worker", "--redis", "http://:hunter2@127.0.0.1", "--tasks", "a.js"], "expected a URL such as"],
])("%j is a mistake", async (args, problem) => {
  const { status, stdout, stderr } = await semterm(args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr.replace(/\s+/g, " ")).toContain(problem);
  expect(stderr).not.toContain("hunter2");
});

test("doctor says what was detected, and which source set each setting", async () => {
  const folder = tempFolder({ "c.json": '{"dark": true, "progress": {"handlers": ["text", "log"]}}' });
  const env = {
    SEMTERM_CONFIG: `${folder}/c.json`,
    SEMTERM_SPINNER: "moon",
    NO_COLOR: "1",
    SEMTERM_PLAN: "redis://:hunter2@127.0.0.1:1",
  };
  const { exitCode, lines, raw } = await runOnTerminal(["dist/bin.js", "doctor"], { env, columns: 100 });
  const rows = [
    "width 100 detected",
    "colors 0 NO_COLOR",
    "dark true config file",
    "progress.spinner moon SEMTERM_SPINNER",
    "progress.handlers text, log config file",
    "✔ No problems found.",
  ];
  expect(lines().map((line) => line.replace(/ +/g, " "))).toEqual(expect.arrayContaining(rows));
  expect([exitCode, raw.includes("hunter2")]).toEqual([0, false]);
});

test("doctor fails on a problem in the file", async () => {
  const { status, stdout } = await semterm(["doctor"], {
    SEMTERM_CONFIG: `${tempFolder({ "c.json": '{\n"wdth": 3}' })}/c.json`,
  });
  expect([status, stdout]).toEqual([
    1,
    expect.stringContaining('c.json:2: wdth: unknown key "wdth". Did you mean "width"?'),
  ]);
});
