import { CliError, isError, styledReport } from "../document/cli-error.js";
import type { Report } from "../document/elements.js";
import { plainString } from "../markup/plain.js";
import { cloneProblem } from "./clone.js";
import { type Packed, pack, unpack } from "./portable.js";

/** Something thrown, in a form that structured clone keeps whole. It would drop an error's own properties. */
export type Thrown =
  | { readonly value: unknown }
  | {
      readonly name: string;
      readonly message: string;
      readonly stack: string | undefined;
      readonly properties: readonly (readonly [string, unknown])[];
      readonly cause?: Thrown;
      readonly errors?: readonly Thrown[];
      readonly report?: Packed;
    };

const MOST_NESTED = 10;
const BUILT_IN: Readonly<Record<string, ErrorConstructor>> = {
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
};

/** Takes apart anything that a task threw. */
export function packThrown(thrown: unknown, depth: number = 0): Thrown {
  if (!isError(thrown)) return { value: cloneProblem(thrown) ? plainString(thrown) : thrown };
  const report = styledReport(thrown);
  const nests = depth < MOST_NESTED;
  return {
    name: String(thrown.name),
    message: String(thrown.message),
    stack: typeof thrown.stack === "string" ? thrown.stack : undefined,
    properties: Object.entries(thrown).filter(([key, value]) => key !== "cause" && !cloneProblem(value)),
    ...(nests && thrown.cause !== undefined && { cause: packThrown(thrown.cause, depth + 1) }),
    ...(nests &&
      thrown instanceof AggregateError && {
        errors: [...thrown.errors].map((one) => packThrown(one, MOST_NESTED)),
      }),
    ...(report && { report: pack(report) }),
  };
}

function unpackThrown(thrown: Thrown): unknown {
  if ("value" in thrown) return thrown.value;
  const { name, message, stack, properties, errors } = thrown;
  const options = thrown.cause && { cause: unpackThrown(thrown.cause) };
  const report = thrown.report && (unpack(thrown.report) as Report);
  let error: Error;
  if (report) error = new CliError(report.text, { bullets: report.bullets, ...options });
  else if (errors) error = new AggregateError(errors.map(unpackThrown), message, options);
  else
    error = new (Object.hasOwn(BUILT_IN, name) ? (BUILT_IN[name] as ErrorConstructor) : Error)(
      message,
      options,
    );
  const define = (key: string, value: unknown, enumerable: boolean): void => {
    Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
  };
  define("name", name, false);
  define("stack", stack, false);
  for (const [key, value] of properties) define(key, value, true);
  return error;
}

/** The error to reject with for what a task threw at the item `index`. Anything but an error becomes the cause of one. */
export function taskError(thrown: Thrown, index: number): Error {
  const value = unpackThrown(thrown);
  return Object.assign(isError(value) ? value : new Error(plainString(value), { cause: value }), { index });
}
