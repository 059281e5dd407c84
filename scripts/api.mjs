// Prints the public API from the built declarations: each entry's exports, then the types that they refer to.
import { readFileSync } from "node:fs";

const root = new URL("../", import.meta.url);
const modules = new Map();

/** The declarations of a module by name, and where each name that it imports or passes on comes from. */
function load(url) {
  if (!modules.has(url.href)) {
    const text = readFileSync(url, "utf8").replace(/^ *\/\*\*.*?\*\/\n|^\/\/\/.*?\n|^ *#private;\n/gms, "");
    const module = { declarations: new Map(), origins: new Map() };
    for (const statement of text.split(/^(?=[a-z])/m)) {
      const [, names, from] =
        /^(?:import|export)(?: type)? \{(.*)\} from "(\.[^"]+)\.js"/s.exec(statement) ?? [];
      const [, declared] =
        /^(?:export )?(?:declare )?(?:function|const|class|interface|type) (\w+)/.exec(statement) ?? [];
      for (const name of names?.match(/\b(?!type\b)\w+/g) ?? [])
        module.origins.set(name, new URL(`${from}.d.ts`, url));
      if (declared)
        module.declarations.set(
          declared,
          (module.declarations.get(declared) ?? "") + statement.replace(/^(export )?(declare )?/, ""),
        );
    }
    modules.set(url.href, module);
  }
  return modules.get(url.href);
}

function find(module, name) {
  if (module.declarations.has(name)) return { module, text: module.declarations.get(name) };
  return module.origins.has(name) ? find(load(module.origins.get(name)), name) : undefined;
}

const listed = new Map();
const { exports } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
console.log("// The public API. `npm run api` writes this file, and a test holds it to the build.");
for (const [path, target] of Object.entries(exports).filter(([, one]) => one.import)) {
  const entry = load(new URL(target.import.types, root));
  console.log(`\n// ---- semterm${path.slice(1)}\n`);
  for (const name of [...entry.origins.keys()].sort()) {
    const { module, text } = find(entry, name);
    listed.set(text, module);
    process.stdout.write(text);
  }
}

const exportedCount = listed.size;
for (const [text, module] of listed) {
  for (const name of text.match(/\b[A-Z]\w+/g) ?? []) {
    const found = find(module, name);
    if (found && !listed.has(found.text)) listed.set(found.text, found.module);
  }
}
console.log("\n// ---- Not exported, but part of the above\n");
process.stdout.write([...listed.keys()].slice(exportedCount).sort().join(""));
