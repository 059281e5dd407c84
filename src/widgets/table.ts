import { isRecord, listOf } from "../support/checks.js";
import { itemsIn } from "../support/sources.js";
import { alignLine, joinRuns, trimLineEnd, truncateLine } from "../text/lines.js";
import { append, type Runs } from "../text/runs.js";
import { widest } from "../text/width.js";
import { wrapRuns } from "../text/wrap.js";
import type { StyleNode } from "../theme/cascade.js";
import { type BorderName, borderFor, borderName, type Joints, themedBorder } from "./borders.js";
import { checkElementOptions, widgetName } from "./options.js";
import {
  type Cell,
  type Column,
  column,
  defaultColumns,
  measureColumn,
  type TableColumn,
} from "./table-columns.js";
import { BuiltInWidget, type ElementOptions, layOutWidget, lineRun, type Widget } from "./widget.js";

/** The columns and looks of a table. */
export interface TableOptions<Row> extends ElementOptions {
  /** The default is every key of the rows. */
  columns?: readonly TableColumn<Row>[];
  /** The default is the theme's `line-type`, or `single`. */
  border?: BorderName;
}

/** The narrowest that a column gets, which is the width of one wide character. */
const NARROWEST = 2;
/** Numbers are narrowed only once text columns would get narrower than this. */
const NARROWEST_BESIDE_NUMBERS = 4;

function sum(widths: readonly number[]): number {
  return widths.reduce((total, width) => total + width, 0);
}

/** The width of each column: the widest ones give way, evenly, until all fit in `room`. */
function fitWidths(columns: readonly Column[], room: number): number[] {
  const needed = (cap: number, keepNumbers: boolean): number[] =>
    columns.map(({ natural, numeric }) => (keepNumbers && numeric ? natural : Math.min(natural, cap)));
  const keepNumbers = sum(needed(NARROWEST_BESIDE_NUMBERS, true)) <= room;
  let cap = Math.max(NARROWEST, room);
  while (cap > NARROWEST && sum(needed(cap, keepNumbers)) > room) cap--;
  const widths = needed(cap, keepNumbers);
  let spare = room - sum(widths);
  return widths.map((width, index) =>
    width < (columns[index] as Column).natural && spare-- > 0 ? width + 1 : width,
  );
}

function fitCell(cell: Cell, { node, cuts }: Column, width: number): Runs[] {
  const lines = Array.isArray(cell) ? cell : layOutWidget(cell, node, width);
  if (widest(lines) <= width) return lines;
  if (cuts || !Array.isArray(cell))
    return lines.map((line) => truncateLine(line, width, node.symbol("ellipsis")));
  return lines.flatMap((line) => wrapRuns(line, width, { hard: true }));
}

function drawTable(
  columns: readonly Column[],
  rowCount: number,
  name: BorderName,
  node: StyleNode,
  width: number,
): Runs[] {
  const framed = name !== "none";
  const border = borderFor(name, node.look.unicode);
  const [start, between, end] = (
    framed ? [`${border.vertical} `, ` ${border.vertical} `, ` ${border.vertical}`] : ["", "  ", ""]
  ).map((text) => lineRun(text, node)) as [Runs, Runs, Runs];
  const room = width - (framed ? 3 * columns.length + 1 : 2 * (columns.length - 1));
  const widths = fitWidths(columns, room);
  const lines: Runs[] = [];
  const addEdge = ([left, crossing, right]: Joints): void => {
    const stretches = widths.map((one) => border.horizontal.repeat(one + 2));
    if (framed) lines.push(lineRun(left + stretches.join(crossing) + right, node));
  };
  const addRow = (cellOf: (column: Column) => Cell): void => {
    const cells = columns.map((one, index) => fitCell(cellOf(one), one, widths[index] as number));
    const height = cells.reduce((most, cell) => Math.max(most, cell.length), 1);
    const lineAt = (_: unknown, at: number): Runs => {
      const pieces = columns.map((one, index) =>
        alignLine(cells[index]?.[at] ?? [], widths[index] as number, one.align, one.node.style),
      );
      const line = [...start, ...joinRuns(pieces, between), ...end];
      return framed ? line : trimLineEnd(line);
    };
    append(lines, Array.from({ length: height }, lineAt));
  };
  addEdge(border.top);
  if (columns.some(({ header }) => header)) {
    addRow(({ header }) => header ?? []);
    if (rowCount > 0) addEdge(border.middle);
  }
  for (let index = 0; index < rowCount; index++) addRow(({ cells }) => cells[index] as Cell);
  addEdge(border.bottom);
  // With more columns than any width allows, the right of the table is cut.
  const cut = (line: Runs): Runs => truncateLine(line, width, node.symbol("ellipsis"));
  if (sum(widths) <= room) return lines;
  return lines.map((line) => (framed ? alignLine(cut(line), width, "left") : cut(line)));
}

/** A table of objects or arrays. Numbers line up, and the widest columns are wrapped or cut to fit. */
export function table<Row extends object>(rows: Iterable<Row>, options?: TableOptions<NoInfer<Row>>): Widget {
  const checked = checkElementOptions("table", { columns: listOf(column), border: borderName }, options);
  const list = itemsIn("table", rows).map((row): unknown =>
    isRecord(row) || Array.isArray(row) ? row : [row],
  );
  return new BuiltInWidget(["table", list, options], widgetName("table", checked), (node, width) => {
    const columns = (checked.columns ?? defaultColumns(list)).map((spec, at) =>
      measureColumn(spec, at, list, node, width),
    );
    return columns.length === 0
      ? []
      : drawTable(columns, list.length, checked.border ?? themedBorder(node), node, width);
  });
}
