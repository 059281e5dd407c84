import { printerOf } from "../../document/cli.js";
import type { Container } from "../../document/container.js";
import type { Text } from "../../markup/message.js";
import { Filled } from "../../markup/values.js";
import { format, PROGRESS_FIELDS } from "../../settings/progress-options.js";
import { abortSignal } from "../../support/abort.js";
import type { AttemptOptions } from "../../support/attempts.js";
import {
  anything,
  boolean,
  type Check,
  type Checked,
  checkOptions,
  expected,
  isRecord,
  number,
  oneOf,
  string,
} from "../../support/checks.js";
import type { ProgressOptions, Total } from "./types.js";

/** Accepts the `extra` of a bar. */
export const extra: Check<Readonly<Record<string, unknown>>> = (value) =>
  isRecord(value) ? value : expected("an object", value);

/** The options of a bar, each with its check. Counts are users' data, so none of them is refused. */
export const BAR_FIELDS = {
  name: anything<Text>(),
  status: anything<Text>(),
  type: oneOf("progress type", ["iterator", "tasks", "download", "custom"]),
  total: anything<Total>(),
  unit: string,
  initial: anything<unknown>(),
  format,
  formatDone: format,
  formatFailed: format,
  clear: boolean,
  autoTerminate: boolean,
  showAfter: number(0),
  spinner: PROGRESS_FIELDS.spinner,
  class: string,
  logLines: PROGRESS_FIELDS.logLines,
  extra,
  signal: abortSignal,
  cli: printerOf,
} satisfies Record<keyof ProgressOptions, Check<unknown>>;

/** The checked options of a bar, step or message. */
export type BarOptions = Checked<typeof BAR_FIELDS> &
  AttemptOptions & {
    /** The default is a bar. */
    kind?: "bar" | "step" | "message" | "live";
    /** Whether it is a step that does not start yet. */
    waiting?: boolean;
    /** Stands for the list that it is a step of, whose lines are printed in the list's order. */
    list?: object;
    /** What a live item shows: a widget or a text, asked for at each frame. */
    widget?: () => unknown;
    /** What a step says in place of its name at its end. */
    done?: Text;
    failed?: Text;
    /** Where it stands, if not in the innermost open container. */
    container?: Container;
  };

/** Whether `value` is a `Text`, where options could stand as well. */
export function isText(value: unknown): value is Text {
  return typeof value === "string" || value instanceof Filled;
}

/** Checks the options of a bar, for which a `Text` alone is the name, and those of `caller` in `more`. */
export function checkBarOptions<More extends Record<string, Check<unknown>> = Record<never, never>>(
  caller: string,
  given: unknown,
  more?: More,
): Checked<typeof BAR_FIELDS> & Checked<More> {
  if (isText(given)) return { name: given } as Checked<typeof BAR_FIELDS> & Checked<More>;
  const options = checkOptions(caller, more ? { ...BAR_FIELDS, ...more } : BAR_FIELDS, given);
  if (options.type === "custom" && options.format === undefined) {
    throw new TypeError(`${caller}: a bar of type "custom" needs a format.`);
  }
  return options as Checked<typeof BAR_FIELDS> & Checked<More>;
}
