import { plainString } from "../markup/plain.js";
import { isError } from "../support/settle.js";
import { cloneProblem, fromBytes } from "./clone.js";
import { type Packed, packReport, unpackReport } from "./portable.js";

type Properties = readonly (readonly [string, unknown])[];

type Link =
  | { readonly value: unknown }
  | {
      readonly name: string;
      readonly message: string;
      readonly stack: string | undefined;
      readonly properties: Properties;
      readonly errors?: readonly Thrown[];
      readonly report?: Packed;
    };

/**
 * Something thrown and then its causes, in a form that structured clone keeps whole. It would drop an error's own
 * properties.
 */
export type Thrown = readonly Link[];

/** Of a longer chain of causes, this many are kept, the root among them. */
const MOST_CAUSES = 1000;
/** A chain can be endless, if a getter makes it. */
const LONGEST_CHAIN = 100_000;
const DEEPEST_AGGREGATE = 10;
const BUILT_IN: Readonly<Record<string, ErrorConstructor>> = {
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
};

/** Those of an error's own properties that can be copied. */
export function propertiesOf(error: Error): Properties {
  return Object.keys(error).flatMap<[string, unknown]>((key) => {
    try {
      const value: unknown = Reflect.get(error, key);
      return key === "cause" || cloneProblem(value) ? [] : [[key, value]];
    } catch {
      return [];
    }
  });
}

/** Gives the copy of an error its name and its properties. */
export function restore(error: Error, name: string, properties: Properties): Error {
  const define = (key: string, value: unknown, enumerable: boolean): void => {
    Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
  };
  define("name", name, false);
  for (const [key, value] of properties) define(key, value, true);
  return error;
}

function packLink(thrown: unknown, opened: Set<unknown>, depth: number): Link {
  if (!isError(thrown)) return { value: cloneProblem(thrown) ? plainString(thrown) : thrown };
  // Asking for the report loads the rest of the package, which a worker that is out of descriptors could not do.
  const report = "bullets" in thrown && packReport(thrown);
  const opens = thrown instanceof AggregateError && depth < DEEPEST_AGGREGATE && !opened.has(thrown);
  if (opens) opened.add(thrown);
  return {
    name: String(thrown.name),
    message: String(thrown.message),
    stack: typeof thrown.stack === "string" ? thrown.stack : undefined,
    properties: propertiesOf(thrown),
    ...(opens && { errors: [...thrown.errors].map((one) => packThrown(one, opened, depth + 1)) }),
    ...(report && { report }),
  };
}

/** Takes apart anything that a task threw. */
export function packThrown(thrown: unknown, opened: Set<unknown> = new Set(), depth: number = 0): Thrown {
  try {
    const chain = new Set([thrown]);
    for (const link of chain)
      if (isError(link) && link.cause !== undefined && chain.size < LONGEST_CHAIN) chain.add(link.cause);
    const links = [...chain];
    links.splice(MOST_CAUSES - 1, links.length - MOST_CAUSES);
    return links.map((link) => packLink(link, opened, depth));
  } catch {
    return [{ value: plainString(thrown) }];
  }
}

function unpackLink(link: Link, options: { cause: unknown } | undefined): unknown {
  if ("value" in link) return link.value;
  const { name, message, stack, properties, errors, report } = link;
  let error: Error;
  if (report) error = unpackReport(report, options);
  else if (errors) error = new AggregateError(errors.map(unpackThrown), message, options);
  else
    error = new (Object.hasOwn(BUILT_IN, name) ? (BUILT_IN[name] as ErrorConstructor) : Error)(
      message,
      options,
    );
  return restore(Object.assign(error, { stack }), name, properties);
}

/** Puts together what `packThrown` took apart. */
export function unpackThrown(thrown: Thrown): unknown {
  return thrown.reduceRight<{ cause: unknown } | undefined>(
    (inner, link) => ({ cause: unpackLink(link, inner) }),
    undefined,
  )?.cause;
}

/** The error to reject with for what a task threw at the item `index`. Anything but an error becomes the cause of one. */
export function taskError({ bytes, index }: { bytes: Uint8Array; index: number }): Error {
  const value = unpackThrown(fromBytes(bytes) as Thrown);
  return Object.assign(isError(value) ? value : new Error(plainString(value), { cause: value }), { index });
}
