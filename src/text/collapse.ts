import { type Check, oneOf } from "../support/checks.js";

/** How a list is joined into one phrase. */
export interface CollapseOptions {
  /** Between items. The default is `", "`. */
  sep?: string | undefined;
  /** Between the items of a list of two. The default is `last` without its comma. */
  sep2?: string | undefined;
  /** Before the last item. The default is `", and "`. */
  last?: string | undefined;
  /** The most items to show. */
  trunc?: number | undefined;
  /** Whether a longer list shows both its ends, which is the default, or only its head. */
  style?: "both-ends" | "head" | undefined;
}

/** Accepts the `style` of a list that is too long. */
export const truncationStyle: Check<"both-ends" | "head"> = oneOf("truncation style", ["both-ends", "head"]);

const TAIL_ITEMS = 2;
const FEWEST_WITH_BOTH_ENDS = 5;

/** The phrase for a list of `count` items: the index of each item shown, and the strings between them. */
export function collapsePlan(count: number, options: CollapseOptions, ellipsis: string): (number | string)[] {
  const { sep = ", ", last = ", and ", sep2 = last.replace(/^,/, ""), style = "both-ends" } = options;
  const most = Math.max(options.trunc ?? count, style === "head" ? 1 : FEWEST_WITH_BOTH_ENDS);
  const indices = (from: number, to: number): number[] =>
    Array.from({ length: to - from }, (_, at) => from + at);
  let shown: (number | string)[];
  if (count <= most) shown = indices(0, count);
  else if (style === "head") shown = [...indices(0, most), ellipsis];
  else shown = [...indices(0, most - TAIL_ITEMS), ellipsis, ...indices(count - TAIL_ITEMS, count)];
  const before = (item: number | string): string => {
    if (item !== count - 1) return sep;
    return count === 2 ? sep2 : last;
  };
  return shown.flatMap((item, at) => (at === 0 ? [item] : [before(item), item]));
}
