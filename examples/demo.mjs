// Walks a folder, then hashes and gzips its files: node examples/demo.mjs [folder]
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { extname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { cli, msg, no, progressAlong, progressStep } from "semterm";

const folder = process.argv[2] ?? relative(".", fileURLToPath(new URL("../node_modules", import.meta.url)));

function scan() {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

function survey(files) {
  const kinds = new Map();
  const hashes = new Set();
  const unreadable = [];
  for (const file of progressAlong(files, "Compressing")) {
    try {
      const content = readFileSync(file);
      const name = extname(file) || "(none)";
      const kind = kinds.get(name) ?? { name, count: 0, size: 0, packed: 0 };
      kind.count++;
      kind.size += content.length;
      kind.packed += gzipSync(content, { level: 1 }).length;
      kinds.set(name, kind);
      hashes.add(createHash("sha256").update(content).digest("hex"));
    } catch {
      unreadable.push(file);
    }
  }
  return { kinds: [...kinds.values()], distinct: hashes.size, unreadable };
}

try {
  cli.h1`Survey of {.path ${folder}}`;
  const files = progressStep("Scanning", scan);
  const { kinds, distinct, unreadable } = survey(files);
  const read = files.length - unreadable.length;
  const sum = (key) => kinds.reduce((total, kind) => total + kind[key], 0);

  cli.h2("Largest kinds of file");
  const largest = kinds.sort((a, b) => b.size - a.size).slice(0, 5);
  cli.ol(
    largest.map((kind) =>
      msg("{.field {name}}: {.num {count}} file{?s}, {.bytes {size}}, or {.bytes {packed}} gzipped", kind),
    ),
  );

  cli.h2("Summary");
  cli.alertSuccess`Packed {.num ${read}} file{?s} from {.bytes ${sum("size")}} into {.bytes ${sum("packed")}}.`;
  cli.alertInfo`Found ${no(read - distinct)} duplicate{?s}.`;
  if (unreadable.length > 0) cli.warn`Could not read {.file ${unreadable}}.`;
} catch (error) {
  cli.error(error);
  process.exitCode = 1;
}
