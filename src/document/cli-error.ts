import type { Text } from "../markup/message.js";
import { plainString } from "../markup/plain.js";
import { checkArgument, withMethod } from "../support/checks.js";
import { ciService, harmless } from "../support/ci.js";
import { itemsIn } from "../support/sources.js";
import { DEFAULT_SIZE, detectUnicode } from "../terminal/detect.js";
import { writeTo } from "../terminal/writer.js";
import { StyleNode } from "../theme/cascade.js";
import { builtInRules } from "../theme/rules.js";
import type { Widget } from "../widgets/widget.js";
import type { Bullet, Report } from "./elements.js";
import { annotationsOf } from "./messages.js";
import { encodeLines } from "./output.js";
import { detailLines } from "./report.js";
import { framesOf } from "./stack.js";

/** The details of a `CliError`. */
export interface CliErrorOptions {
  bullets?: readonly Bullet[];
  /** The source that is at fault, from `excerpt` of `semterm/widgets`. */
  excerpt?: Widget;
  cause?: unknown;
}

const reports = new WeakMap<Error, Report & { readonly message: string }>();

function hide(error: Error, key: string, value: unknown): void {
  Object.defineProperty(error, key, { value, writable: true, configurable: true });
}

function plainDetails(report: Report): string[] {
  const unicode = detectUnicode(process.env);
  const look = {
    colors: 0,
    hyperlinks: false,
    unicode,
    dark: false,
    linkFormats: {},
    widthIsGuess: true,
  } as const;
  try {
    const lines = detailLines(
      report,
      new StyleNode({ tag: "body", theme: builtInRules() }, look),
      DEFAULT_SIZE.columns,
    );
    return encodeLines(lines, look, undefined);
  } catch {
    return [];
  }
}

/** Of an uncaught error, Node prints the stack and calls no hook. So the details go there, laid out when it is read. */
function putDetailsInStack(error: Error, report: Report, maker: typeof CliError): void {
  // Node 20 forgets where an error was made once its own stack is read or redefined, so it is deleted unread.
  const trace = {} as Error;
  Error.captureStackTrace(trace, maker);
  delete error.stack;
  const frames = (): string[] => framesOf(trace).map((frame) => `    ${frame}`);
  Object.defineProperty(error, "stack", {
    get: () =>
      harmless(
        ciService(),
        [`${error.name}: ${error.message}`, ...plainDetails(report), ...frames()].join("\n"),
      ),
    set: (stack) => hide(error, "stack", stack),
    configurable: true,
  });
}

/** A program that handles what is uncaught shows the error itself, and `cli.error` then annotates it. */
function annotateUncaught(error: Error): void {
  const [report, service] = [styledReport(error), ciService()];
  if (!report || !service || process.listenerCount("uncaughtException") > 0) return;
  for (const line of annotationsOf(report, service, {})) writeTo(process.stderr, `${line}\n`);
}

/** An error with a styled message and details. Its `message` is plain text, and `cli.error` shows all of it. */
export class CliError extends Error {
  constructor(text: Text, options: CliErrorOptions = {}) {
    super(plainString(text), "cause" in options ? { cause: options.cause } : undefined);
    hide(this, "name", "CliError");
    const bullets = itemsIn("CliError.bullets", options.bullets ?? []);
    const excerpt =
      options.excerpt &&
      checkArgument("CliError.excerpt", withMethod<Widget>("render", "a widget"), options.excerpt);
    const report = { text, bullets, excerpt, message: this.message };
    reports.set(this, report);
    const service = ciService();
    const readsAsCommand = harmless(service, this.message) !== this.message;
    if (bullets.length > 0 || excerpt || readsAsCommand) putDetailsInStack(this, report, new.target);
    if (excerpt && service)
      process
        .off("uncaughtExceptionMonitor", annotateUncaught)
        .on("uncaughtExceptionMonitor", annotateUncaught);
  }

  /** The details that `cli.error` lists under the message. */
  get bullets(): readonly Bullet[] {
    return reports.get(this)?.bullets ?? [];
  }
}

/** The styled text, the bullets and the excerpt of a `CliError`. */
export function styledReport(error: Error): Report | undefined {
  const found = reports.get(error);
  if (!found) return undefined;
  const { message, ...report } = found;
  // Code that has added to the message means the new one to be shown.
  return message === error.message ? report : { ...report, text: error.message };
}
