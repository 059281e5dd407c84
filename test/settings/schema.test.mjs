import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { createCli } from "semterm";
import { palettes, symbols } from "semterm/ansi";
import { expect, test } from "vitest";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const schema = JSON.parse(read("config.schema.json"));
const { definitions, properties } = schema;
const validate = new Ajv().compile(schema);
const TYPES = ["settings/options", "settings/progress-types", "theme/types", "theme/cascade"]
  .map((file) => read(`dist/types/${file}.d.ts`))
  .join("\n");

function keysOf(...names) {
  return names.flatMap((name) => {
    const [, body] = new RegExp(`interface ${name} [^{]*\\{(.*?)\\n\\}`, "s").exec(TYPES);
    return [...body.matchAll(/^ {4}"?([\w-]+)"?\?[:(]/gm)].map(([, key]) => key);
  });
}

const wordsOf = (name) =>
  JSON.parse(`[${new RegExp(`type ${name} = (.*);`).exec(TYPES)[1].replaceAll("|", ",")}]`);
const same = (actual, expected) => expect(new Set(actual)).toEqual(new Set(expected));

test("the schema has the keys of the types, less those that only code can give", () => {
  same(
    [...Object.keys(properties), "stream", "onMessage", "clock", "userConfig"],
    [...keysOf("CliOptions"), "$schema"],
  );
  same(Object.keys(properties.progress.properties), keysOf("ProgressSettings"));
  same(Object.keys(properties.linkFormats.properties), keysOf("LinkFormats"));
  same(
    [...Object.keys(definitions.properties.properties), "fmt", "transform"],
    keysOf("ThemeProperties", "TextProperties"),
  );
  same(Object.keys(definitions.part.anyOf[1].properties), keysOf("DecorationPart", "TextProperties"));
});

test("the schema has the names of the types", () => {
  same(definitions.handlerName.enum, wordsOf("HandlerName"));
  same(definitions.themeChoice.anyOf[0].enum, wordsOf("ThemeName"));
  same(properties.progress.properties.barStyle.anyOf[0].enum, wordsOf("BarStyleName"));
  same(properties.palette.anyOf[0].enum, Object.keys(palettes));
  same(definitions.part.anyOf[1].properties.symbol.enum, Object.keys(symbols));
});

test.each([
  [true, { theme: wordsOf("ThemeName").map((name) => JSON.parse(read(`themes/${name}.json`))) }],
  [
    true,
    {
      colors: "truecolor",
      palette: "dichro",
      progress: {
        handlers: ["log", { use: "json", file: "a", interval: 5 }],
        formats: { tasks: { tokens: ":bar" } },
      },
    },
  ],
  [false, { width: 0 }],
  [false, { theme: { h1: { colour: "red" } } }],
  [false, { progress: { spinner: { frames: [] } } }],
  [false, { progress: { handlers: [{ use: "json", times: -1 }] } }],
])("the schema and the reader agree that this is %s: %j", (valid, settings) => {
  expect(validate(settings)).toBe(valid);
  if (valid) expect(() => createCli(settings)).not.toThrow();
  else expect(() => createCli(settings)).toThrow(TypeError);
});
