import type { Text } from "../markup/message.js";
import { renderText } from "../markup/render.js";
import { valueAt } from "../markup/values.js";
import { anything, type Check, callback, integer, object, oneOf, string } from "../support/checks.js";
import { type Alignment, alignmentName, splitLines } from "../text/lines.js";
import { plainText, type Runs, spaces } from "../text/runs.js";
import { roundTo } from "../text/units.js";
import { widest } from "../text/width.js";
import type { StyleNode } from "../theme/cascade.js";
import { isWidget, layOutWidget, type Widget } from "./widget.js";

/** How one column shows values of the type `Value`. */
export interface ColumnOptions<Row, Value> {
  /** The default is the key. */
  header?: Text;
  /** By default, numbers line up at their decimal point and all else stands left. */
  align?: Alignment;
  /** The most decimals that a number shows. */
  digits?: number;
  /** What happens to text that is too wide. The default is `wrap`. */
  overflow?: "wrap" | "truncate";
  maxWidth?: number;
  /** The class of its cells, for themes. */
  class?: string;
  /** What to show in place of the value. */
  format?(value: Value, row: Row): Text | number | Widget;
}

/** One column of a table. For rows that are arrays, a string is a header, and the key is by default the position. */
export type TableColumn<Row> = Row extends readonly unknown[]
  ? string | (ColumnOptions<Row, Row[number]> & { key?: number })
  :
      | { [Key in keyof Row & string]: Key | (ColumnOptions<Row, Row[Key]> & { key: Key }) }[keyof Row &
          string]
      | (ColumnOptions<Row, undefined> & { key?: undefined });

/** A checked column. */
export type ColumnSpec = ColumnOptions<unknown, unknown> & { key?: string | number };

const columnFields = object({
  key: anything<string | number>(),
  header: anything<Text>(),
  align: alignmentName,
  digits: integer(0, 20),
  overflow: oneOf("overflow", ["wrap", "truncate"]),
  maxWidth: integer(1),
  class: string,
  format: callback<NonNullable<ColumnSpec["format"]>>(),
});

/** Accepts a column. */
export const column: Check<ColumnSpec> = (value, site) =>
  typeof value === "string" ? { key: value } : columnFields(value, site);

/** A column for each key that any row has. */
export function defaultColumns(rows: readonly unknown[]): ColumnSpec[] {
  const keys = new Set<string | number>();
  for (const row of rows)
    for (const key of Array.isArray(row) ? row.keys() : Object.keys(row ?? {})) keys.add(key);
  return [...keys].map((key) => ({ key }));
}

/** A cell before it is fitted: its lines, or a widget that is laid out once the width is known. */
export type Cell = Runs[] | Widget;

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

/** A column with its cells drawn, and the width that it would like. */
export interface Column {
  readonly header: Runs[] | undefined;
  readonly cells: readonly Cell[];
  readonly node: StyleNode;
  readonly align: Alignment;
  readonly cuts: boolean;
  readonly numeric: boolean;
  readonly natural: number;
}

/** Draws the cells of one column. */
export function measureColumn(
  spec: ColumnSpec,
  position: number,
  rows: readonly unknown[],
  table: StyleNode,
  room: number,
): Column {
  const node = table.child("td", spec.class);
  const digits = spec.digits ?? node.properties.digits;
  const values = rows.map((row) => {
    const key = Array.isArray(row) && typeof spec.key !== "number" ? position : (spec.key ?? position);
    return valueAt(row, [key]);
  });
  const present = values.filter((value) => value !== undefined && value !== null && value !== "");
  const numeric =
    present.length > 0 && present.every((value) => typeof value === "number" || typeof value === "bigint");
  let cells = values.map((value, index): Cell => {
    const round = digits !== undefined && Number.isFinite(value);
    const shown = spec.format
      ? spec.format(value, rows[index])
      : round
        ? roundTo(value as number, digits)
        : value;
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
    // A number on two lines would read as two numbers.
    cuts: numeric || spec.overflow === "truncate",
    natural: Math.min(natural, spec.maxWidth ?? natural),
  };
}
