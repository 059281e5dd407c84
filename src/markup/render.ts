import { collapsePlan } from "../text/collapse.js";
import { joinRuns } from "../text/lines.js";
import { foreignText } from "../text/parse.js";
import { append, plainText, type Run, type Runs, run, within } from "../text/runs.js";
import { symbol } from "../text/symbols.js";
import type { StyleNode } from "../theme/cascade.js";
import { decorate, transformed } from "./decorate.js";
import { constructorName, FORMATTERS, textOf } from "./describe.js";
import { type Field, MAX_NESTING, type Markup, type Span } from "./template.js";
import { Drawable, Filled, itemsOf, Quantity, quantityOf, Styled, UNPRINTABLE, Vector } from "./values.js";

const ITEMS_SHOWN = 20;

/** The messages being rendered, outermost first. Values are live, so one can come to hold itself. */
const rendering: Filled[] = [];

function fieldValue(message: Filled, field: Field): unknown {
  const value = message.read(field);
  return field.helper ? new Quantity(field.helper, value) : value;
}

/** Joins the items that are shown into a phrase. The others are never touched. */
function collapse(
  items: readonly unknown[],
  rules: StyleNode,
  around: StyleNode,
  show: (item: unknown) => Runs,
): Runs {
  const { properties: own, look } = rules;
  const options = {
    sep: own.collapse ?? own["vec-sep"],
    sep2: own.collapse ?? own["vec-sep2"],
    last: own.collapse ?? own["vec-last"],
    trunc: own["vec-trunc"] ?? ITEMS_SHOWN,
    style: own["vec-trunc-style"],
  };
  const plan = collapsePlan(items.length, options, symbol("ellipsis", look.unicode));
  return joinRuns(
    plan.map((step) => (typeof step === "number" ? show(items[step]) : foreignText(step, around.style))),
    [],
  );
}

/** One value that is not collapsed, in the style of `node`. */
function renderItem(value: unknown, node: StyleNode): Runs {
  if (typeof value === "object") {
    if (value instanceof Filled) return renderMessage(value, node);
    if (value instanceof Styled) return within(node.style, value.runs);
    if (value instanceof Drawable) return value.drawIn(node);
    if (value instanceof Quantity) {
      if (value.helper === "qty") return [];
      const count = typeof value.value === "number" ? value.value : quantityOf(value);
      return count === 0 ? [run("no", node.style)] : renderItem(count, node);
    }
  }
  const format = node.tag === "span" ? FORMATTERS.get(node.classes[0] ?? "") : undefined;
  return foreignText(format ? format(value, node.properties) : textOf(value), node.style);
}

function renderSpanItem(value: unknown, span: StyleNode): Runs {
  return decorate(renderItem(transformed(value, span), span), span);
}

function renderBareItem(value: unknown, node: StyleNode): Runs {
  const className = node.properties["class-map"]?.get(constructorName(value));
  return className ? renderSpanItem(value, node.child("span", className)) : renderItem(value, node);
}

/** A value inside `parent`. With a class, each item of a list gets the style, and the separators do not. */
function renderValue(value: unknown, parent: StyleNode, className?: string): Runs {
  try {
    const own = value instanceof Vector ? value.properties : undefined;
    const items = className === "type" ? undefined : itemsOf(value);
    if (className === undefined && !own) {
      return items
        ? collapse(items, parent, parent, (item) => renderBareItem(item, parent))
        : renderBareItem(value, parent);
    }
    const span = parent.element({ tag: "span", class: className, own });
    if (!items) return renderSpanItem(value, span);
    if (span.properties.collapse === undefined)
      return collapse(items, span, parent, (item) => renderSpanItem(item, span));
    const whole = collapse(items, span, span, (item) => renderItem(transformed(item, span), span));
    return items.length === 0 ? [] : decorate(whole, span);
  } catch {
    return [run(UNPRINTABLE, parent.style)];
  }
}

function renderSpan(span: Span, values: readonly unknown[], parent: StyleNode): Runs {
  const [only] = span.children;
  if (span.children.length === 1 && !span.target) {
    if (typeof only === "string") return renderValue(only, parent, span.class);
    if (only?.kind === "field") return renderValue(values[only.slot], parent, span.class);
  }
  const node = parent.child("span", span.class);
  const target = span.target && plainText(renderNodes(span.target, values, parent));
  if (node.properties.transform || FORMATTERS.has(span.class)) {
    return renderSpanItem(plainText(renderNodes(span.children, values, parent)), node);
  }
  return decorate(renderNodes(span.children, values, node), node, target);
}

function safeQuantity(value: unknown): number {
  try {
    return quantityOf(value);
  } catch {
    return 1;
  }
}

function renderNodes(nodes: readonly Markup[], values: readonly unknown[], node: StyleNode): Runs {
  const runs: Run[] = [];
  let afterEmptyField = false;
  for (const markup of nodes) {
    let piece: Runs;
    if (typeof markup === "string") {
      const doubledSpace = afterEmptyField && markup[0] === " " && runs.at(-1)?.text.endsWith(" ");
      piece = foreignText(doubledSpace ? markup.slice(1) : markup, node.style);
    } else if (markup.kind === "plural") {
      const quantity = safeQuantity(values[markup.slot]);
      piece = foreignText(markup.forms[quantity === 0 || quantity === 1 ? quantity : 2], node.style);
    } else {
      piece =
        markup.kind === "field" ? renderValue(values[markup.slot], node) : renderSpan(markup, values, node);
    }
    afterEmptyField = piece.every(({ text }) => text === "");
    if (!afterEmptyField) append(runs, piece);
  }
  return runs;
}

function renderMessage(message: Filled, node: StyleNode): Runs {
  if (rendering.length >= MAX_NESTING) return [run("[nested too deeply]", node.style)];
  if (rendering.includes(message)) return [run("[circular]", node.style)];
  rendering.push(message);
  try {
    const { nodes, fields } = message.template;
    return renderNodes(
      nodes,
      fields.map((field) => fieldValue(message, field)),
      node,
    );
  } finally {
    rendering.pop();
  }
}

/** Any text or value as styled text inside `node`. It never throws. */
export function renderText(text: unknown, node: StyleNode): Runs {
  return typeof text === "string" ? foreignText(text, node.style) : renderValue(text, node);
}

/** Any text or value as a span of the class, with its decorations. */
export function renderSpanOf(className: string, text: unknown, parent: StyleNode): Runs {
  return renderValue(text, parent, className);
}
