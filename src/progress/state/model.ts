import { defaultPrinter } from "../../document/cli.js";
import type { Container } from "../../document/container.js";
import type { Output } from "../../document/output.js";
import type { Printer } from "../../document/printer.js";
import type { Text } from "../../markup/message.js";
import { plainString } from "../../markup/plain.js";
import { mergeProgress, PROGRESS_DEFAULTS, type ProgressOptions } from "../../settings/progress-options.js";
import type {
  ProgressFormat,
  ProgressOutcome,
  ProgressRemark,
  ProgressState,
} from "../../settings/progress-types.js";
import { Scoped } from "../../support/scope.js";
import { steadyNow } from "../../support/time.js";
import type { StepLog } from "../log/step-log.js";
import { toAmount } from "./amount.js";
import { Estimator } from "./estimator.js";
import type { BarOptions } from "./options.js";
import { Stopwatch } from "./stopwatch.js";

/** The settings that `withProgress` has laid over all others. */
export const scopedProgress: Scoped<ProgressOptions> = new Scoped();

/** The bar whose callback is running. */
export const scopedParent: Scoped<BarModel> = new Scoped();

/** How long a bar runs before it is shown on a terminal, by default. */
export const SHOW_AFTER_ON_TERMINAL = 400;
/** The same in a log. */
export const SHOW_AFTER_IN_LOG = 2000;
const NO_EXTRA = Object.freeze({});

let barsMade = 0;

/** A download this far past its total had a wrong one, as the `content-length` of a compressed response is. */
const WELL_PAST = 1.05;

/** A step's log as displays read it, whether it is written here or in a worker. */
export type ShownLog = Pick<
  StepLog,
  "tail" | "reader" | "overflowed" | "ending" | "file" | "problem" | "finish" | "discard"
>;

/** What there is to say of a bar's end, besides its outcome. */
export interface Ending {
  readonly remark?: ProgressRemark | undefined;
  /** Follows the name, as the reason for a skip does. */
  readonly note?: Text | undefined;
  /** What its work threw. */
  readonly error?: unknown;
}

/** A timer keeps the scope that it was set in, long after that bar has ended. */
function openAncestor(): BarModel | undefined {
  let parent = scopedParent.get();
  while (parent?.outcome) parent = parent.parent;
  return parent;
}

/** What is known of one bar. It draws nothing and tells no one. */
export class BarModel {
  /** The count as it was last set. */
  settled: number;
  givenTotal: number | undefined;
  outcome: ProgressOutcome | undefined;
  remark: ProgressRemark | undefined;
  note: Text | undefined;
  error: unknown;
  /** Whether it has not started. With an outcome, it never ran. */
  waiting: boolean;
  /** The number of the attempt that runs or comes next, how many there may be, and the time at which it starts. */
  attempt = 1;
  attempts = 1;
  retryAt = 0;
  /** Its own output, once its user has asked for `log`. */
  log: ShownLog | undefined;
  readonly id: string = `semterm-${process.pid}-${++barsMade}`;
  readonly options: BarOptions;
  readonly parent: BarModel | undefined = openAncestor();
  readonly depth: number = this.parent ? this.parent.depth + 1 : 0;
  readonly printer: Printer;
  /** Where it was opened, which gives its theme and indentation. */
  readonly container: Container;
  readonly destination: Output;
  readonly settings: ProgressOptions;
  readonly clock: () => number;
  name: Text;
  status: Text;
  extra: Readonly<Record<string, unknown>>;
  format: ProgressFormat | undefined;
  /** What `done` or `fail` gave to be left in its place. */
  closingText: Text | undefined;
  /** What `output` was given last, with its styles. */
  lastOutput: Text = "";
  /** Set once `force` has asked for it to be shown. */
  forced = false;
  /** The time of the last sample. Everything that depends on time is as of then. */
  now: number;
  protected readonly stopwatch: Stopwatch = new Stopwatch();
  readonly initial: number;
  readonly #estimator: Estimator;

  constructor(options: BarOptions, clock?: () => number) {
    this.options = options;
    this.printer = options.cli ?? defaultPrinter();
    this.container = options.container ?? this.printer.outline.top;
    this.destination = this.printer.outputs.current;
    this.settings = mergeProgress(this.printer.settings.progress, scopedProgress.get());
    this.clock = clock ?? this.printer.settings.clock ?? steadyNow;
    this.name = options.name ?? "";
    this.status = options.status ?? "";
    this.extra = options.extra ?? NO_EXTRA;
    this.format = options.format;
    this.givenTotal = toAmount(options.total);
    this.initial = toAmount(options.initial) ?? 0;
    this.settled = this.initial;
    this.waiting = options.waiting ?? false;
    this.now = this.clock();
    if (!this.waiting) this.stopwatch.start(this.now);
    this.#estimator = new Estimator(this.initial, 0);
  }

  get count(): number {
    return this.settled;
  }

