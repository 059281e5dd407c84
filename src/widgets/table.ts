import type { Text } from "../markup/message.js";
import { renderText } from "../markup/render.js";
import {
  anything,
  type Check,
  callback,
  expected,
  integer,
  isRecord,
  listOf,
  object,
  oneOf,
  string,
} from "../support/checks.js";
import {
  ALIGNMENTS,
  type Alignment,
  alignLine,
  joinRuns,
  splitLines,
  trimLineEnd,
  truncateLine,
} from "../text/lines.js";
import { append, plainText, type Runs, spaces } from "../text/runs.js";
import { widest } from "../text/width.js";
import { wrapRuns } from "../text/wrap.js";
import type { StyleNode } from "../theme/cascade.js";
import { type BorderName, borderFor, borderName, type Joints } from "./borders.js";
import { checkElementOptions, widgetName } from "./options.js";
import {
  BuiltInWidget,
  type ElementOptions,
  isWidget,
  layOutWidget,
  lineRun,
  type Widget,
} from "./widget.js";

/** One column of a table. */
export interface TableColumn<Row = object> {
  /** The property of each row to show. For rows that are arrays, the default is the column's position. */
  key?: string | number;
  /** The default is the key. */
  header?: Text;
  /** By default, numbers line up at their decimal point and all else stands left. */
  align?: Alignment;
  /** What happens to a cell that is too wide. The default is `wrap`. */
  overflow?: "wrap" | "truncate";
  maxWidth?: number;
  /** The class of its cells, for themes. */
  class?: string;
  /** What to show in place of the value. */
  format?(value: unknown, row: Row): Text | Widget;
}

/** The columns and looks of a table. */
export interface TableOptions<Row = object> extends ElementOptions {
  /** A string is a key, or a header if the rows are arrays. The default is every key of the rows. */
  columns?: readonly (string | TableColumn<Row>)[];
  /** The default is `single`. */
  border?: BorderName;
}

const columnFields = object({
  key: anything<string | number>(),
  header: anything<Text>(),
  align: oneOf("alignment", ALIGNMENTS),
  overflow: oneOf("overflow", ["wrap", "truncate"]),
  maxWidth: integer(1),
  class: string,
  format: callback<NonNullable<TableColumn<unknown>["format"]>>(),
});
const column: Check<TableColumn<unknown>> = (value, site) =>
  typeof value === "string" ? { key: value } : columnFields(value, site);

function defaultColumns(rows: readonly unknown[]): TableColumn<unknown>[] {
  const keys = new Set<string | number>();
  for (const row of rows)
    for (const key of Array.isArray(row) ? row.keys() : Object.keys(row ?? {})) keys.add(key);
  return [...keys].map((key) => ({ key }));
}

/** A cell before it is fitted: its lines, or a widget that is laid out once the width is known. */
type Cell = Runs[] | Widget;

const NUMBER = /^[-+]?[\d,]+(\.\d+)?$/;

/** Pads numbers on the right so that, aligned right, their decimal points line up. */
function alignDecimals(cells: Cell[]): Cell[] {
  const decimals = cells.map((cell) => {
    const match = Array.isArray(cell) ? NUMBER.exec(plainText(cell[0] ?? [])) : null;
    return match ? (match[1]?.length ?? 0) : undefined;
  });
  const most = decimals.reduce((found: number, count) => Math.max(found, count ?? 0), 0);
  return cells.map((cell, index) => {
    const count = decimals[index] ?? most;
    return count === most ? cell : (cell as Runs[]).map((line) => [...line, spaces(most - count)]);
  });
}

interface Column {
  readonly header: Runs[] | undefined;
  readonly cells: readonly Cell[];
  readonly node: StyleNode;
  readonly align: Alignment;
  readonly cuts: boolean;
  readonly numeric: boolean;
  readonly natural: number;
}

function measureColumn(
  spec: TableColumn<unknown>,
  position: number,
  rows: readonly unknown[],
  table: StyleNode,
  room: number,
): Column {
  const node = table.child("td", spec.class);
  const values = rows.map((row) => {
    const key = Array.isArray(row) && typeof spec.key !== "number" ? position : (spec.key ?? position);
    return (row as Record<string | number, unknown>)[key];
  });
  const present = values.filter((value) => value !== undefined && value !== null && value !== "");
  const numeric =
    present.length > 0 && present.every((value) => typeof value === "number" || typeof value === "bigint");
  let cells = values.map((value, index): Cell => {
    const shown = spec.format ? spec.format(value, rows[index]) : value;
    return isWidget(shown) ? shown : splitLines(renderText(shown ?? "", node));
  });
  if (numeric && !spec.align) cells = alignDecimals(cells);
  const title = spec.header ?? (typeof spec.key === "string" ? spec.key : undefined);
  const header =
    title === undefined ? undefined : splitLines(renderText(title, table.child("th", spec.class)));
  const natural = cells.reduce(
    (most, cell) => Math.max(most, widest(Array.isArray(cell) ? cell : layOutWidget(cell, node, room))),
    Math.max(1, widest(header ?? [])),
  );
  const align = spec.align ?? (numeric ? "right" : "left");
  return {
    header,
    cells,
    node,
    align,
    numeric,
    cuts: spec.overflow === "truncate",
    natural: Math.min(natural, spec.maxWidth ?? natural),
  };
}

/** The narrowest that a column gets, which is the width of one wide character. */
const NARROWEST = 2;
/** Numbers are narrowed only once text columns would get narrower than this. */
const NARROWEST_BESIDE_NUMBERS = 6;

/** The width of each column: the widest ones give way, evenly, until all fit in `room`. */
function fitWidths(columns: readonly Column[], room: number): number[] {
  const needed = (cap: number, keepNumbers: boolean): number[] =>
    columns.map(({ natural, numeric }) => (keepNumbers && numeric ? natural : Math.min(natural, cap)));
  const sum = (widths: number[]): number => widths.reduce((total, width) => total + width, 0);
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
  if (widths.reduce((sum, one) => sum + one, 0) <= room) return lines;
  return lines.map((line) => (framed ? alignLine(cut(line), width, "left") : cut(line)));
}

/** A table of objects or arrays. Numbers line up, and the widest columns are wrapped or cut to fit. */
export function table<Row extends object>(rows: Iterable<Row>, options?: TableOptions<Row>): Widget {
  const checked = checkElementOptions("table", { columns: listOf(column), border: borderName }, options);
  if (typeof Object(rows)[Symbol.iterator] !== "function") expected("a list of rows for a table", rows);
  const list = [...rows].map((row): unknown => (isRecord(row) || Array.isArray(row) ? row : [row]));
  return new BuiltInWidget(["table", list, options], widgetName("table", checked), (node, width) => {
    const columns = (checked.columns ?? defaultColumns(list)).map((spec, at) =>
      measureColumn(spec, at, list, node, width),
    );
    return columns.length === 0
      ? []
      : drawTable(columns, list.length, checked.border ?? "single", node, width);
  });
}
