// Where a worker notes how far it is, so that its pool can tell while it is blocked, or once it has died. A thread
// has shared memory for that. A process has a file, which has no name from the moment that both have opened it.
import { closeSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";

/** What a worker is given to find its board by. */
export type BoardAddress = SharedArrayBuffer | string | undefined;

/** The position of a worker that has run all that it will of its chunk. */
export const ENDED = -1;

/** The cells that follow the amount. */
const [POSITION, LEFTOVER] = [2, 3];
const BYTES = 16;

/** A worker's progress, its position in its chunk, and whose code it runs. */
export class Board {
  readonly address: BoardAddress;
  /** A file gets it with the next position. */
  readonly amount: Float64Array;
  readonly #cells: Int32Array;
  #file: number | undefined;

  constructor(address: BoardAddress, flags: "wx+" | "r+") {
    const memory = typeof address === "object" ? address : new ArrayBuffer(BYTES);
    this.#cells = new Int32Array(memory);
    this.amount = new Float64Array(memory, 0, 1);
    try {
      if (typeof address === "string") this.#file = openSync(address, flags, 0o600);
      this.address = address;
    } catch {
      // With no folder to write in, there is no board.
    }
  }

  #read(cell: number): number | undefined {
    const known =
      this.#file === undefined
        ? typeof this.address === "object"
        : readSync(this.#file, this.#cells, 0, BYTES, 0) === BYTES;
    return known ? Atomics.load(this.#cells, cell) : undefined;
  }

  #write(cell: number, value: number): void {
    Atomics.store(this.#cells, cell, value);
    if (this.#file !== undefined) writeSync(this.#file, this.#cells, 0, BYTES, 0);
  }

  /** Whether `amount` keeps up with a chunk. In a file it does so only if it changes between items alone. */
  showsProgress({ countsItems }: { readonly countsItems: boolean }): boolean {
    return typeof this.address === "object" || (this.address !== undefined && countsItems);
  }

  /** The offset of the item that the worker has reached, `ENDED`, or `undefined` where there is no telling. */
  get position(): number | undefined {
    return this.#read(POSITION);
  }

  reach(position: number): void {
    this.#write(POSITION, position);
  }

  /** While code runs that an ended item has left behind, a number that is new for each such spell. Otherwise 0. */
  get leftover(): number {
    return this.#read(LEFTOVER) ?? 0;
  }

  set leftover(spell: number) {
    this.#write(LEFTOVER, spell);
  }

  /** Removes the file's name, so that nothing is left however the processes end. */
  unlink(): void {
    if (typeof this.address === "string") rmSync(this.address, { force: true });
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
    this.unlink();
  }
}

/** Makes the board for a new worker. */
export function newBoard(kind: "threads" | "processes"): Board {
  if (kind === "threads") return new Board(new SharedArrayBuffer(BYTES), "wx+");
  const folder = process.getBuiltinModule("node:os").tmpdir();
  const board = new Board(join(folder, `semterm-${crypto.randomUUID()}`), "wx+");
  try {
    board.reach(0);
    return board;
  } catch {
    // The disk is full.
    board.close();
    return new Board(undefined, "wx+");
  }
}
