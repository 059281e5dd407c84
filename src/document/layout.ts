import { formatted, transformed } from "../markup/decorate.js";
import { plainString } from "../markup/plain.js";
import { renderText } from "../markup/render.js";
import { oneLine, splitLines } from "../text/lines.js";
import { append, type Runs, run, spaces } from "../text/runs.js";
import { lineWidth } from "../text/width.js";
import { wrapRuns } from "../text/wrap.js";
import type { StyleNode } from "../theme/cascade.js";
import type { Tag } from "../theme/selector.js";
import { drawRule, LABEL_FRAME } from "../widgets/rule.js";
import { BuiltInWidget, indented, layOutWidget } from "../widgets/widget.js";
import type { Container } from "./container.js";
import { ALERT_CLASSES, type Bullet, type Element, type Report, splitBullet } from "./elements.js";

/** An element laid out. Its node gives its vertical margins. */
export interface Block {
  readonly node: StyleNode | undefined;
  readonly lines: Runs[];
}

const UNWRAPPED = Number.POSITIVE_INFINITY;

/** The text of an element, with what it and its containers put around it, but for its own opening. */
function contentOf(text: unknown, node: StyleNode): Runs {
  let runs = renderText(node.properties.transform ? transformed(plainString(text), node) : text, node);
  for (let outer = node.parent; outer; outer = outer.parent) {
    const { prefix, postfix } = outer.properties;
    if (prefix || postfix) runs = [...outer.draw(prefix), ...runs, ...outer.draw(postfix)];
  }
  return formatted(node.closing.length > 0 ? [...runs, ...node.closing] : runs, node);
}

/** Wraps text in the room that `node` leaves. The last column stays free, where some terminals wrap early. */
function paragraph(runs: Runs, node: StyleNode, width: number, hang: number = 0, marker: Runs = []): Runs[] {
  const indent = lineWidth(marker);
  const exdent = node.properties["text-exdent"] ?? hang;
  if (width === UNWRAPPED) {
    return splitLines(runs).map((line, index) => [
      ...(index === 0 ? marker : [spaces(line.length > 0 ? exdent : 0)]),
      ...line,
    ]);
  }
  const lines = wrapRuns(runs, width - node.left - node.right - 1, { indent, exdent });
  if (indent > 0) lines[0] = [...marker, ...(lines[0] as Runs).slice(1)];
  return lines;
}

/** Text that hangs beside the mark that the theme puts before it. */
function marked(text: unknown, node: StyleNode, width: number): Runs[] {
  const marker = oneLine(node.opening);
  return indented(paragraph(contentOf(text, node), node, width, lineWidth(marker), marker), node.left);
}

function prose(text: unknown, node: StyleNode, width: number): Runs[] {
  // What a theme puts around a `div` or `par` goes around each text directly in it.
  const outer = node.tag === "text" ? node.parent : undefined;
  const { before, after } = outer?.tag === "div" || outer?.tag === "par" ? outer.properties : {};
  const runs = [...node.draw(before), ...node.opening, ...contentOf(text, node), ...node.draw(after)];
  return indented(paragraph(runs, node, width), node.left);
}

function heading(text: unknown, node: StyleNode, width: number): Runs[] {
  if ((node.properties["line-type"] ?? "none") === "none") return marked(text, node, width);
  const room = width - node.left - node.right;
  // A long heading goes on below the rule, so none of it is lost.
  const [first = [], ...rest] = wrapRuns(
    [...node.opening, ...contentOf(text, node)],
    room - LABEL_FRAME - 1,
    { hard: true },
  );
  return indented([drawRule(node, room, first), ...indented(rest, LABEL_FRAME - 1)], node.left);
}

/** Lays out what is inside `node`, in the width that it leaves. */
function inside(node: StyleNode, width: number, content: (room: number) => Runs[]): Runs[] {
  return indented(content(width - node.left - node.right), node.left);
}

