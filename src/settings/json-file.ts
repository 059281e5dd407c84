import type { Path } from "../support/checks.js";
import lazy from "../support/lazy.cjs";

const MAX_BYTES = 1024 * 1024;
const MAX_DEPTH = 64;

/** A JSON file as a person saved it. */
export interface JsonFile {
  /** All that could be read, even from a broken file. It is `{}` for an empty one. */
  readonly value: unknown;
  /** The first syntax error. */
  readonly error: { readonly line: number; readonly problem: string } | undefined;
  /** The line of the key or item at `path`. */
  lineOf(path: Path): number;
}

function readBytes(file: string): Buffer {
  const { readFileSync, statSync } = process.getBuiltinModule("node:fs");
  const stats = statSync(file);
  if (file === "/dev/null") return Buffer.alloc(0);
  // A pipe or a device could block, or never end.
  if (!stats.isFile()) throw new Error("it is not a regular file");
  if (stats.size > MAX_BYTES) throw new Error("it is larger than the limit of 1 MB");
  return readFileSync(file);
}

// What Windows-1252 has where Latin-1 has control characters. Some versions of Node decode it as Latin-1.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  const even = (): Buffer => bytes.subarray(0, bytes.length & ~1);
  // JSON starts with an ASCII character, so a zero byte shows UTF-16 even without a byte-order mark.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return even().toString("utf16le");
  if ((first === 0xfe && second === 0xff) || first === 0) return even().swap16().toString("utf16le");
  if (process.getBuiltinModule("node:buffer").isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString("latin1")
    .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80] as string);
}

function refuseDeepNesting(text: string): void {
  const { createScanner } = lazy.jsonc();
  const scanner = createScanner(text, true);
  let depth = 0;
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const first = text[scanner.getTokenOffset()];
    if (first === "{" || first === "[") depth++;
    else if (first === "}" || first === "]") depth = Math.max(0, depth - 1);
    if (depth > MAX_DEPTH) throw new Error(`it nests deeper than the limit of ${MAX_DEPTH} levels`);
  }
}

/** Reads a file with any common encoding, comments and trailing commas. Throws if it cannot be read at all. */
export function readJsonFile(file: string): JsonFile {
  const text = decode(readBytes(file))
    .replace(/^\ufeff+/, "")
    .replace(/\r\n?/g, "\n");
  const lineAt = (offset: number): number => text.slice(0, offset).split("\n").length;
  let tree: import("jsonc-parser").Node | undefined;
  const errors: import("jsonc-parser").ParseError[] = [];
  const parse = (): typeof tree => {
    refuseDeepNesting(text);
    return lazy.jsonc().parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  };
  const lineOf = (path: Path): number => {
    tree ??= parse();
    for (let length = path.length; tree && length > 0; length--) {
      const node = lazy.jsonc().findNodeAtLocation(tree, path.slice(0, length));
      if (node) return lineAt((node.parent?.type === "property" ? node.parent : node).offset);
    }
    return 1;
  };
  try {
    // A clean file needs no parser to be loaded.
    return { value: JSON.parse(text), error: undefined, lineOf };
  } catch {
    tree = parse();
  }
  const [first] = errors;
  const error = first && {
    line: lineAt(first.offset),
    problem: `not valid JSON: ${lazy
      .jsonc()
      .printParseErrorCode(first.error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase()}.`,
  };
  return { value: tree ? lazy.jsonc().getNodeValue(tree) : {}, error, lineOf };
}
