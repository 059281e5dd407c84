import { readFileSync } from "node:fs";
import { cli, createCli, msg, progressDemo } from "semterm";
import { capture } from "semterm/testing";
import { expect, test } from "vitest";

const themed = (theme, work, options) =>
  capture(work, { theme, colors: 16, ...options }).replaceAll("\x1b", "^");

test("a container's colour is inherited, and can be undone", () => {
  const theme = {
    div: { color: "red", "font-weight": "bold" },
    ".plain": { color: "default", "font-weight": "normal" },
  };
  expect(themed(theme, () => cli.div(() => cli.text`a{.plain b}`))).toBe("^[1m^[31ma^[22m^[39mb\n");
});

test("the last matching rule wins, and each open div lies over the rest", () => {
  const theme = [{ "#x span.k": { color: "red" } }, { ".k": { color: "green" } }];
  const work = () => [
    cli.text(msg`{.k a}`, { id: "x" }),
    cli.div({ theme: { "*": { color: "cyan" } } }, () => cli.text`{.k b}`),
  ];
  expect(themed(theme, work)).toBe("^[32ma^[39m\n^[36mb^[39m\n");
});

test("colours are lowered to what the stream shows", () => {
  const orange = (colors) =>
    themed({ text: { color: "DarkOrange", "background-color": "#00f" } }, () => cli.text("a"), { colors });
  expect(["truecolor", 256, 16, 0].map(orange)).toEqual([
    "^[38;2;255;140;0m^[48;2;0;0;255ma^[39m^[49m\n",
    "^[38;5;214m^[48;5;21ma^[39m^[49m\n",
    "^[93m^[104ma^[39m^[49m\n",
    "a\n",
  ]);
});

test("a palette replaces the ANSI colours only where there are more", () => {
  const blue = (colors) => themed({}, () => cli.text`{.pkg a}`, { colors, palette: "dichro" });
  expect([blue("truecolor"), blue(16)]).toEqual(["^[38;2;51;34;136ma^[39m\n", "^[34ma^[39m\n"]);
});

test("rules under @dark apply on a dark background", () => {
  expect([true, false].map((dark) => themed({}, () => cli.text`{.pkg a}`, { dark }))).toEqual([
    "^[94ma^[39m\n",
    "^[34ma^[39m\n",
  ]);
});

test("decorations, quotes and a theme's own bullet", () => {
  const theme = {
    ".note": { prefix: "| ", before: "(", after: ")", postfix: "." },
    ".val": { "string-quote": "'", color: "default" },
    ".bullet-?": { before: [{ symbol: "arrowLeft" }, " "] },
  };
  expect(
    themed(theme, () => [
      cli.div({ class: "note" }, () => cli.text`{.val ${"it's"}}`),
      cli.bullets([["?", "b"]]),
    ]),
  ).toBe("(| 'it\\'s'.)\n< b\n");
});

test("fmt, transform and class-map, of which none can bring the tool down", () => {
  const theme = {
    ".up": { fmt: (text) => text.toUpperCase() },
    ".twice": { transform: (n) => 2 * n },
    ".bad": { fmt: () => JSON.parse("{") },
    body: { "class-map": { URL: "code" } },
  };
  expect(
    themed(theme, () => cli.text`{.up a} {.twice ${[1, 2]}} {.bad b} ${new URL("https://example.com")}`),
  ).toBe("A 2 and 4 b `https://example.com/`\n");
});

test("a theme draws the bar", () => {
  const theme = {
    progress: { "progress-complete": "+", "progress-current": "o", "progress-incomplete": "." },
  };
  expect(
    progressDemo({ cli: createCli({ theme, colors: 0 }), total: 10, at: 1, format: "{pb_bar}" }),
  ).toEqual([`+++o${".".repeat(27)}`]);
});

test.each(["default", "simple", "high-contrast", "minimal"])(
  "the theme %s is valid data, has its own look, and has an ASCII form",
  (name) => {
    const data = JSON.parse(readFileSync(new URL(`../../themes/${name}.json`, import.meta.url)));
    const work = () => [
      cli.h1("a"),
      cli.h2("b"),
      cli.alertDanger`{.file c}`,
      cli.ul(["d"]),
      cli.verbatim(progressDemo({ total: 2, at: 1 })[0]),
    ];
    expect(themed(data, work)).toBe(themed(name, work));
    expect(themed(name, work) === themed({}, work)).toBe(name === "default");
    expect(themed(name, work)).toMatch(/^[ -~\n]+$/);
  },
);

test.each([
  [{ "div > span": {} }, '">" is not a selector'],
  [{ spna: {} }, 'unknown tag "spna". Did you mean "span"?'],
  [{ "h1,": {} }, "a selector is empty"],
  [{ h1: { colour: "red" } }, 'theme.h1.colour: unknown property "colour". Did you mean "color"?'],
  [{ h1: { color: "gren" } }, 'unknown colour "gren". Did you mean "green"?'],
  [{ h1: { color: "#12" } }, "#rgb or #rrggbb"],
  [{ h1: { "margin-left": 1e9 } }, "from 0 to 1000"],
  ["simpel", 'Did you mean "simple"?'],
])("a mistake throws when it is given: %j", (theme, message) => {
  expect(() => createCli({ theme })).toThrow(message);
  expect(() => cli.div({ theme })).toThrow(message);
});
