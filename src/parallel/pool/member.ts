import type { ChildProcess } from "node:child_process";
import { pathToFileURL } from "node:url";
import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from "node:worker_threads";
import type { Tinypool } from "tinypool";
import { defaultPrinter } from "../../document/cli.js";
import { importModule } from "../../support/files.js";
import { once } from "../../support/once.js";
import { ownFile } from "../../support/require.js";
import { unscoped } from "../../support/scope.js";
import { writeTo } from "../../terminal/writer.js";
import type { Chunk, ChunkResult } from "../chunk.js";
import { showLoose } from "../follow.js";
import { buffersOf } from "../frozen.js";
import { RelayReceiver } from "../relay-receiver.js";
import type { Task } from "../task.js";
import { type Board, newBoard } from "./board.js";
import { threadFlags, workerFlags } from "./flags.js";
import type { Assignment, Envelope, Greeting, Order, Report } from "./protocol.js";

/** What a pool's workers are. */
export type Kind = "threads" | "processes";

const NEVER = 2 ** 31 - 1;
/** How long the messages of a process that has died may take to arrive. */
const LAST_WORDS = 200;
/** How long this process stays for what a task has left running, so that a forgotten `await` is heard of. */
const LINGER = 200;
/** How many shared values a worker keeps. A job that ends takes its own away, but one on a queue cannot. */
const MOST_SHARED = 8;

const loadTinypool = once(async (): Promise<[typeof Tinypool, string]> => {
  const file = ownFile("pool-worker.js");
  const bundled = (cause?: unknown): never => {
    throw new Error(
      "semterm/parallel cannot start workers, because bundling has left their files behind. Keep semterm out of the " +
        'bundle (--external:semterm for esbuild, "externals" for webpack, "external" for rollup), or use the plan "sequential".',
      { cause },
    );
  };
  const filename = pathToFileURL(file ?? bundled()).href;
  return [(await importModule<typeof import("tinypool")>("tinypool").catch(bundled)).Tinypool, filename];
});

/** Threads end with the process, and a child in the middle of an item would not. */
const children = once(() => {
  const all = new Set<Member>();
  process.once("exit", () => {
    for (const member of all) member.end();
  });
  return all;
});

/** Shows what a worker prints between chunks. */
function showLate(report: Report): void {
  unscoped(() => {
    if (report.type === "write" || report.type === "stray") showLoose(report, defaultPrinter());
    else if (report.type === "show") new RelayReceiver(defaultPrinter()).receive(report);
  });
}

/**
 * Passes on what reaches a worker's own streams, such as Node's last words. They come piped, and a pipe would make a
 * closed stdout end this process with an error.
 */
function forwardStreams(worker: Worker | ChildProcess): void {
  for (const name of ["stdout", "stderr"] as const) {
    worker[name]
      ?.unpipe()
      .on("data", (data) => writeTo(process[name], data))
      .resume();
  }
}

/**
 * One worker of a pool, as its parent sees it. Each has a Tinypool of its own, since a shared one cannot say which
 * worker gets a chunk, and lets the end of one worker fail or strand the chunks of others.
 */
export class Member {
  readonly board: Board;
  /** Settles when it can take a chunk. */
  readonly ready: Promise<void>;
  /** Resolves with the cause when it is gone, and all that it said has been heard. */
  readonly gone: Promise<unknown>;
  /** Whether it can be given more chunks. */
  usable = true;
  /** Told of what it says, and of its death, while it has a chunk. */
  supervisor:
    | { hear(report: Exclude<Report, { type: "lingering" }>): void; died(cause: unknown): void }
    | undefined;
  #pool: Tinypool | undefined;
  #port: MessagePort | undefined;
  #child: ChildProcess | undefined;
  #lingering: NodeJS.Timeout | undefined;
  #serial = 0;
  #ended = false;
  readonly #shared = new Set<string>();
  #onGone: (cause: unknown) => void = () => {};

