import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Backend, Chunk, ChunkEvent, ChunkResult } from "../chunk.js";
import { fromBytes, toBytes } from "../clone.js";
import type { Task } from "../task.js";
import {
  type ChunkData,
  connect,
  loadQueuePackages,
  PREFIX,
  queueName,
  type Report,
  removeIdleQueue,
  safeMessage,
  serverOf,
  streamKey,
} from "./redis.js";

const CHECK_PERIOD = 500;
/** How long a job waits for its first worker, unless the URL says otherwise with `?wait=`. */
const FIRST_WORKER_LIMIT = 5000;
/** How long a job that has begun goes on with no worker, or with no Redis. */
const OUTAGE_LIMIT = 20_000;
/** The life of a run's stream once its parent has stopped renewing it, in seconds. */
const STREAM_LIFETIME = 3600;
const CLEANUP_LIMIT = 1500;
const LEAST_CAPACITY = 4;

interface Waiting {
  readonly chunk: Chunk;
  readonly listen: (event: ChunkEvent) => void;
  readonly resolve: (result: ChunkResult) => void;
  readonly reject: (error: unknown) => void;
  /** The latest attempt that was heard of. A worker that was given up for lost may still speak. */
  attempt: number;
}

/** One job on the queue. Chunks go out as BullMQ jobs, and all that comes back is in one Redis stream. */
class QueueRun implements Backend {
  capacity = LEAST_CAPACITY;
  readonly #id = crypto.randomUUID();
  readonly #key = streamKey(this.#id);
  readonly #url: URL;
  readonly #task: Task;
  readonly #queue: Queue<ChunkData>;
  readonly #client: Redis;
  readonly #reader: Redis;
  readonly #waiting = new Map<number, Waiting>();
  /** The chunks that have reported last. Their BullMQ jobs may not have been removed yet. */
  #recent: number[] = [];
  #failure: Error | undefined;
  #closed = false;
  #lastRead = "0";
  #timer: NodeJS.Timeout | undefined;
  /** Counted in checks, not by the clock, so that a parent that was blocked blames no one. */
  #checksUnanswered = 0;
  #checksWithoutWorker = 0;
  #sawWorker = false;

  constructor(url: URL, task: Task, queue: Queue<ChunkData>, client: Redis) {
    this.#url = url;
    this.#task = task;
    this.#queue = queue.on("error", () => {});
    this.#client = client;
    this.#reader = client.duplicate().on("error", () => {});
  }

  /** Makes the stream, and starts reading it and checking on the workers. */
  start(): void {
    this.#guard(this.#createStream());
    this.#guard(this.#read());
    this.#timer = setInterval(() => {
      if (this.#checksUnanswered++ === 0) this.#guard(this.#check());
      else if (this.#checksUnanswered * CHECK_PERIOD > OUTAGE_LIMIT)
        this.#fail(`the connection was lost for ${OUTAGE_LIMIT / 1000} s`);
    }, CHECK_PERIOD);
  }

