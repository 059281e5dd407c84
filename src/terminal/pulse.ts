import timerThread from "inline:./timer-thread.ts";
import { RUNTIME } from "../support/runtime.js";
import { unscoped } from "../support/scope.js";
import { startInlineThread } from "../support/thread.js";
import { steadyNow } from "../support/time.js";
import type { Row } from "./frame.js";
import { createWords, publishRows, RAISED, type SharedMemory, Word } from "./shared-memory.js";

/** How often loops are looked in on, at best. What must run more often reads the clock at every tick. */
export const SHORTEST_PERIOD = 20;

/** Clock reads that cost about as much time as the timer thread does in all, so that it is worth starting. */
export const CLOCK_READ_BUDGET = 2 ** 20;

const ROWS_BYTES = 256 * 1024;

/** Something that is called at a steady rate, whether or not the event loop runs. */
export interface Subscriber {
  readonly period: number;
  beat(now: number): void;
}

/**
 * Tells loops when to stop for progress. A loop reads `words[0]` and calls `poll` when it is up. Without the
 * timer thread it is always up, which is slower but just as prompt.
 */
export class Pulse {
  readonly words: Int32Array = createWords();
  /** Whether the timer thread has been asked for, whether or not it could start. */
  threadRequested = false;
  /** On Node a thread starts even while its parent is busy, so loops need not wait to hear from it. */
  #threadRaisesFlag = false;
  #memory: SharedMemory | undefined;
  readonly #lastBeats = new Map<Subscriber, number>();
  #timer: NodeJS.Timeout | undefined;
  #nextBeat = Number.POSITIVE_INFINITY;
  #clockReads = 0;
  #beating = false;

  constructor() {
    this.words[Word.due] = RAISED;
  }

  /** Adds a subscriber, or takes note that its period has changed. */
  subscribe(subscriber: Subscriber): void {
    if (!this.#lastBeats.has(subscriber)) this.#lastBeats.set(subscriber, steadyNow());
    this.#schedule();
  }

  unsubscribe(subscriber: Subscriber): void {
    this.#lastBeats.delete(subscriber);
    this.#schedule();
  }

  /** Lowers the flag, runs the subscribers that are due, and returns the time. */
  poll(): number {
    const { words } = this;
    if (this.#threadRaisesFlag || words[Word.alive] === 1) {
      Atomics.store(words, Word.due, 0);
      // While the thread is stuck in a write, nothing would raise the flag again.
      if (Atomics.load(words, Word.screenLock) === 1) words[Word.due] = RAISED;
    } else if (++this.#clockReads > CLOCK_READ_BUDGET) this.startThread();
    const now = steadyNow();
    if (now >= this.#nextBeat) this.#beat(now);
    return now;
  }

  #beat(now: number): void {
    if (this.#beating) return;
    this.#beating = true;
    try {
      for (const [subscriber, last] of this.#lastBeats) {
        if (now < last + subscriber.period) continue;
        this.#lastBeats.set(subscriber, now);
        unscoped(() => subscriber.beat(now));
      }
    } finally {
      this.#beating = false;
      this.#schedule();
    }
  }

  #schedule(): void {
    this.#nextBeat = Number.POSITIVE_INFINITY;
    let flagPeriod = 0;
    for (const [{ period }, last] of this.#lastBeats) {
      this.#nextBeat = Math.min(this.#nextBeat, last + period);
      // A little over half, so that every second look finds the beat due.
      flagPeriod = Math.min(flagPeriod || period, Math.floor(period / 2) + 1);
    }
    clearTimeout(this.#timer);
    if (Atomics.exchange(this.words, Word.flagPeriod, flagPeriod) === 0 && flagPeriod > 0) this.#wake();
    if (flagPeriod === 0) return;
    const wait = Math.max(1, Math.ceil(this.#nextBeat - steadyNow()));
    this.#timer = unscoped(() => setTimeout(() => this.#beat(steadyNow()), wait));
    this.#timer.unref?.();
  }

  #wake(): void {
    Atomics.add(this.words, Word.wake, 1);
    Atomics.notify(this.words, Word.wake);
  }

  /** Starts the timer thread, once. Where threads are refused, the flag just stays up. */
  startThread(): void {
    if (this.threadRequested) return;
    this.threadRequested = true;
    const memory = { words: this.words, rows: new Uint8Array(new SharedArrayBuffer(ROWS_BYTES)) };
    try {
      startInlineThread(timerThread, memory).on("exit", () => {
        this.#threadRaisesFlag = false;
        Atomics.store(this.words, Word.alive, 0);
        Atomics.store(this.words, Word.due, RAISED);
      });
      this.#memory = memory;
      this.#threadRaisesFlag = RUNTIME === "node";
    } catch {
      // Loops go on reading the clock.
    }
  }

  /** Hands rows to the timer thread. Returns whether it will paint them. */
  publish(rows: readonly Row[]): boolean {
    const published = this.#memory !== undefined && publishRows(this.#memory, rows);
    return published && this.words[Word.alive] === 1 && this.words[Word.cannotPaint] === 0;
  }

  /** Has the timer thread paint now, so that the caller never waits for the terminal. */
  requestPaint(): void {
    Atomics.store(this.words, Word.paintWanted, 1);
    this.#wake();
  }
}
