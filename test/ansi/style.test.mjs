import { Chalk } from "chalk";
import { createStyle, graphemes, hyperlink, palettes, style, symbols } from "semterm/ansi";
import { capture } from "semterm/testing";
import { describe, expect, test } from "vitest";
import { onTerminal, runOnTerminal, runPiped } from "../helpers/child.mjs";

const full = createStyle({ colors: "truecolor" });
const chalk = new Chalk({ level: 3 });

test("chains and nests as chalk does", () => {
  const nested = (s) => s.red(`a ${s.blue.bold("b\nc")} d`, s.bgGreenBright.underline("e"));
  expect(graphemes(nested(full))).toEqual(graphemes(nested(chalk)));
  expect(full.red.bold("x")).toBe(chalk.red.bold("x"));
  expect(full.red`${1} a`).toBe(chalk.red("1 a"));
});

test("noBold and noColor hold inside an outer style, and inside a theme's", () => {
  expect(graphemes(full.bold.red(`a${full.noBold.noColor("b")}c`))).toEqual(
    [chalk.bold.red("a"), "b", chalk.bold.red("c")].flatMap(graphemes),
  );
  expect(capture((cli) => cli.text`{.strong a${full.noBold("b")}c}`, { colors: 16 })).toBe(
    "\x1b[1ma\x1b[22mb\x1b[1mc\x1b[22m\n",
  );
});

test("colours are lowered to the depth, and follow a palette", () => {
  const orange = (colors) => createStyle({ colors }).color("#ff8800")("x");
  expect(["truecolor", 256, 16, 0].map(orange)).toEqual([
    "\x1b[38;2;255;136;0mx\x1b[39m",
    "\x1b[38;5;214mx\x1b[39m",
    "\x1b[93mx\x1b[39m",
    "x",
  ]);
  expect(createStyle({ colors: "truecolor", palette: "vga" }).bgRed("x")).toBe("\x1b[48;2;170;0;0mx\x1b[49m");
  expect(() => full.color("tomatto")).toThrow('Did you mean "tomato"?');
});

test("every palette has 16 colours", () => {
  expect(Object.keys(palettes)).toHaveLength(17);
  for (const colors of Object.values(palettes)) expect(colors.join(" ")).toMatch(/^(#[\da-f]{6} ?){16}$/);
});

test("style, symbols and hyperlink follow the settings", () => {
  const show = (options) => {
    let result;
    capture(() => {
      result = [style.red("x"), symbols.tick, hyperlink("x", "https://example.com/a b\x07")];
    }, options);
    return result;
  };
  expect(show()).toEqual(["x", "v", "x"]);
  expect(show({ colors: 16, unicode: true, hyperlinks: true })).toEqual([
    "\x1b[31mx\x1b[39m",
    "✔",
    "\x1b]8;;https://example.com/a%20b%07\x07x\x1b]8;;\x07",
  ]);
});

test("style colours for stdout", async () => {
  const source = 'console.log((await import("semterm/ansi")).style.red("x"))';
  expect((await runOnTerminal(source)).raw).toContain("\x1b[31mx");
  expect((await runPiped(source)).stdout).toBe("x\n");
});

describe("keypress", () => {
  const ask =
    'const { keypress } = await import("semterm/ansi"); const ask = (n) => { const key = keypress(); console.log("ask" + n); return key; };';

  test("names keys, and gives the terminal back", async () => {
    const session = onTerminal(
      `${ask} const keys = []; for (let n = 0; n < 5; n++) keys.push(await ask(n)); console.log(keys.join(), process.stdin.isRaw)`,
    );
    for (const [index, key] of ["é", "\r", "\x1b[A", "\x01", "Q"].entries()) {
      await session.sees(`ask${index}`);
      session.type(key);
    }
    expect((await session.ended).exitCode).toBe(0);
    expect(session.lines().at(-1)).toBe("é,enter,up,ctrl-a,Q false");
  });

  test("lets Ctrl-C through", async () => {
    const session = onTerminal(`${ask} await ask(0); console.log("went on")`);
    await session.sees("ask0");
    session.type("\x03");
    expect((await session.ended).signal).toBe(2);
    expect(session.screen()).not.toContain("went on");
  });

  test("rejects without a terminal", async () => {
    expect((await runPiped(`${ask} await keypress()`)).stderr).toContain("keypress needs a terminal");
  });
});