  constructor(kind: Kind) {
    this.board = newBoard(kind);
    this.gone = new Promise((resolve) => {
      this.#onGone = resolve;
    }).then((cause) => {
      this.#drain();
      this.supervisor?.died(cause);
      this.end();
      this.#port?.close();
      this.board.close();
      children().delete(this);
      return cause;
    });
    this.ready = unscoped(() =>
      Promise.race([this.#start(kind), this.gone.then((cause) => Promise.reject(cause))]),
    );
    this.ready.catch(() => this.end());
  }

  async #start(kind: Kind): Promise<void> {
    if (kind === "processes") children().add(this);
    const [Tinypool, filename] = await loadTinypool();
    if (!this.usable) return;
    const execArgv = kind === "threads" ? threadFlags() : workerFlags();
    const pool = new Tinypool({
      filename,
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: NEVER,
      // Waiting by atomics would freeze a worker's event loop between chunks, with its output and timers.
      useAtomics: false,
      env: { ...process.env } as Record<string, string>,
      ...(execArgv && { execArgv }),
      ...(kind === "processes" && { runtime: "child_process", serialization: "advanced" }),
    }).on("error", () => {});
    const line = kind === "threads" ? new MessageChannel() : undefined;
    const greeting: Greeting = { port: line?.port2, board: this.board.address };
    const greeted = pool.run(greeting, { name: "greet", transferList: (line ? [line.port2] : []) as never });
    const worker = pool.threads[0] as unknown as { thread: Worker; process: ChildProcess } | undefined;
    if (worker) {
      this.#pool = pool;
      forwardStreams(line ? worker.thread : worker.process);
      if (line) this.#watchThread(worker.thread, line.port1);
      else this.#watchProcess(worker.process);
    }
    // Of a worker that has failed, tinypool says only that it was ended.
    await greeted.catch(async (error) => Promise.reject(worker && !this.usable ? await this.gone : error));
    this.board.unlink();
  }

  #watchThread(thread: Worker, port: MessagePort): void {
    this.#port = port.on("message", (report: Report) => this.#hear(report));
    port.unref();
    // tinypool takes any message but its own for a fault. Tasks post some, and so does Node under --watch.
    const listeners = thread.listeners("message");
    thread.removeAllListeners("message").on("message", (message?: { ready?: unknown }) => {
      if (message?.ready === true) for (const listener of listeners.splice(0)) listener(message);
    });
    let failure: unknown;
    thread.prependListener("error", (error) => {
      this.usable = false;
      failure ??= error;
    });
    thread.on("exit", (status) => this.#leave(failure ?? new Error(`it exited with status ${status}`)));
    thread.unref();
  }

  #watchProcess(child: ChildProcess): void {
    this.#child = child.on("message", (message: Envelope<Report> | null) => {
      if (message?.semtermPool) this.#hear(message.semtermPool);
    });
    child.prependListener("error", (error) => {
      this.usable = false;
      if (child.pid === undefined) this.#leave(error);
    });
    child.on("exit", (status, signal) => {
      const cause = new Error(signal ? `it was killed by ${signal}` : `it exited with status ${status}`);
      const timer = setTimeout(() => this.#leave(cause), child.connected ? LAST_WORDS : 0);
      child.once("disconnect", () => setImmediate(() => this.#leave(cause, timer)));
    });
  }

  #leave(cause: unknown, timer?: NodeJS.Timeout): void {
    clearTimeout(timer);
    this.usable = false;
    this.#onGone(cause);
  }

  #hear(report: Report): void {
    if (report.type === "lingering") {
      clearTimeout(this.#lingering);
      if (this.usable) this.#lingering = setTimeout(() => {}, LINGER);
    } else if (this.supervisor) this.supervisor.hear(report);
    else if (report.type === "unanswered") this.#leave(new Error("too many files are open"));
    else showLate(report);
  }

  /** A thread's reports and its result come by two ports, so the reports may still be under way. */
  #drain(): void {
    const port = this.#port;
    if (!port) return;
    for (let left = receiveMessageOnPort(port); left; left = receiveMessageOnPort(port))
      this.#hear(left.message);
  }

  #tell(order: Order): void {
    this.#port?.postMessage(order);
    if (this.#child?.connected) this.#child.send({ semtermPool: order } satisfies Envelope<Order>, () => {});
  }

  #share(shared: Chunk["shared"]): Assignment["shared"] {
    if (!shared) return undefined;
    const known = this.#shared.delete(shared.id);
    const [replaces] = this.#shared.size >= MOST_SHARED ? this.#shared : [];
    if (replaces) this.#shared.delete(replaces);
    this.#shared.add(shared.id);
    return known ? { id: shared.id } : { ...shared, replaces };
  }

  /** Runs a chunk, and gives its last result to `finish`. If the worker dies, its supervisor is told instead. */
  run(task: Task, { shared, ...chunk }: Chunk, finish: (result: ChunkResult) => void): void {
    const assignment: Assignment = { serial: ++this.#serial, task, chunk, shared: this.#share(shared) };
    // Beside what an earlier chunk has left running, the items may be needed for another worker.
    const transferList = (chunk.movable && !this.#lingering ? buffersOf(chunk.items) : []) as never;
    (this.#pool as Tinypool).run(assignment, { transferList }).then(
      (result: ChunkResult) => {
        this.#drain();
        finish(result);
      },
      (error: unknown) => {
        // tinypool ends a worker that has failed, and its exit says more than this error does.
        if (this.usable && (this.#pool as Tinypool).threads.length > 0) this.supervisor?.died(error);
      },
    );
  }

  /** Asks it to start no more items of its chunk. */
  stop(): void {
    this.#tell({ stop: this.#serial });
  }

  forget(id: string): void {
    if (this.#shared.delete(id)) this.#tell({ forget: id });
  }

  /** Ends it, whatever it is doing. */
  end(): void {
    if (this.#ended) return;
    this.#ended = true;
    this.usable = false;
    this.#drain();
    clearTimeout(this.#lingering);
    if (!this.#pool) this.#leave(new Error("it was ended"));
    // A task may have a listener for a milder signal, which would never run while it is blocked.
    this.#child?.ref();
    this.#child?.kill("SIGKILL");
    this.#pool?.destroy().catch(() => {});
    this.board.unlink();
  }
}