function bulletLines(bullets: readonly Bullet[], list: StyleNode, width: number): Runs[] {
  return inside(list, width, (room) =>
    bullets.flatMap((bullet) => {
      const [mark, text] = splitBullet(bullet);
      const name = mark === "" ? "empty" : mark === " " ? "space" : mark;
      return marked(text, list.child("div", `bullet-${name}`), room);
    }),
  );
}

function report({ text, bullets }: Report, node: StyleNode, width: number): Runs[] {
  const details = bulletLines(bullets, (node.parent as StyleNode).child("div", "bullets"), width - node.left);
  return [...marked(text, node, width), ...indented(details, node.left)];
}

/** The lines of an element inside `parent`, in `width` columns. */
export function layOutElement(element: Element, parent: StyleNode, width: number): Block {
  const nodeOf = (tag: Tag, builtIn?: string): StyleNode => {
    const className = builtIn && element.class ? `${builtIn} ${element.class}` : (builtIn ?? element.class);
    return parent.element({ tag, id: element.id, class: className });
  };
  const block = (node: StyleNode, draw: (node: StyleNode) => Runs[]): Block => ({ node, lines: draw(node) });
  switch (element.kind) {
    case "text":
      return block(nodeOf("text"), (node) => prose(element.text, node, width));
    case "verbatim":
      return block(nodeOf("verbatim"), (node) => marked(element.text, node, UNWRAPPED));
    case "h1":
    case "h2":
    case "h3":
      return block(nodeOf(element.kind), (node) => heading(element.text, node, width));
    case "bullets":
      return block(nodeOf("div", "bullets"), (node) => bulletLines(element.bullets, node, width));
    case "blockquote":
      return block(nodeOf("blockquote"), (node) => {
        const { text, citation } = element;
        const cite =
          citation === undefined
            ? []
            : inside(node, width, (room) => prose(citation, node.child("cite"), room));
        return [...prose(text, node, width), ...cite];
      });
    case "inform":
    case "warn":
    case "error":
      return block(nodeOf("div", element.kind === "warn" ? "warning" : element.kind), (node) => {
        const lines = report(element, node, width);
        for (const cause of element.causes ?? [])
          append(lines, report(cause, parent.child("div", "cause"), width));
        return lines;
      });
    case "print":
    case "rule":
    case "code": {
      const { widget } = element;
      const node = widget instanceof BuiltInWidget ? parent.element(widget.name) : undefined;
      return { node, lines: layOutWidget(widget, parent, width) };
    }
    default:
      return block(nodeOf("div", ALERT_CLASSES[element.kind]), (node) =>
        marked(element.text, node, element.wrap ? width : UNWRAPPED),
      );
  }
}

const DEFINITION_HANG = 2;

/** The lines of a list item whose place is `width` wide, and how far its text stands in. */
export function layOutItem(item: Container, root: StyleNode, width: number): { lines: Runs[]; hang: number } {
  const { node } = item.place(root);
  const { text = "", term } = item.spec.item ?? {};
  const list = item.nearest(({ isList }) => isList) as Container;
  const listProperties = list.place(root).node.properties;
  const room = width + node.left + node.right;
  if (term !== undefined) {
    const [dt, dd] = [node.child("dt"), node.child("dd")];
    const runs = [
      ...dt.opening,
      ...renderText(term, dt),
      ...dt.closing,
      ...dd.opening,
      ...contentOf(text, dd),
    ];
    return { lines: paragraph(runs, node, room, DEFINITION_HANG), hang: DEFINITION_HANG };
  }
  const bullet = node.properties["list-style-type"] ?? listProperties["list-style-type"];
  const sign =
    list.spec.tag === "ol"
      ? [run(`${(listProperties.start ?? 1) + list.itemCount}.`, node.style)]
      : node.draw(bullet);
  const marker = oneLine([...sign, spaces(lineWidth(sign) > 0 ? 1 : 0, node.style), ...node.opening]);
  const hang = lineWidth(marker);
  return { lines: paragraph(contentOf(text, node), node, room, hang, marker), hang };
}
