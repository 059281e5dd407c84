import { encode, LOSSLESS } from "../text/encode.js";
import { foreignText } from "../text/parse.js";
import { PLAIN, plainText, type Runs, run, within } from "../text/runs.js";
import type { StyleNode } from "../theme/cascade.js";
import { linkFor } from "./links.js";

const FILE_CLASSES = new Set(["file", "path", "email"]);
const UNCLEAR_ENDS = /^(?!~\/)[^\w/.\u00c0-\uffff]|[^\w/.\u00c0-\uffff]$|^$/;

/** Runs a theme's `transform`. A theme that throws leaves the value as it was. */
export function transformed(value: unknown, node: StyleNode): unknown {
  const { transform } = node.properties;
  try {
    return transform ? transform(value) : value;
  } catch {
    return value;
  }
}

/** Runs a theme's `fmt` on finished text. A theme that throws leaves the text as it was. */
export function formatted(runs: Runs, node: StyleNode): Runs {
  const { fmt } = node.properties;
  try {
    return fmt ? foreignText(String(fmt(encode(runs, LOSSLESS)))) : runs;
  } catch {
    return runs;
  }
}

/** A file name never breaks at a space, and is quoted where nothing else would show its ends. */
function asFileName(content: Runs, node: StyleNode): Runs {
  const text = plainText(content);
  const whole = text.includes(" ")
    ? content.map((one) => run(one.text.replaceAll(" ", "\u00a0"), one.style))
    : content;
  if (node.look.colors !== 0 && !UNCLEAR_ENDS.test(text)) return whole;
  const mark = run("'", node.style);
  return [mark, ...whole, mark];
}

/** Puts the text of a span between its decorations, and makes it a link if its class is one. */
export function decorate(content: Runs, node: StyleNode, target?: string): Runs {
  const { look, opening, closing } = node;
  const className = node.classes[0] ?? "";
  const link = look.hyperlinks ? linkFor(className, target ?? plainText(content), look.linkFormats) : "";
  let runs = FILE_CLASSES.has(className) ? asFileName(content, node) : content;
  if (link !== "") runs = within({ ...PLAIN, link }, runs);
  if (opening.length > 0 || closing.length > 0) runs = [...opening, ...runs, ...closing];
  if (link === "" && target !== undefined && node.parent) {
    // Without a link, the reader still needs the target.
    const targetNode = node.parent.child("span", className === "href" ? "url" : "code");
    const { style } = node.parent;
    runs = [
      ...runs,
      run(" (", style),
      ...decorate(foreignText(target, targetNode.style), targetNode),
      run(")", style),
    ];
  }
  return formatted(runs, node);
}