  #guard(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.#fail(safeMessage(error, this.#url)));
  }

  #fail(problem: string): void {
    this.#failure ??= new Error(`Redis at ${serverOf(this.#url)}: ${problem}`);
    for (const { reject } of this.#waiting.values()) reject(this.#failure);
  }

  #createStream(): Promise<unknown> {
    return Promise.all([
      this.#client.xadd(this.#key, "MAXLEN", 0, "*", "r", ""),
      this.#client.expire(this.#key, STREAM_LIFETIME),
    ]);
  }

  #jobId(start: number): string {
    return `${this.#id}-${start}`;
  }

  #enqueue(chunk: Chunk): Promise<unknown> {
    const data = { run: this.#id, chunk: Buffer.from(toBytes(chunk)).toString("base64") };
    return this.#queue.add("chunk", data, {
      jobId: this.#jobId(chunk.start),
      removeOnComplete: true,
      removeOnFail: true,
    });
  }

  run(chunk: Chunk, listen: (event: ChunkEvent) => void): Promise<ChunkResult> {
    return new Promise((resolve, reject) => {
      if (this.#failure) throw this.#failure;
      this.#waiting.set(chunk.start, { chunk, listen, resolve, reject, attempt: 0 });
      this.#guard(this.#enqueue(chunk));
    });
  }

  /** Reads on from the last entry seen, so a dropped connection loses nothing. */
  async #read(): Promise<void> {
    while (!this.#closed) {
      const streams = await this.#reader.xreadBuffer(
        "COUNT",
        500,
        "BLOCK",
        2000,
        "STREAMS",
        this.#key,
        this.#lastRead,
      );
      const entries = streams?.[0]?.[1] ?? [];
      for (const [id, [, bytes]] of entries) {
        this.#lastRead = id.toString();
        if (bytes?.length) this.#take(fromBytes(bytes) as Report);
      }
      if (entries.length > 0 && !this.#closed)
        this.#guard(this.#client.xtrim(this.#key, "MINID", this.#lastRead));
    }
  }

  #take(report: Report): void {
    const waiting = this.#waiting.get(report.start);
    if (!waiting || report.attempt < waiting.attempt) return;
    waiting.attempt = report.attempt;
    if ("event" in report) {
      waiting.listen(report.event);
      return;
    }
    this.#waiting.delete(report.start);
    this.#recent = [...this.#recent.slice(-this.capacity), report.start];
    if ("result" in report) waiting.resolve(report.result);
    else waiting.reject(Object.assign(new Error(report.failure), { index: report.start }));
  }

  async #check(): Promise<void> {
    const [workers, renewed] = await Promise.all([
      this.#queue.getWorkers(),
      this.#client.expire(this.#key, STREAM_LIFETIME),
    ]);
    if (this.#closed) return;
    if (renewed === 0) await this.#createStream();
    await this.#requeueLost();
    // The list covers every database of the server. Each worker has the number of its threads as its name.
    const threads = workers
      .filter(({ db = "0" }) => Number(db) === this.#client.options.db)
      .reduce((sum, { rawname = "" }) => sum + (Number(/:w:(\d+)$/.exec(rawname)?.[1]) || 1), 0);
    this.capacity = Math.max(LEAST_CAPACITY, 2 * threads);
    this.#sawWorker ||= threads > 0;
    this.#checksWithoutWorker = threads > 0 ? 0 : this.#checksWithoutWorker + 1;
    this.#checksUnanswered = 0;
    const asked = Number(this.#url.searchParams.get("wait") ?? Number.NaN);
    const limit = asked >= 0 ? asked : this.#sawWorker ? OUTAGE_LIMIT : FIRST_WORKER_LIMIT;
    if (this.#checksWithoutWorker * CHECK_PERIOD <= limit) return;
    this.#fail(
      `no worker runs the task "${this.#task.name}". Start one with: semterm worker --redis URL --tasks FILE`,
    );
  }

  /** Sends again each chunk whose job has gone with no report on its way, as after a restart of Redis. */
  async #requeueLost(): Promise<void> {
    const candidates = [...this.#waiting.values()];
    const exists = await Promise.all(candidates.map(({ chunk }) => this.#jobExists(chunk.start)));
    // A worker reports before its job goes, so a report that exists is in the stream by now.
    if (
      exists.every(Boolean) ||
      (await this.#client.xrange(this.#key, `(${this.#lastRead}`, "+", "COUNT", 1)).length > 0
    )
      return;
    for (const [index, waiting] of candidates.entries()) {
      if (exists[index] || this.#closed || !this.#waiting.has(waiting.chunk.start)) continue;
      waiting.attempt = 0;
      await this.#enqueue(waiting.chunk);
    }
  }

  async #jobExists(start: number): Promise<boolean> {
    return (await this.#client.exists(this.#queue.toKey(this.#jobId(start)))) === 1;
  }

  /** Removes all of the run from Redis. Without the stream, workers give up the chunks that they have. */
  async #clean(signal: AbortSignal): Promise<void> {
    const unfinished = [...this.#waiting.keys()];
    await this.#client.del(this.#key);
    await Promise.all(unfinished.map((start) => this.#queue.remove(this.#jobId(start))));
    for (const start of [...this.#recent, ...unfinished])
      while (await this.#jobExists(start)) await sleep(5, undefined, { signal });
    await removeIdleQueue(this.#client, this.#queue.name);
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearInterval(this.#timer);
    this.#reader.disconnect();
    const limit = new AbortController();
    const cleaning = this.#client.status === "ready" ? this.#clean(limit.signal) : undefined;
    await Promise.race([cleaning, sleep(CLEANUP_LIMIT, undefined, { signal: limit.signal })]).catch(() => {});
    limit.abort();
    this.#fail("the job has ended");
    this.#client.disconnect();
  }
}

/** Runs chunks on the workers that have joined a Redis. */
export async function queueBackend(url: URL, task: Task, signal: AbortSignal): Promise<Backend> {
  const [{ Queue }, Client] = await loadQueuePackages();
  const client = await connect(Client, url, signal);
  const queue = new Queue<ChunkData>(queueName(task.name), {
    connection: client,
    prefix: PREFIX,
    skipMetasUpdate: true,
  });
  const run = new QueueRun(url, task, queue, client);
  run.start();
  return run;
}
