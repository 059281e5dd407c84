// Builds the one file that a pool's worker starts from. It loads the rest of the package only when that is needed.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, transformSync } from "esbuild";
import { COMPACT, withoutImports } from "./commonjs.mjs";
import { REQUIRE } from "./lazy.mjs";
import { FOR_NODE } from "./split.mjs";

const FOLDER = "src/parallel/worker";

/** The entry that the worker loads on first need. */
export const WORKER_KIT = { "worker-kit": 'export * from "./parallel/worker/kit.js";' };

/** The function that `RelayLink` sets in a worker, and nothing elsewhere. */
export const IN_WORKER = 'process[Symbol.for("semterm.loading.1")]';
/** The last statement of an entry. */
export const TELL_WORKER = `${IN_WORKER}?.();\n`;

/** Puts stand-ins in the place of each module that `kit.ts` takes functions from. */
function standIns() {
  const listed = readFileSync(`${FOLDER}/kit.ts`, "utf8").matchAll(/^export \{(.+)\} from "(.+)";/gm);
  const modules = new Map([...listed].map(([, names, from]) => [resolve(FOLDER, from), names.match(/\w+/g)]));
  const standIn = (name) => `export const ${name} = (...given) => kit().${name}(...given);`;
  const made = {
    "lazy:./import.cjs": "export default () => ({ import: (specifier) => import(specifier) });",
    "lazy:kit": `let kit; export default () => (kit ??= ${REQUIRE}("./worker-kit.cjs"));`,
  };
  return {
    name: "stand-ins",
    setup(plugin) {
      plugin.onResolve({ filter: /^(\.|lazy:)/ }, ({ path, resolveDir }) => {
        const key = path in made ? path : resolve(resolveDir, path);
        return key in made || modules.has(key) ? { path: key, namespace: "stand-in" } : undefined;
      });
      plugin.onLoad({ filter: /./, namespace: "stand-in" }, ({ path }) => ({
        contents: made[path] ?? `import kit from "lazy:kit";${modules.get(path).map(standIn).join("")}`,
      }));
    },
  };
}

/** The text of the worker, an ES module that imports nothing: an import of one of Node's modules runs all its getters. */
export async function buildWorker() {
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: ["./src/parallel/pool-worker.ts"],
    format: "esm",
    write: false,
    plugins: [standIns()],
  });
  const head =
    'const require = (file) => process.getBuiltinModule("node:module").createRequire(import.meta.url)(file);';
  return transformSync(head + withoutImports(outputFiles[0].text), COMPACT).code;
}
