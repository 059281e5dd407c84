// What passes between a pool and one of its workers.
import type { MessagePort } from "node:worker_threads";
import type { Chunk, ChunkEvent, ChunkResult } from "../chunk.js";
import type { Thrown } from "../errors.js";
import type { Task } from "../task.js";
import type { BoardAddress } from "./board.js";

/** What a new worker is told first. A thread reports on `port`, and a process on its IPC channel. */
export interface Greeting {
  readonly port: MessagePort | undefined;
  readonly board: BoardAddress;
}

/** A chunk for a worker to run. */
export interface Assignment {
  /** Counts the assignments of this worker. */
  readonly serial: number;
  readonly task: Task;
  readonly chunk: Omit<Chunk, "shared">;
  /** The bytes come only if the worker does not have them. It then drops those of `replaces`. */
  readonly shared:
    | { readonly id: string; readonly bytes?: Uint8Array; readonly replaces?: string | undefined }
    | undefined;
}

/** What a worker is told at other times: to stop an assignment, or to drop a shared value. */
export type Order = { readonly stop: number } | { readonly forget: string };

/** What a worker says, besides giving the result of an assignment. */
export type Report =
  | ChunkEvent
  /** Results that are sent ahead, and left out of the last one. */
  | { readonly type: "part"; readonly result: ChunkResult }
  /** Its chunk is over, but something that a task has started is not. */
  | { readonly type: "lingering" }
  /** tinypool has failed to send this result, or the answer to the greeting, and will give the worker no more. */
  | { readonly type: "unanswered"; readonly result: ChunkResult | undefined }
  /** The item `index` has left an error that nothing caught. The worker waits to be ended. */
  | {
      readonly type: "crash";
      readonly index: number | undefined;
      readonly thrown: Thrown;
      readonly rejection: boolean;
    };

/** A task may use a process's channel for ends of its own, so ours go in this. */
export interface Envelope<Content> {
  readonly semtermPool?: Content;
}

/** How often a worker's ticks are passed on. */
export const REPORT_PERIOD = 50;
