import type { Text } from "../markup/message.js";
import { plainString } from "../markup/plain.js";
import { UNPRINTABLE } from "../markup/values.js";
import { itemsIn } from "../support/sources.js";
import type { Bullet, Report } from "./elements.js";

/** The details of a `CliError`. */
export interface CliErrorOptions {
  bullets?: readonly Bullet[];
  cause?: unknown;
}

const reports = new WeakMap<Error, Report & { readonly message: string }>();

/** An error with a styled message and details. Its `message` is plain text, and `cli.error` shows all of it. */
export class CliError extends Error {
  constructor(text: Text, options: CliErrorOptions = {}) {
    super(plainString(text), "cause" in options ? { cause: options.cause } : undefined);
    Object.defineProperty(this, "name", { value: "CliError", writable: true, configurable: true });
    reports.set(this, {
      text,
      bullets: itemsIn("CliError.bullets", options.bullets ?? []),
      message: this.message,
    });
  }

  /** The details that `cli.error` lists under the message. */
  get bullets(): readonly Bullet[] {
    return reports.get(this)?.bullets ?? [];
  }
}

/** The styled text and the bullets of a `CliError`. */
export function styledReport(error: Error): Report | undefined {
  const report = reports.get(error);
  // Code that has added to the message means the new one to be shown.
  return (
    report && {
      text: report.message === error.message ? report.text : error.message,
      bullets: report.bullets,
    }
  );
}

const MOST_CAUSES = 20;

/** Whether `value` is an error, even one from another realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

function reportOf(error: unknown): Report {
  if (!isError(error)) return { text: error as Text, bullets: [] };
  const { name, message } = error;
  const text = !message ? name : name === "Error" || name === "CliError" ? message : `${name}: ${message}`;
  const members: unknown[] = error instanceof AggregateError ? error.errors : [];
  const bullets = members
    .slice(0, MOST_CAUSES)
    .map((one): Bullet => ["x", isError(one) ? one.message : (one as Text)]);
  if (members.length > MOST_CAUSES) bullets.push([" ", `and ${members.length - MOST_CAUSES} more`]);
  return styledReport(error) ?? { text, bullets };
}

/** What there is to say of anything that was thrown, and then of each of its causes. */
export function reportsOf(error: unknown): [Report, ...Report[]] {
  try {
    const chain = [error];
    for (
      let last = error;
      isError(last) && last.cause !== undefined && chain.length <= MOST_CAUSES;
      last = last.cause
    ) {
      if (chain.includes(last.cause)) break;
      chain.push(last.cause);
    }
    return chain.map(reportOf) as [Report, ...Report[]];
  } catch {
    return [{ text: UNPRINTABLE, bullets: [] }];
  }
}
