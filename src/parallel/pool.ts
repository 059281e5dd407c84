import { onAbort, untilAborted } from "../support/abort.js";
import { unscoped } from "../support/scope.js";
import { messageOf } from "../support/settle.js";
import { type Backend, type ChunkResult, emptyResult, failedResult } from "./chunk.js";
import { type Kind, Member } from "./pool/member.js";
import { Supervisor, type Work } from "./pool/supervise.js";
import { endOfTurn } from "./run-chunk.js";
import type { Task } from "./task.js";

const IDLE_LIFETIME = 60_000;

/** A chunk that waits for a worker. They are linked, since thousands may wait and the first is always taken. */
interface Waiter {
  /** Returns whether it still wanted its turn. */
  take(): boolean;
  next?: Waiter;
}

/** Workers for any number of jobs. A chunk has its worker to itself, and chunks get theirs in the order that they came. */
class Pool {
  readonly members = new Set<Member>();
  /** When a job last came, or had to wait for a worker. */
  wantedAt = 0;
  readonly #kind: Kind;
  #free: number;
  #busy = 0;
  #first: Waiter | undefined;
  #last: Waiter | undefined;
  /** The workers that were started with the surroundings of now. */
  #current = new WeakSet<Member>();
  #surroundings: string | undefined;
  readonly #idle = new Map<Member, NodeJS.Timeout>();
  #closed = false;

  constructor(kind: Kind, workers: number) {
    this.#kind = kind;
    this.#free = workers;
  }

  /** Has workers replaced if the working directory or a variable has changed since they were started. */
  refresh(): void {
    const now = JSON.stringify([process.cwd(), process.env]);
    if (now === this.#surroundings) return;
    this.#surroundings = now;
    this.#current = new WeakSet();
    this.#endIdle();
  }

  async run(work: Work): Promise<ChunkResult> {
    if (!(await this.#turn(work.stop))) return emptyResult();
    this.#busy++;
    try {
      return await this.#runNow(work);
    } finally {
      this.#busy--;
      this.#passTurn();
    }
  }

  #turn(stop: AbortSignal): boolean | Promise<boolean> {
    if (stop.aborted) return false;
    if (this.#free > 0) {
      this.#free--;
      return true;
    }
    this.wantedAt = performance.now();
    return new Promise((resolve) => {
      const stopWatching = onAbort(stop, () => resolve(false));
      const waiter = {
        take(): boolean {
          stopWatching();
          resolve(!stop.aborted);
          return !stop.aborted;
        },
      };
      if (this.#first) (this.#last as Waiter).next = waiter;
      else this.#first = waiter;
      this.#last = waiter;
    });
  }

  #passTurn(): void {
    for (let waiter = this.#first; waiter; waiter = this.#first) {
      this.#first = waiter.next;
      if (waiter.take()) return;
    }
    this.#last = undefined;
    this.#free++;
    if (this.#closed) this.#endWhenQuiet();
  }

  async #runNow(work: Work): Promise<ChunkResult> {
    const { chunk, stop, kill } = work;
    const [reused] = chunk.isolate ? [] : this.#idle.keys();
    const member = reused ?? this.#start();
    this.#wake(member);
    try {
      if (!reused) await untilAborted(member.ready, kill);
    } catch (cause) {
      member.end();
      if (kill.aborted) return emptyResult();
      throw new Error(`A worker could not start: ${messageOf(cause)}`, { cause });
    }
    const skipped = stop.aborted || kill.aborted;
    const result = skipped
      ? emptyResult()
      : member.usable
        ? await new Supervisor(member, work).result
        : undefined;
    if (chunk.isolate || !member.usable || !this.#current.has(member)) member.end();
    else this.#idle.set(member, unscoped(() => setTimeout(() => this.#end(member), IDLE_LIFETIME)).unref());
    if (result) return result;
    // A worker that had served before may have died of that. Only a fresh one says something about this task.
    if (reused && chunk.items.every((item) => !ArrayBuffer.isView(item) || item.byteLength > 0))
      return this.#runNow(work);
    const cause = await member.gone;
    return failedResult(
      chunk,
      new Error(`A worker died before it could run item ${chunk.start}: ${messageOf(cause)}`, { cause }),
    );
  }

  #start(): Member {
    const member = new Member(this.#kind);
    this.members.add(member);
    this.#current.add(member);
    member.gone.then(() => {
      this.members.delete(member);
      this.#wake(member);
    });
    return member;
  }

  #wake(member: Member): void {
    clearTimeout(this.#idle.get(member));
    this.#idle.delete(member);
  }

  #end(member: Member): void {
    this.#wake(member);
    member.end();
  }

  #endIdle(): void {
    for (const member of this.#idle.keys()) this.#end(member);
  }

  /** A job sends its next chunk within the turn in which the last has ended. */
  #endWhenQuiet(): Promise<void> {
    return endOfTurn().then(() => void (this.#busy === 0 && this.#endIdle()));
  }

  /** From now on, ends its workers whenever no chunk runs. Resolves when they are gone. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#endWhenQuiet();
    for (const member of this.members) await member.gone;
  }
}

const pools = new Map<string, Pool>();
const closing = new Set<Promise<void>>();

/** Runs chunks on a pool of threads or processes. Pools are kept for later jobs, and never keep the process alive. */
export function poolBackend(kind: Kind, workers: number, task: Task): Backend {
  const key = `${kind}:${workers}`;
  const pool = pools.get(key) ?? new Pool(kind, workers);
  pools.set(key, pool);
  pool.refresh();
  pool.wantedAt = performance.now();
  let sharedId: string | undefined;
  return {
    capacity: workers,
    get timeAlone() {
      return performance.now() - pool.wantedAt;
    },
    run(chunk, listen, signals) {
      sharedId = chunk.shared?.id;
      return pool.run({ task, chunk, listen, ...signals });
    },
    close() {
      if (sharedId) for (const member of pool.members) member.forget(sharedId);
    },
  };
}

/**
 * Ends the threads and processes that are kept for later calls, and resolves when they are gone. Calls that are
 * running keep theirs until they have nothing left to run. A later call starts new ones.
 */
export async function closeWorkers(): Promise<void> {
  for (const pool of pools.values()) {
    const closed = pool.close().finally(() => closing.delete(closed));
    closing.add(closed);
  }
  pools.clear();
  await Promise.all(closing);
}
