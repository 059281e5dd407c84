// What passes between a job and its backend. All of it is plain data, with no code and no path.
import type { PortableSettings } from "../document/cli.js";
import { toBytes } from "./clone.js";
import { packThrown } from "./errors.js";
import type { Packed } from "./portable.js";
import type { RelayEvent } from "./relay-sender.js";

/** What all the chunks of a job have in common. */
export interface Terms {
  readonly seed: string | undefined;
  /** Whether the bar counts items, and not what tasks report. */
  readonly countsItems: boolean;
  /** What the parent's stream can do, for what must be laid out in the worker. */
  readonly abilities: PortableSettings;
  readonly shared?: { readonly id: string; readonly bytes: Uint8Array } | undefined;
  /** The limit for one item, and what its error says. */
  readonly timeout: number | undefined;
  readonly timeoutMessage: string | undefined;
  readonly isolate: boolean;
  /** Whether the job outlives an item's failure, so that the chunk's other results are still wanted. */
  readonly keepsGoing: boolean;
  /** After this long no further item starts, and the rest is given back. */
  readonly timeLimit: number;
  /** The same, once the results have this many bytes. */
  readonly byteLimit: number;
  /** The most bytes that one result may have. */
  readonly largest: number;
}

/** Items that one worker runs in a row. */
export interface Chunk extends Terms {
  /** Unique within its job. `start` is not, as an item can be sent again. */
  readonly id: number;
  /** The index of its first item. */
  readonly start: number;
  readonly count: number;
  /** The items, frozen. */
  readonly items: readonly unknown[];
  /** About how many bytes they have. */
  readonly size: number;
  /** Whether the job will never need the items again, so that their memory can be handed over. */
  readonly movable: boolean;
}

/** What a task wrote to one of its standard streams. */
export interface Write {
  readonly type: "write";
  readonly stream: "stdout" | "stderr";
  readonly data: string | Uint8Array;
}

/** An error that a task left behind, and that came too late to fail its item. */
export interface Stray {
  readonly type: "stray";
  readonly text: string;
}

/** What is heard of a chunk while it runs. */
export type ChunkEvent =
  /** It starts, or starts over. `loaded` says that its worker has only now imported the task's module. */
  | { readonly type: "begin"; readonly loaded: boolean }
  /** `amount` is its progress in all, so that a second run counts nothing twice. */
  | { readonly type: "progress"; readonly amount: number; readonly status?: Packed }
  | { readonly type: "sticky"; readonly text: Packed }
  /** It has overrun, and will start no item beyond its first `kept`. */
  | { readonly type: "rest"; readonly kept: number }
  | Write
  | Stray
  | RelayEvent;

/** What was thrown at one item, as the bytes of a `Thrown`. */
export interface Failure {
  readonly index: number;
  readonly bytes: Uint8Array;
}

/** How far a chunk came. The job sends the items that it does not cover again. */
export interface ChunkResult {
  /** The frozen results of its first items, with `undefined` for those that failed. */
  readonly values: unknown[];
  /** A failure beyond `values`, such as that of loading the task, ends the job whatever its options. */
  readonly failures: Failure[];
  /** The progress of the items that succeeded. */
  amount: number;
  /** The time that the items took. */
  took: number;
}

/** The two ways of cancelling a chunk: `stop` lets the running item end, and `kill` does not. */
export interface Signals {
  readonly stop: AbortSignal;
  readonly kill: AbortSignal;
}

/** One job's way to its workers. */
export interface Backend {
  /** How many chunks are worth having under way. It may change. */
  readonly capacity: number;
  /** The time that a chunk should take, to hide the cost of sending it. It may change. */
  readonly chunkTime?: number;
  /** For how long no other job has asked for its workers, if that is known. */
  readonly timeAlone?: number;
  /** The most bytes that it can carry of one item, one result, or the shared value. */
  readonly largest?: number;
  /**
   * Runs a chunk. Every event comes before the result, and a cancelled chunk gives what it has finished. It rejects
   * only for what must end the whole job.
   */
  run(chunk: Chunk, listen: (event: ChunkEvent) => void, signals: Signals): Promise<ChunkResult>;
  close?(): void | Promise<void>;
}

/** The result of a chunk that gives all of its items back. */
export function emptyResult(): ChunkResult {
  return { values: [], failures: [], amount: 0, took: 0 };
}

/** The failure of the item `index` with `error`. */
export function failureOf(index: number, error: unknown): Failure {
  return { index, bytes: toBytes(packThrown(error)) };
}

/** The result of a chunk whose first item has failed. */
export function failedResult({ start }: Chunk, error: unknown): ChunkResult {
  return { ...emptyResult(), values: [undefined], failures: [failureOf(start, error)] };
}
