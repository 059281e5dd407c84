import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import type { Tinypool } from "tinypool";
import { onAbort } from "../support/abort.js";
import { unscoped } from "../support/scope.js";
import { messageOf } from "../support/settle.js";
import {
  type Backend,
  type Chunk,
  type ChunkEvent,
  type ChunkResult,
  REPORT_PERIOD,
  type Signals,
} from "./chunk.js";
import type { Assignment } from "./pool-worker.js";
import type { Task } from "./task.js";

type Kind = "threads" | "processes";

const IDLE_LIFETIME = 60_000;
/** How long a thread's own error may take to arrive after its port has closed. */
const LAST_WORDS = 100;

const pools = new Map<string, Promise<Tinypool>>();
/** The working directory and the variables that each pool's workers were started with. */
const surroundings = new WeakMap<Tinypool, string>();

/** The chunks of each pool that wait for a worker. They share a listener, as removing one of many is slow. */
const waiting = new WeakMap<Tinypool, Set<(error: unknown) => void>>();

/** The flags that workers inherit: loaders and the like, but not those that give the main script. */
function workerFlags(): string[] {
  const takesScript = (flag: string | undefined): boolean =>
    /^(-[ep]+|--eval|--print|--input-type)$/.test(flag ?? "");
  return process.execArgv.filter(
    (flag, index, all) =>
      !takesScript(flag.split("=")[0]) && !takesScript(all[index - 1]) && !/^--(inspect|test)/.test(flag),
  );
}

async function createPool(kind: Kind, workers: number): Promise<Tinypool> {
  const { Tinypool } = await import("tinypool");
  const flags = workerFlags();
  const pool = new Tinypool({
    filename: new URL("./pool-worker.js", import.meta.url).href,
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: IDLE_LIFETIME,
    // Waiting by atomics would freeze a worker's event loop between chunks, with its output and timers.
    useAtomics: false,
    // A thread refuses flags that are for a whole process, unless it is left to inherit them.
    ...((kind === "processes" || flags.length !== process.execArgv.length) && { execArgv: flags }),
    ...(kind === "processes" && {
      runtime: "child_process",
      serialization: "advanced",
      env: process.env as Record<string, string>,
    }),
  });
  // Threads end with the process, and a child in the middle of an item would not.
  if (kind === "processes") process.once("exit", () => pool.threads.map((worker) => worker.terminate()));
  const stranded = new Set<(error: unknown) => void>();
  waiting.set(pool, stranded);
  // An error that belongs to no chunk and leaves no worker is that of one that could not start, so waiting is
  // in vain. A worker that fails while idle is replaced when one is next needed.
  return pool.on("error", (error: unknown) => {
    if (pool.threads.length === 0) for (const die of [...stranded]) die(error);
  });
}

function poolFor(kind: Kind, workers: number): Promise<Tinypool> {
  const key = `${kind}:${workers}`;
  const pool = pools.get(key) ?? unscoped(() => createPool(kind, workers));
  pools.set(key, pool);
  return pool;
}

/** The line to the worker that runs one chunk. */
interface Line {
  readonly assignment: Pick<Assignment, "port" | "tally">;
  readonly runOptions: Parameters<Tinypool["run"]>[1];
  askToStop(): void;
  /** Hands over the events that are still under way, and ends the line. */
  hangUp(): void;
}

function threadLine(listen: (event: ChunkEvent) => void, onDeath: () => void): Line {
  const { port1: near, port2: far } = new MessageChannel();
  // The pool does not notice a thread that exits by itself, but the thread's end of the port closes.
  const onClose = (): void => void setTimeout(onDeath, LAST_WORDS);
  const tally = new Float64Array(new SharedArrayBuffer(8));
  let amount = 0;
  const readTally = (): void => {
    if (tally[0] === amount) return;
    amount = tally[0] as number;
    listen({ type: "progress", amount });
  };
  // Only a chunk that has begun gets a timer, since thousands may be waiting.
  let reader: NodeJS.Timeout | undefined;
  const onMessage = (event: ChunkEvent): void => {
    reader ??= setInterval(readTally, REPORT_PERIOD);
    listen(event);
  };
  near.on("message", onMessage).on("close", onClose);
  return {
    assignment: { port: far, tally },
    runOptions: { transferList: [far] as never },
    askToStop: () => near.postMessage("stop"),
    hangUp() {
      for (let left = receiveMessageOnPort(near); left; left = receiveMessageOnPort(near))
        listen(left.message);
      clearInterval(reader);
      near.off("message", onMessage).off("close", onClose).close();
    },
  };
}

function processLine(listen: (event: ChunkEvent) => void): Line {
  let tell: ((message: unknown) => void) | undefined;
  let open = true;
  const channel = {
    onMessage(callback: (message: unknown) => void): void {
      tell = callback;
    },
    // A task may use `process.send` for ends of its own.
    postMessage: (event: ChunkEvent | undefined): void =>
      void (open && typeof event?.type === "string" && listen(event)),
  };
  return {
    assignment: {},
    runOptions: { channel },
    askToStop: () => tell?.("stop"),
    hangUp() {
      open = false;
    },
  };
}

function describeItems({ start, count }: Chunk): string {
  return count === 1 ? `item ${start}` : `items ${start} to ${start + count - 1}`;
}

async function runOnPool(
  pool: Tinypool,
  kind: Kind,
  task: Task,
  chunk: Chunk,
  listen: (event: ChunkEvent) => void,
  { stop, kill }: Signals,
): Promise<ChunkResult> {
  stop.throwIfAborted();
  // Aborting this takes the chunk out of the pool's queue, or ends the worker that has it.
  const abort = new AbortController();
  let death: unknown;
  const die = (cause: unknown): void => {
    death ??= cause;
    abort.abort();
  };
  const hear = (event: ChunkEvent): void => {
    waiting.get(pool)?.delete(die);
    listen(event);
  };
  const line = kind === "threads" ? threadLine(hear, () => die(new Error("it exited"))) : processLine(hear);
  const watching = [
    onAbort(stop, () => (waiting.get(pool)?.has(die) ? abort.abort() : line.askToStop())),
    onAbort(kill, () => abort.abort()),
  ];
  waiting.get(pool)?.add(die);
  try {
    return await pool.run({ task, chunk, ...line.assignment } satisfies Assignment, {
      ...line.runOptions,
      signal: abort.signal,
    });
  } catch (error) {
    const cause = death ?? error;
    const message = `A worker died while it ran ${describeItems(chunk)}: ${messageOf(cause)}`;
    throw Object.assign(new Error(message, { cause }), { index: chunk.start });
  } finally {
    line.hangUp();
    for (const stopWatching of watching) stopWatching();
    waiting.get(pool)?.delete(die);
  }
}

/** Runs chunks on a pool of threads or processes. Pools are kept for later jobs, and never keep the process alive. */
export async function poolBackend(kind: Kind, workers: number, task: Task): Promise<Backend> {
  const pool = await poolFor(kind, workers);

  const now = JSON.stringify([process.cwd(), process.env]);
  const stale = (surroundings.get(pool) ?? now) !== now;
  surroundings.set(pool, now);
  if (stale) await pool.recycleWorkers();
  return {
    capacity: workers,
    run: (chunk, listen, signals) => runOnPool(pool, kind, task, chunk, listen, signals),
  };
}
