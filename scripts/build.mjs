// Builds dist/. Runtimes load CommonJS chunks, through `require` or a thin ES module, so both share one state.
// Bundlers get ES modules, which they can shake.
import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { toCommonJs } from "./build/commonjs.mjs";
import { copyOf, lazyForBundlers, lazyForNode, loaderOf, PACKAGES } from "./build/lazy.mjs";
import { ENTRIES, split } from "./build/split.mjs";
import { buildTypes } from "./build/types.mjs";
import { buildWorker, IN_WORKER, TELL_WORKER, WORKER_KIT } from "./build/worker.mjs";

const NAMED_HANDLERS = {
  "named-handlers":
    'export * from "./handlers/named.js"; export { provideHandlers } from "./support/lazy.js";',
};
const COMMAND = { bin: 'import "./bin/main.js";' };
/** The entries whose exports can open a bar. */
const OPENING_BARS = ["progress", "steps", "parallel"];

const write = (name, text, mode) => writeFileSync(join("dist", name), text, { mode });
const exportsOf = (files, entry) => files.find(({ name }) => name === entry).exports;

/** After `jest.resetModules`, what loads late would bring a second copy of the package. So there it loads at once. */
const underJest = (code) => `if (typeof jest !== "undefined") { ${code} }\n`;
const PROVIDE_HANDLERS =
  'const named = require("./named-handlers.cjs"); named.provideHandlers(named.namedHandlers);';

/** Exports the functions of an entry, and loads its `file` on the first call. */
function onFirstCall(files, entry, file) {
  const forward = (name) =>
    `module.exports.${name} = function ${name}(...given) { return load().${name}(...given); };\n`;
  return `let loaded;
const load = () => (loaded ??= require("./${file}"));
${exportsOf(files, entry).map(forward).join("")}`;
}

/** The main entry for `require`. Its progress half loads on the first call. */
function lazyIndex(files) {
  const core = toCommonJs(files.find(({ name }) => name === "core").text);
  return core + onFirstCall(files, "progress", "progress.cjs") + underJest("load();") + TELL_WORKER;
}

/** A module that both holds a task and runs it is imported by each worker too, where it calls none of these. */
function lazyParallel(files) {
  return `${onFirstCall(files, "parallel", "parallel.whole.cjs")}if (!${IN_WORKER}) module.exports = load();\n`;
}

/** An ES module with the exports of a CommonJS file. Importing the file would add a tenth to a short run on Node. */
function wrapper(name, exports, byImport) {
  const head = byImport
    ? `import loaded from "./${name}.cjs";\n`
    : `const loaded = process.getBuiltinModule("node:module").createRequire(import.meta.url)("./${name}.cjs");\n`;
  return `${head}export const { ${exports.join(", ")} } = loaded;\n`;
}

async function buildForRuntimes() {
  const files = await split({ ...NAMED_HANDLERS, ...WORKER_KIT, ...COMMAND }, lazyForNode, {
    ignoreAnnotations: true,
  });
  for (const { name, text } of files.filter((file) => file.name !== "core")) {
    const handlers = OPENING_BARS.includes(name) ? underJest(PROVIDE_HANDLERS) : "";
    const end = ENTRIES.includes(name) || name in WORKER_KIT ? TELL_WORKER : "";
    write(name === "parallel" ? "parallel.whole.cjs" : `${name}.cjs`, toCommonJs(text) + handlers + end);
  }
  write("parallel.cjs", lazyParallel(files));
  write("index.cjs", lazyIndex(files));
  for (const name of ENTRIES) {
    const exports = (name === "index" ? ["core", "progress"] : [name]).flatMap((one) =>
      exportsOf(files, one),
    );
    write(`${name}.js`, wrapper(name, exports, false));
    write(`${name}.mjs`, wrapper(name, exports, true));
  }
  write("bin.js", `#!/usr/bin/env node\n${wrapper("bin", [], false)}`, 0o755);
  write("pool-worker.js", await buildWorker());
  for (const name of PACKAGES) write(`${name}.copy.cjs`, await copyOf(name));
}

/** Passes on an entry's exports. Each one that can open a bar brings the handlers that a user can name. */
function forBundlers(files, name) {
  if (!OPENING_BARS.includes(name)) return `export * from "./${name}.esm.js";\n`;
  const bring = (one) => `import { ${one} as _${one} } from "./${name}.esm.js";
export const ${one} = /* @__PURE__ */ provideHandlers(namedHandlers, _${one});\n`;
  return `import { namedHandlers, provideHandlers } from "./named-handlers.esm.js";\n${exportsOf(files, name).map(bring).join("")}`;
}

async function buildForBundlers() {
  const files = await split(NAMED_HANDLERS, lazyForBundlers, {
    entryNames: "[name].esm",
    chunkNames: "chunk-[hash].esm",
  });
  // No chunk is needed for its effects, and a bundler may warn of such an import.
  for (const { name, text } of files) write(`${name}.esm.js`, text.replace(/^import "\.\/.*\n/gm, ""));
  for (const name of ENTRIES) {
    const parts = name === "index" ? ["core", "progress"] : [name];
    write(`${name}.bundler.js`, parts.map((part) => forBundlers(files, part)).join(""));
  }
  for (const name of PACKAGES) write(`${name}.load.cjs`, loaderOf(name));
  write("peers.webpack.cjs", 'module.exports = require("./installed-only.cjs!./peers.cjs");\n');
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
await buildForRuntimes();
await buildForBundlers();
for (const name of readdirSync("src/support").filter((file) => file.endsWith(".cjs")))
  copyFileSync(join("src/support", name), join("dist", name));
buildTypes();
