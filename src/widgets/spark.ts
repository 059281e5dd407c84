import { itemsIn } from "../support/sources.js";
import { run } from "../text/runs.js";
import { checkElementOptions, widgetName } from "./options.js";
import { BuiltInWidget, type ElementOptions, type Widget } from "./widget.js";

/** The values of a sparkline. One that is missing or not finite leaves a gap. */
export type SparkValues = Iterable<number | null | undefined>;

type Heights = readonly (number | undefined)[];

/** Values from 0 to 1 are heights as they are. Others are scaled so that their range fills the height. */
function heightsOf(values: Heights): Heights {
  const present = values.filter((value) => value !== undefined);
  const low = present.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const high = present.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY);
  if (low >= 0 && high <= 1) return values;
  // Halved first, since the range of two large numbers can overflow.
  const scale = (value: number): number =>
    high === low ? 0.5 : (value / 2 - low / 2) / (high / 2 - low / 2);
  return values.map((value) => (value === undefined ? value : scale(value)));
}

/** At most `count` heights, each the mean of its share. */
function thinned(heights: Heights, count: number): Heights {
  if (heights.length <= count) return heights;
  const edge = (index: number): number => Math.floor((index * heights.length) / count);
  return Array.from({ length: count }, (_, index) => {
    const share = heights.slice(edge(index), edge(index + 1)).filter((height) => height !== undefined);
    return share.length === 0 ? undefined : share.reduce((sum, height) => sum + height, 0) / share.length;
  });
}

function bars(heights: Heights, width: number, levels: string): string {
  const bar = (height: number): string => levels.charAt(Math.max(0, Math.ceil(height * levels.length) - 1));
  return thinned(heights, width)
    .map((height) => (height === undefined ? " " : bar(height)))
    .join("");
}

// The bits of a Braille character's dots, bottom first, in its left and right column.
const DOTS = [
  [0x40, 0x04, 0x02, 0x01],
  [0x80, 0x20, 0x10, 0x08],
] as const;

function braille(heights: Heights, width: number): string {
  const shown = thinned(heights, 2 * width);
  const dot = (index: number): number => {
    const height = shown[index];
    return height === undefined ? 0 : (DOTS[index % 2]?.[Math.min(3, Math.floor(height * 4))] ?? 0);
  };
  const character = (_: unknown, at: number): string =>
    String.fromCharCode(0x2800 + dot(2 * at) + dot(2 * at + 1));
  return Array.from({ length: Math.ceil(shown.length / 2) }, character).join("");
}

function spark(
  name: string,
  values: SparkValues,
  options: unknown,
  draw: (heights: Heights, width: number, unicode: boolean) => string,
): Widget {
  const list = itemsIn(name, values).map((value) => (Number.isFinite(value) ? (value as number) : undefined));
  return new BuiltInWidget(
    [name, list, options],
    widgetName("spark", checkElementOptions(name, {}, options)),
    (node, width) => [[run(draw(heightsOf(list), width, node.look.unicode), node.style)]],
  );
}

/** A bar chart in one line. More values than columns are averaged. */
export function sparkBar(values: SparkValues, options?: ElementOptions): Widget {
  return spark("sparkBar", values, options, (heights, width, unicode) =>
    bars(heights, width, unicode ? "▁▂▃▄▅▆▇█" : "_.:-=+*#"),
  );
}

/** A line chart in one line, with two values to a character. */
export function sparkLine(values: SparkValues, options?: ElementOptions): Widget {
  return spark("sparkLine", values, options, (heights, width, unicode) =>
    unicode ? braille(heights, width) : bars(heights, width, "_.-^"),
  );
}
