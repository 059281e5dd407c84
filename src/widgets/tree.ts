import type { Text } from "../markup/message.js";
import { renderText } from "../markup/render.js";
import { UNPRINTABLE, valueAt } from "../markup/values.js";
import { anything, boolean, expected, isRecord } from "../support/checks.js";
import { unknownName } from "../support/nearest.js";
import { splitLines, truncateLine } from "../text/lines.js";
import { type Runs, run } from "../text/runs.js";
import { checkElementOptions, widgetName } from "./options.js";
import { BuiltInWidget, type ElementOptions, lineStyle, type Widget } from "./widget.js";

/** A node of a tree. A `Text` alone is a leaf. */
export interface TreeNode {
  readonly label: Text;
  readonly children?: readonly (TreeNode | Text)[];
}

/** The children of each node of a graph, by id. */
export type TreeEdges = Readonly<Record<string, readonly (string | number)[]>>;

/** Which part of a tree is drawn. */
export interface TreeOptions extends ElementOptions {
  /** For edges, the id to start from. The default is the first. */
  root?: string | number;
  /** Show the children of a node only the first time that it appears. */
  trim?: boolean;
}

/** Shared nodes can make the drawing of a small graph endless, so it stops here. */
const MAX_NODES = 200_000;
/** The columns that a label keeps, however deep it lies. */
const LABEL_ROOM = 16;

interface Graph {
  readonly root: unknown;
  label(node: unknown): unknown;
  children(node: unknown): readonly unknown[];
}

function isNode(value: unknown): value is TreeNode {
  return isRecord(value) && "label" in value && !Array.isArray(valueAt(value, ["label"]));
}

function graphOf(data: unknown, root: unknown): Graph {
  if (isNode(data)) {
    return {
      root: data,
      label: (node) => (isNode(node) ? valueAt(node, ["label"]) : node),
      children(node) {
        const children = isNode(node) && valueAt(node, ["children"]);
        if (children === UNPRINTABLE) return [children];
        return Array.isArray(children) ? children : [];
      },
    };
  }
  const hasEdges =
    isRecord(data) && Object.values(data).every((children) => Array.isArray(children) || children == null);
  if (!hasEdges) return expected("a node with a label, or an object of edges, for a tree", data);
  if (root !== undefined && !Object.hasOwn(data, String(root))) {
    throw new TypeError(`tree: ${unknownName("root", String(root), Object.keys(data))}`);
  }
  return {
    root: root === undefined ? Object.keys(data)[0] : String(root),
    label: (id) => id,
    children(id) {
      const children = Object.hasOwn(data, id as string) ? data[id as string] : undefined;
      return Array.isArray(children) ? children.map(String) : [];
    },
  };
}

interface Visit {
  readonly node: unknown;
  readonly children: readonly unknown[];
  next: number;
}

/** Calls `draw` for each node, with the visits above it, until it returns false. It keeps its own stack. */
function walk(
  graph: Graph,
  trim: boolean,
  draw: (node: unknown, above: readonly Visit[], cycle: boolean) => boolean,
): void {
  const stack: Visit[] = [];
  const onStack = new Set<unknown>();
  const seen = new Set<unknown>();
  const enter = (node: unknown): boolean => {
    const cycle = onStack.has(node);
    if (!draw(node, stack, cycle)) return false;
    if (cycle || (trim && seen.has(node))) return true;
    seen.add(node);
    onStack.add(node);
    stack.push({ node, children: graph.children(node), next: 0 });
    return true;
  };
  if (graph.root !== undefined) enter(graph.root);
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    if (top.next >= top.children.length) onStack.delete(stack.pop()?.node);
    else if (!enter(top.children[top.next++])) return;
  }
}

/** A tree of nodes, or of a graph's edges. A node that contains itself is marked and not followed. */
export function tree(data: TreeNode | TreeEdges, options?: TreeOptions): Widget {
  const checked = checkElementOptions("tree", { root: anything(), trim: boolean }, options);
  const graph = graphOf(data, checked.root);
  return new BuiltInWidget(["tree", data, options], widgetName("tree", checked), (style, width) => {
    const [pipe, tee, corner, skipped] = style.look.unicode
      ? ["│ ", "├─", "└─", "… "]
      : ["| ", "+-", "\\-", ": "];
    const stroke = lineStyle(style);
    const levelsShown = Math.max(2, (width - LABEL_ROOM) >> 1);
    const lines: Runs[] = [];
    let count = 0;
    walk(graph, checked.trim ?? false, (node, above, cycle) => {
      if (++count > MAX_NODES) {
        lines.push([run(`(cut at the limit of ${MAX_NODES} nodes; try the trim option)`, style.style)]);
        return false;
      }
      // Far down, only the nearest levels are drawn, so that the label still shows.
      const guides = above
        .slice(-levelsShown)
        .map((visit): string => (visit.next < visit.children.length ? pipe : "  "));
      if (above.length > levelsShown) guides[0] = skipped;
      const branch =
        guides.length === 0 ? "" : guides.slice(0, -1).join("") + (guides.at(-1) === pipe ? tee : corner);
      const label = [...renderText(graph.label(node), style), run(cycle ? " (cycle)" : "", style.style)];
      for (const [index, line] of splitLines(label).entries()) {
        const lead = run(index === 0 ? branch : guides.join(""), stroke);
        lines.push(truncateLine([lead, ...line], width, style.symbol("ellipsis")));
      }
      return true;
    });
    return lines;
  });
}
