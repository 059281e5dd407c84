// Turns a chunk into CommonJS. esbuild cannot split CommonJS, and its own conversion would put a getter before
// every use of an import. Plain bindings will do, since chunks have no cycles and export no `let`.
import { transformSync } from "esbuild";
import { REQUIRE } from "./lazy.mjs";
import { FOR_NODE } from "./split.mjs";

function required(specifier) {
  // Not `require`, which a bundle in the ES format lacks.
  if (specifier.startsWith("node:")) return `process.getBuiltinModule("${specifier}")`;
  return `require("${specifier.replace(/^(\..*)\.js$/, "$1.cjs")}")`;
}

/** An ES module as esbuild prints it, with `require` in the place of its imports. */
export function withoutImports(text) {
  return text
    .replace(/^import "(.+)";$/gm, (_, from) => `${required(from)};`)
    .replace(
      /^import (?:\* as )?(\w+|\{[^}]*\}) from "(.+)";$/gm,
      (_, names, from) => `const ${names.replaceAll(" as ", ": ")} = ${required(from)};`,
    )
    .replaceAll(REQUIRE, "require");
}

/** esbuild's options for code without the spaces that Node would have to parse. Names stay, for stack traces. */
export const COMPACT = {
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 160,
  target: FOR_NODE.target,
};

/** The compact CommonJS form of an ES module as esbuild prints it. */
export function toCommonJs(text) {
  const converted = withoutImports(text)
    .replace(/^#!.*\n/, "")
    .replace(
      /^export (\{[^}]*\});$/m,
      (_, names) => `module.exports = ${names.replace(/(\S+) as (\w+)/g, "$2: $1")};`,
    );
  return transformSync(`"use strict";${converted}`, {
    ...COMPACT,
    // By a name of its own, since messages quote the real one.
    define: { "import.meta.url": "URL_OF_THE_CHUNK" },
  })
    .code // One such character in a pattern makes Node read the whole file as two-byte text.
    .replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
    .replaceAll("URL_OF_THE_CHUNK", `${required("node:url")}.pathToFileURL(__filename).href`);
}
