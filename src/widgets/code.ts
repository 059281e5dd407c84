import { renderSpanOf, renderText } from "../markup/render.js";
import { callback, string } from "../support/checks.js";
import { splitLines } from "../text/lines.js";
import { type CodeToken, highlight } from "./highlight.js";
import { checkElementOptions, widgetName } from "./options.js";
import { BuiltInWidget, type ElementOptions, type Widget } from "./widget.js";

/** How source code is highlighted. */
export interface CodeOptions extends ElementOptions {
  /** JavaScript, TypeScript and JSON are known, by name or file extension. The default is JavaScript. */
  language?: string;
  /** Splits the source into tokens, for another language. Where it returns nothing, the built-in rules apply. */
  highlight?: (source: string, language: string) => Iterable<CodeToken> | undefined;
}

const FIELDS = { language: string, highlight: callback<NonNullable<CodeOptions["highlight"]>>() };

/** Highlighted source code. Its lines are never wrapped. */
export function code(source: string, options?: CodeOptions): Widget {
  const checked = checkElementOptions("code", FIELDS, options);
  const { language = "js" } = checked;
  const tokensOf = (text: string): readonly CodeToken[] | undefined => {
    try {
      const own = checked.highlight?.(text, language);
      return own ? [...own] : highlight(text, language);
    } catch {
      // Code that defeats the highlighter is still worth showing.
      return undefined;
    }
  };
  return new BuiltInWidget(["code", source, options], widgetName("code", checked), (node) => {
    if (typeof source !== "string") return splitLines(renderText(source, node));
    const text = source.replace(/\r?\n$/, "");
    const runs = (tokensOf(text) ?? [{ text }]).flatMap((token: CodeToken) =>
      token.class ? renderSpanOf(`token-${token.class}`, token.text, node) : renderText(token.text, node),
    );
    return splitLines(runs);
  });
}
