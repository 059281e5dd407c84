import { onAbort } from "../../support/abort.js";
import { timeoutError } from "../../support/attempts.js";
import { messageOf } from "../../support/settle.js";
import {
  type Chunk,
  type ChunkEvent,
  type ChunkResult,
  emptyResult,
  failureOf,
  type Signals,
} from "../chunk.js";
import { unpackThrown } from "../errors.js";
import type { Task } from "../task.js";
import { ENDED } from "./board.js";
import type { Member } from "./member.js";
import type { Report } from "./protocol.js";

/** How often a running chunk is looked at. */
const LOOK_PERIOD = 25;
/** A short timeout is kept to within about two such parts of it. */
const LOOKS_PER_TIMEOUT = 10;
/** How long what an ended item has left running may keep a worker from its chunk. */
const PATIENCE = 2000;

/** A chunk to run, and who hears of it. */
export interface Work extends Signals {
  readonly task: Task;
  readonly chunk: Chunk;
  listen(event: ChunkEvent): void;
}

/** Watches one chunk on one worker, and makes a result of it however it ends. */
export class Supervisor {
  /** `undefined` if the worker died before it had anything to do with the chunk. */
  readonly result: Promise<ChunkResult | undefined>;
  readonly #member: Member;
  readonly #work: Work;
  readonly #gathered = emptyResult();
  #settle: (result: ChunkResult | undefined) => void = () => {};
  readonly #timers: NodeJS.Timeout[] = [];
  #begunAt: number | undefined;
  #gaveBack = false;
  #amount = 0;
  /** The item that the worker was last seen at, and since when. */
  #seen = { position: 0, since: 0 };
  /** The same for a spell of late code. */
  #leftover = { spell: 0, since: 0 };

  constructor(member: Member, work: Work) {
    this.#member = member;
    this.#work = work;
    const watching = [onAbort(work.stop, () => member.stop()), onAbort(work.kill, () => this.#cutShort())];
    this.result = new Promise((resolve) => {
      this.#settle = (result) => {
        if (member.supervisor !== this) return;
        member.supervisor = undefined;
        for (const timer of this.#timers) clearTimeout(timer);
        for (const stopWatching of watching) stopWatching();
        resolve(result);
      };
    });
    member.supervisor = this;
    const { timeout = Number.POSITIVE_INFINITY } = work.chunk;
    this.#timers.push(setInterval(() => this.#look(), Math.min(LOOK_PERIOD, timeout / LOOKS_PER_TIMEOUT)));
    member.run(work.task, work.chunk, (last) => {
      if (member.supervisor !== this) return;
      this.#gather(last);
      this.#settle(this.#gathered);
    });
  }

  hear(report: Exclude<Report, { type: "lingering" }>): void {
    if (report.type === "part") this.#gather(report.result);
    else if (report.type === "unanswered") {
      if (report.result) this.#gather(report.result);
      this.#cutShort();
    } else if (report.type === "crash") {
      const offset = report.index === undefined ? this.#position : report.index - this.#work.chunk.start;
      this.#dieAt(offset, unpackThrown(report.thrown), report.rejection ? "unhandled rejection: " : "");
    } else {
      if (report.type === "begin") this.#begin();
      this.#work.listen(report);
    }
  }

  died(cause: unknown): void {
    if (this.#member.board.leftover) this.#moveOut(`ended its worker: ${messageOf(cause)}`);
    else if (this.#begunAt !== undefined) this.#dieAt(this.#position, cause);
    else {
      this.#member.end();
      this.#settle(undefined);
    }
  }

  #gather({ values, failures, amount, took }: ChunkResult): void {
    const all = this.#gathered;
    for (const value of values) all.values.push(value);
    for (const failure of failures) all.failures.push(failure);
    Object.assign(all, { amount, took });
  }

  #begin(): void {
    this.#begunAt = this.#seen.since = performance.now();
    const { count, timeLimit } = this.#work.chunk;
    // A timer can be a millisecond early.
    if (count > 1 && Number.isFinite(timeLimit))
      this.#timers.push(setTimeout(() => this.#look(), timeLimit + 2));
  }

  /** The offset of the running item, if it is known. */
  get #position(): number | undefined {
    const { count, keepsGoing } = this.#work.chunk;
    const onBoard = this.#begunAt === undefined ? 0 : this.#member.board.position;
    return onBoard ?? (keepsGoing || count === 1 ? this.#gathered.values.length : undefined);
  }

  #look(): void {
    const { timeout = Number.POSITIVE_INFINITY } = this.#work.chunk;
    // The clock comes first. A worker notes its position and then reads its own, so one that moves on after this
    // will find its time up, and start nothing.
    const now = performance.now();
    const spell = this.#member.board.leftover;
    if (spell !== this.#leftover.spell) this.#leftover = { spell, since: now };
    if (spell && now - this.#leftover.since > Math.min(PATIENCE, timeout / 2))
      this.#moveOut("blocked its worker");
    else if (this.#begunAt !== undefined) this.#lookAtItem(now, now - this.#begunAt, timeout);
  }

  #lookAtItem(now: number, took: number, timeout: number): void {
    const { chunk, listen } = this.#work;
    const { board } = this.#member;
    // Reading the position brings the amount up to date.
    const position = this.#position;
    const amount = board.showsProgress(chunk) ? (board.amount[0] as number) : 0;
    if (amount !== this.#amount) listen({ type: "progress", amount });
    this.#amount = amount;
    if (position === ENDED) return;
    if (!this.#gaveBack && board.address && took > chunk.timeLimit) {
      this.#gaveBack = true;
      if ((position as number) + 1 < chunk.count) listen({ type: "rest", kept: (position as number) + 1 });
    }
    if (position !== undefined && position !== this.#seen.position) this.#seen = { position, since: now };
    // Where the item cannot be told, the chunk has timed out once its last one must have.
    const limit = timeout * (position === undefined ? chunk.count : 1);
    if (now - this.#seen.since >= limit)
      this.#cutShort(position ?? 0, timeoutError(timeout, chunk.timeoutMessage));
  }

  /** Ends a worker that no item of this chunk is to blame for. Those without a result go back to their job. */
  #moveOut(harm: string): void {
    const text = `What it left running has ${harm}. The items that were there start again on another.`;
    this.#work.listen({ type: "stray", text });
    this.#cutShort();
  }

  #dieAt(position: number | undefined, cause: unknown, kind: string = ""): void {
    const { start, count } = this.#work.chunk;
    const offset = count === 1 ? 0 : position === ENDED ? undefined : position;
    const items = offset === undefined ? `items ${start} to ${start + count - 1}` : `item ${start + offset}`;
    this.#cutShort(
      offset ?? 0,
      new Error(`A worker died while it ran ${items}: ${kind}${messageOf(cause)}`, { cause }),
    );
  }

  /** Ends the worker. The results that it has sent ahead stand, and with an `error`, the item at `offset` fails. */
  #cutShort(offset?: number, error?: Error): void {
    const { chunk } = this.#work;
    const all = this.#gathered;
    this.#member.end();
    // Where results are sent ahead, an item that is not the next has either finished, or will be run again.
    const isNext = offset === all.values.length;
    if (offset !== undefined && (isNext || !chunk.keepsGoing)) {
      all.failures.push(failureOf(chunk.start + offset, error));
      if (isNext) all.values.push(undefined);
    }
    all.took = performance.now() - (this.#begunAt ?? 0);
    this.#settle(all);
  }
}
