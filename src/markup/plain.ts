import { once } from "../support/once.js";
import { encodeLine } from "../text/encode.js";
import { isAscii } from "../text/width.js";
import { StyleNode } from "../theme/cascade.js";
import { builtInRules } from "../theme/rules.js";
import { renderText } from "./render.js";

const plainRoot = once(
  () =>
    new StyleNode(
      { tag: "body", theme: builtInRules() },
      { colors: 0, hyperlinks: false, unicode: true, dark: false, linkFormats: {} },
    ),
);

/** Any text or value as a plain string, the same on every stream and under every theme. */
export function plainString(text: unknown): string {
  if (typeof text === "string" && isAscii(text)) return text;
  const root = plainRoot();
  return encodeLine(renderText(text, root), root.look);
}
