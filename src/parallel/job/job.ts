import { portableSettings } from "../../document/cli.js";
import type { Printer } from "../../document/printer.js";
import type { Bar } from "../../progress/state/bar.js";
import { onAbort } from "../../support/abort.js";
import type { SettleOptions } from "../../support/attempts.js";
import { currentScope } from "../../support/scope.js";
import { isThenable } from "../../support/settle.js";
import { abandon } from "../../support/sources.js";
import { timeoutMessage } from "../../text/timeout.js";
import type { Backend, Terms } from "../chunk.js";
import { follow } from "../follow.js";
import { freeze, thaw, withinLimit } from "../frozen.js";
import type { Plan } from "../plan.js";
import type { Task } from "../task.js";
import { backendFor } from "./backends.js";
import { Reader } from "./chunker.js";
import { Dispatcher, type Runner } from "./dispatcher.js";
import { type Batch, type Delivery, Outbox } from "./outbox.js";
import { runHere } from "./sequential.js";

/** One call of `parallelMap`, `parallelEach` or `future`. */
export interface Job extends SettleOptions {
  readonly task: Task;
  readonly plan: Plan;
  readonly source: Iterator<unknown> | AsyncIterator<unknown>;
  /** How many items there are, if the source says. */
  readonly size: number | undefined;
  readonly chunkSize?: number | undefined;
  readonly seed?: string | undefined;
  readonly shared?: unknown;
  readonly isolate?: boolean | undefined;
  readonly countsItems: boolean;
  readonly delivery: Delivery;
  readonly bar: Bar;
  readonly printer: Printer;
}

/** Long enough to hide the cost of sending a chunk on one machine, and short enough to share work out evenly. */
const CHUNK_TIME = 25;
/** The longer a job has run, the less an uneven share matters. Its chunks grow to this part of that time. */
const PART_OF_JOB = 1 / 16;
/** They stop growing here, since a call that comes later waits for one to end. */
const LONGEST_CHUNK_TIME = 250;
const CHUNK_BYTES = 2 ** 19;
/** The bytes at which even a chunk whose size the caller has chosen ends. */
const FIXED_CHUNK_BYTES = 2 ** 24;
/** After an error, how long items that are still running get to finish before their workers are ended. */
const GRACE = 2000;
/** The same when the consumer has left. It spares the workers that are between two short items. */
const SHORT_GRACE = 100;
/** How often a job looks whether workers have joined its queue. */
const CAPACITY_PERIOD = 100;

function chunkTimeOf({ delivery }: Job, backend: Backend | undefined): number {
  // A loop that takes results one by one waits for each chunk.
  const grown = delivery === "all" ? (backend?.timeAlone ?? 0) * PART_OF_JOB : 0;
  return backend?.chunkTime ?? Math.max(CHUNK_TIME, Math.min(grown, LONGEST_CHUNK_TIME));
}

function termsOf(job: Job, backend: Backend | undefined, bytes: Uint8Array | undefined): Terms {
  const { seed, countsItems, printer, chunkSize, isolate = false, retries = 0, settle = false } = job;
  const timeout = Number.isFinite(job.timeout) ? job.timeout : undefined;
  const largest = backend?.largest ?? Number.POSITIVE_INFINITY;
  return {
    seed,
    countsItems,
    abilities: portableSettings(printer),
    shared: bytes && { id: crypto.randomUUID(), bytes: withinLimit(bytes, "shared", 0, largest) },
    timeout,
    timeoutMessage: timeoutMessage(timeout, printer.settings.look),
    isolate,
    // Results in order come before the error, even those that a worker had when it was ended.
    keepsGoing: retries > 0 || settle || (job.delivery === "ordered" && timeout !== undefined),
    get timeLimit() {
      return chunkSize ? Number.POSITIVE_INFINITY : 2 * chunkTimeOf(job, backend);
    },
    byteLimit: chunkSize ? FIXED_CHUNK_BYTES : CHUNK_BYTES,
    largest,
  };
}

