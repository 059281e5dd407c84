import { setImmediate } from "node:timers";
import { type ProgressTarget, reporterFor } from "../progress/wrappers/reporter.js";
import { isThenable } from "../support/settle.js";
import { steadyNow } from "../support/time.js";
import { type Chunk, type ChunkResult, emptyResult, failureOf } from "./chunk.js";
import { freeze, thaw, weigh } from "./frozen.js";
import { randomFor } from "./random.js";
import type { Tally } from "./tally.js";
import type { TaskContext, TaskFunction } from "./task.js";

/** What runs a chunk: this thread for a sequential job, or a worker. */
export interface Host {
  readonly tally: Tally;
  readonly shared: unknown;
  stopped(): boolean;
  /** Gives the task's function. The chunk's time runs from just before `begin`. */
  load(): Promise<TaskFunction>;
  begin?(): void;
  /** Told of the item that comes next, before it is decided whether there is time for it. */
  reach?(offset: number): void;
  call(work: TaskFunction, item: unknown, context: TaskContext): unknown;
  /** Under `keepsGoing`, told after each item. It may take what it likes out of the result. */
  deliver?(result: ChunkResult): Promise<void>;
}

/** How long items run before the event loop gets a turn, which is when a worker hears that it should stop. */
const TURN = 25;
let turnAt = 0;

/** Waits for the end of this turn of the event loop, when unhandled rejections have been reported. */
export function endOfTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** What a task may do to a bar that counts items. */
function withoutAmounts(target: ProgressTarget): ProgressTarget {
  return {
    tick() {},
    update: ({ status } = {}) => target.update({ status }),
    output: (text) => target.output(text),
  };
}

/** Runs the items of a chunk, under every plan. */
export async function runChunk(chunk: Omit<Chunk, "shared">, host: Host): Promise<ChunkResult> {
  const { start, items, seed, countsItems, keepsGoing } = chunk;
  const { tally, shared } = host;
  const result = emptyResult();
  let work: TaskFunction;
  try {
    work = await host.load();
  } catch (error) {
    return { ...result, failures: [failureOf(start, error)] };
  }
  const target = countsItems ? withoutAmounts(tally) : tally;
  const startedAt = steadyNow();
  let bytes = 0;
  host.begin?.();
  for (let offset = 0; offset < items.length && bytes < chunk.byteLimit && !host.stopped(); offset++) {
    host.reach?.(offset);
    const now = steadyNow();
    if (offset > 0 && now - startedAt >= chunk.timeLimit) break;
    if (now - turnAt >= TURN) {
      // Twice, for a whole turn with its timers.
      await endOfTurn().then(endOfTurn);
      turnAt = steadyNow();
      if (host.stopped()) break;
    }
    const index = start + offset;
    try {
      // A reporter for each item, since `step` is that item's own count.
      const progress = reporterFor(target);
      const random = seed === undefined ? Math.random : randomFor(seed, index);
      const value = host.call(work, thaw(items[offset]), { index, progress, random, shared });
      const frozen = freeze(isThenable(value) ? await value : value, "result", index, chunk.largest);
      result.values.push(frozen);
      bytes += weigh(frozen);
      if (countsItems) tally.tick();
      result.amount = tally.amount;
    } catch (error) {
      result.values.push(undefined);
      result.failures.push(failureOf(index, error));
      tally.moveTo(result.amount);
      if (!keepsGoing) break;
    }
    if (keepsGoing && host.deliver) await host.deliver(result);
  }
  result.took = steadyNow() - startedAt;
  return result;
}