  /** The total, as far as it can be believed. */
  get total(): number | undefined {
    const { givenTotal } = this;
    const isWrong = this.options.type === "download" && this.count > (givenTotal ?? 0) * WELL_PAST;
    return isWrong ? undefined : givenTotal;
  }

  get kind(): NonNullable<BarOptions["kind"]> {
    return this.options.kind ?? "bar";
  }

  /** How many of the last lines of its log are shown. At 0, none is unless it fails. */
  get logLines(): number {
    return this.options.logLines ?? this.settings.logLines ?? PROGRESS_DEFAULTS.logLines;
  }

  /** Whether it is told in words, for a screen reader. */
  get accessible(): boolean {
    return this.settings.accessible ?? this.printer.settings.look.accessible === true;
  }

  get hasRealClock(): boolean {
    return this.clock === steadyNow;
  }

  /** The time that it has run, without its pauses. */
  get elapsed(): number {
    return this.stopwatch.elapsed(this.now);
  }

  get paused(): boolean {
    return !this.stopwatch.running && !this.waiting;
  }

  /** How long until the next attempt, while it waits for one. */
  get retryIn(): number | undefined {
    return this.attempt > 1 && !this.outcome && this.retryAt > this.now ? this.retryAt - this.now : undefined;
  }

  /** The count at which it is complete. Fractions add up to a hair less than their sum, as 10 × 0.1 does. */
  get goal(): number {
    const { givenTotal = Number.POSITIVE_INFINITY } = this;
    return givenTotal - Math.min(givenTotal * 1e-9, 1e-6);
  }

  /** From 0 to 1, and 1 only when it is complete. */
  get fraction(): number | undefined {
    if (this.total === undefined) return undefined;
    return this.count >= this.goal ? 1 : this.count / this.total;
  }

  /** Units a second: smoothed while it runs, and the average once it has ended. */
  get rate(): number {
    const { elapsed } = this;
    const rate = this.outcome ? (this.count - this.initial) / elapsed : this.#estimator.rate(elapsed);
    return rate > 0 && Number.isFinite(rate * 1000) ? rate * 1000 : 0;
  }

  get eta(): number | undefined {
    if (this.total === undefined) return undefined;
    if (this.fraction === 1 || this.outcome === "done") return 0;
    const eta = this.#estimator.timeFor(this.total - this.count, this.elapsed);
    return Number.isFinite(eta) && !this.outcome ? eta : undefined;
  }

  /** The format that it was given for the way in which it has ended. */
  get closingFormat(): ProgressFormat | undefined {
    return this.outcome && (this.outcome === "done" ? this.options.formatDone : this.options.formatFailed);
  }

  /** Whether it was ended with something to say. */
  get hasLastWord(): boolean {
    return this.closingText !== undefined || this.note !== undefined || this.remark !== undefined;
  }

  /** Whether it leaves a line however short its run was, and whatever `clear` says. */
  get mustClose(): boolean {
    return this.hasLastWord || (this.log !== undefined && this.outcome === "failed");
  }

  /** Whether it leaves a line on a terminal when it ends. */
  get kept(): boolean {
    const { clear = this.settings.clear } = this.options;
    if (this.mustClose) return true;
    if (this.kind !== "bar") return !(this.options.clear ?? this.kind === "message");
    return !(clear ?? this.closingFormat === undefined);
  }

  showAfter(onTerminal: boolean): number {
    if (this.kind !== "bar") return this.options.showAfter ?? 0;
    return (
      this.options.showAfter ??
      this.settings.showAfter ??
      (onTerminal ? SHOW_AFTER_ON_TERMINAL : SHOW_AFTER_IN_LOG)
    );
  }

  /** How long until it is to be shown, if its count stays as it is. */
  delay(onTerminal: boolean): number {
    if (this.forced) return 0;
    return Math.max(0, this.showAfter(onTerminal) / ((this.fraction ?? 1) < 0.5 ? 2 : 1) - this.elapsed);
  }

  /** Brings the time and the estimates up to `now`. */
  sample(now: number): void {
    if (!Number.isFinite(now)) return;
    this.now = now;
    this.#estimator.record(this.count, this.elapsed);
  }

  /** Itself as of this moment, or of its end. */
  refreshed(): this {
    if (!this.outcome) this.sample(this.clock());
    return this;
  }

  /** The bar as handlers see it. */
  snapshot(): ProgressState {
    return Object.freeze({
      id: this.id,
      parentId: this.parent?.id,
      name: plainString(this.name),
      status: plainString(this.status),
      type: this.options.type ?? "iterator",
      current: this.count,
      total: this.total,
      elapsed: this.elapsed,
      rate: this.rate,
      eta: this.eta,
      extra: this.extra,
      outcome: this.outcome,
      kind: this.kind === "live" ? "message" : this.kind,
      depth: this.depth,
      waiting: this.waiting,
      remark: this.remark,
      attempt: this.attempt,
    });
  }
}
