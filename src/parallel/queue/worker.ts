import type { Job } from "bullmq";
import type { Redis } from "ioredis";
import { messageOf } from "../../support/settle.js";
import type { Backend, Chunk, ChunkEvent, ChunkResult } from "../chunk.js";
import { fromBytes, toBytes } from "../clone.js";
import { poolBackend } from "../pool.js";
import { exportedFunctions, type Task } from "../task.js";
import {
  type ChunkData,
  connect,
  loadQueuePackages,
  PREFIX,
  queueName,
  type Report,
  removeIdleQueue,
  safeMessage,
  streamKey,
} from "./redis.js";

/** A chunk whose worker has not renewed its lock for this long is run again elsewhere. */
const LOCK_DURATION = 4000;
const STALLED_CHECK_PERIOD = 1000;
/** A chunk that has taken this many workers down with it is not tried again. */
const MOST_ATTEMPTS = 5;
const CANCEL_CHECK_PERIOD = 250;

/** What `semterm worker` was asked to do. */
export interface WorkerSetup {
  readonly url: URL;
  /** The URLs of the modules whose exports it runs. It runs nothing else. */
  readonly modules: readonly string[];
  readonly threads: number;
  onProblem(message: string): void;
}

async function tasksIn(modules: readonly string[]): Promise<Task[]> {
  const tasks = new Map<string, Task>();
  for (const url of new Set(modules)) {
    const functions = await exportedFunctions(url);
    if (functions.size === 0) throw new Error(`${url} exports no function.`);
    for (const name of functions.keys()) {
      const other = tasks.get(name);
      if (other)
        throw new Error(`Both ${other.url} and ${url} export "${name}". A task is known by its name alone.`);
      tasks.set(name, { url, name });
    }
  }
  return [...tasks.values()];
}

/** Runs one chunk and reports on it. Returns whether its run still wanted it. */
async function work(job: Job<ChunkData>, pool: Backend, client: Redis): Promise<boolean> {
  const key = streamKey(String(job.data.run));
  const chunk = fromBytes(Buffer.from(job.data.chunk, "base64")) as Chunk;
  const cancel = new AbortController();
  const cancelUnless = (wanted: unknown): void => void (wanted || cancel.abort());
  // A report never makes the stream, so a run that has ended stays gone.
  const report = (
    body: { event: ChunkEvent } | { result: ChunkResult } | { failure: string },
  ): Promise<void> => {
    const entry: Report = { start: chunk.start, attempt: job.attemptsStarted, ...body };
    return client.xadd(key, "NOMKSTREAM", "*", "r", Buffer.from(toBytes(entry))).then(cancelUnless);
  };
  const check = (): Promise<void> => client.exists(key).then(cancelUnless);
  const timer = setInterval(() => check().catch(() => {}), CANCEL_CHECK_PERIOD);
  try {
    await check();
    if (job.attemptsStarted > MOST_ATTEMPTS)
      throw new Error(
        `${MOST_ATTEMPTS} workers in turn were lost on the chunk that starts at item ${chunk.start}.`,
      );
    const listen = (event: ChunkEvent): void => void report({ event }).catch(() => {});
    await report({ result: await pool.run(chunk, listen, { stop: cancel.signal, kill: cancel.signal }) });
  } catch (error) {
    await report({ failure: messageOf(error) });
  } finally {
    clearInterval(timer);
  }
  return !cancel.signal.aborted;
}

/** Joins a Redis and runs chunks until the process ends. Returns the names of its tasks once it is ready. */
export async function startQueueWorker({ url, modules, threads, onProblem }: WorkerSetup): Promise<string[]> {
  const tasks = await tasksIn(modules);
  const [{ Worker }, Client] = await loadQueuePackages();
  const client = (await connect(Client, url)).setMaxListeners(0);
  let lastProblem = "";
  const onError = (error: unknown): void => {
    const problem = safeMessage(error, url);
    if (problem !== lastProblem) onProblem(problem);
    lastProblem = problem;
  };
  for (const task of tasks) {
    // Tasks run on threads, so that this thread is always free to renew the locks.
    const pool = await poolBackend("threads", threads, task);
    const worker = new Worker<ChunkData, boolean>(queueName(task.name), (job) => work(job, pool, client), {
      connection: client,
      prefix: PREFIX,
      name: String(threads),
      concurrency: threads,
      lockDuration: LOCK_DURATION,
      lockRenewTime: LOCK_DURATION / 4,
      stalledInterval: STALLED_CHECK_PERIOD,
      maxStalledCount: MOST_ATTEMPTS + 1,
      runRetryDelay: STALLED_CHECK_PERIOD,
    });
    worker
      .on("error", onError)
      .on("completed", (_job, wanted) => wanted || removeIdleQueue(client, worker.name).catch(onError));
    // Its check for stalled chunks keeps making this key, which should not outlive the last worker.
    setInterval(
      () => client.status === "ready" && client.pexpire(worker.toKey("meta"), LOCK_DURATION).catch(onError),
      STALLED_CHECK_PERIOD,
    );
    await worker.waitUntilReady();
  }
  return tasks.map(({ name }) => name);
}