/** A job under way. It starts when it is made, in the scope that it is made in, and must be closed. */
export class RunningJob {
  readonly #job: Job;
  readonly #stop = new AbortController();
  readonly #kill = new AbortController();
  readonly #reader: Reader;
  readonly #outbox: Outbox;
  readonly #stopWatching: () => void;
  readonly #started: Promise<void>;
  #backend: Backend | undefined;
  #dispatcher: Dispatcher | undefined;
  #timer: NodeJS.Timeout | undefined;
  #wake = (): void => {};

  constructor(job: Job) {
    const { signal } = job.bar.options;
    this.#job = job;
    this.#reader = new Reader(job.source, job.size, job.isolate ? 1 : job.chunkSize);
    this.#outbox = new Outbox(job.delivery);
    const cancel = (): void => this.#end(signal?.reason, 0);
    this.#stopWatching = onAbort(signal, cancel);
    if (signal?.aborted) cancel();
    const idle = signal?.aborted || job.size === 0;
    this.#started = idle ? Promise.resolve() : this.#start().catch((error) => this.#end(error, GRACE));
  }

  async #start(): Promise<void> {
    const job = this.#job;
    const { task, printer } = job;
    const signals = { stop: this.#stop.signal, kill: this.#kill.signal };
    const { stop } = signals;
    // It is copied before the call returns, so that a later change cannot reach the workers.
    const shared =
      job.shared === undefined ? undefined : freeze(job.shared, "shared", 0, Number.POSITIVE_INFINITY);
    const chosen = backendFor(job, stop);
    // On this machine, the first items are read before the call returns.
    const backend = isThenable(chosen) ? await chosen : chosen;
    this.#backend = backend;
    // The loop that takes results one by one is the host's own, and may block.
    job.bar.itemsRunHere = !backend || job.delivery !== "all";
    const terms = termsOf(job, backend, shared as Uint8Array | undefined);
    const here = { task, printer, stop, shared: backend ? undefined : thaw(shared) };
    const run: Runner = backend
      ? (chunk, share, onRest) =>
          follow((listen) => backend.run(chunk, listen, signals), { share, printer, stop, onRest })
      : (chunk, share) => runHere(chunk, share, here);
    const inScope = currentScope();
    const dispatcher = new Dispatcher(job, {
      terms,
      run,
      inScope,
      stop,
      reader: this.#reader,
      outbox: this.#outbox,
      capacity: () => backend?.capacity ?? 1,
      onChange: () => this.#wake(),
      onFailure: (error) => this.#end(error, GRACE),
    });
    this.#dispatcher = dispatcher;
    if (job.plan.kind === "queue")
      this.#timer = setInterval(() => dispatcher.pump(), CAPACITY_PERIOD).unref();
    dispatcher.pump();
  }

  /** Starts no more items, and ends those that still run after `grace`. */
  #end(reason: unknown, grace: number): void {
    const { aborted } = this.#stop.signal;
    this.#stop.abort(reason);
    if (grace === 0) this.#kill.abort();
    else if (!aborted) setTimeout(() => this.#kill.abort(), grace).unref();
    if (!aborted && !this.#reader.exhausted) abandon(this.#job.source);
    this.#wake();
  }

  get #finished(): boolean {
    return this.#job.size === 0 || this.#dispatcher?.finished === true;
  }

  /** The next outcomes, or `undefined` after the last. Those that were ready before a failure come before it. */
  async next(): Promise<Batch | undefined> {
    for (;;) {
      this.#job.bar.options.signal?.throwIfAborted();
      const batch = this.#outbox.take();
      if (batch) queueMicrotask(() => this.#dispatcher?.pump());
      if (batch) return batch;
      this.#dispatcher?.failIfReached();
      this.#stop.signal.throwIfAborted();
      if (this.#finished) {
        this.#dispatcher?.meter.finish();
        return undefined;
      }
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }

  /** Cancels what is left, and lets go of the backend. */
  async close(): Promise<void> {
    if (!this.#finished) this.#end(new Error("The job was left."), SHORT_GRACE);
    this.#stopWatching();
    await this.#started;
    clearInterval(this.#timer);
    await this.#backend?.close?.();
  }
}
