import { createHook } from "node:async_hooks";
import { setImmediate } from "node:timers";
import { plainString } from "../../markup/plain.js";
import { RUNTIME } from "../../support/runtime.js";
import { Scoped, unscoped } from "../../support/scope.js";
import { isError } from "../../support/settle.js";
import { packThrown } from "../errors.js";
import type { Board } from "../pool/board.js";
import type { Report } from "../pool/protocol.js";

/** One run of a chunk. */
export interface Run {
  /** The first item whose result has not been sent, and which can thus still fail. */
  firstOpen: number;
  crashed: boolean;
}

interface Origin {
  readonly run: Run;
  readonly index: number;
}

/** Once enabled, notes on the board when late code runs, so that no item is blamed if that blocks or kills the worker. */
function leftoverWatch(board: Board, isLate: () => boolean): ReturnType<typeof createHook> {
  let [spells, inSpell] = [0, false];
  return createHook({
    before() {
      if (isLate() === inSpell) return;
      inSpell = !inSpell;
      board.leftover = inSpell ? ++spells : 0;
      // If the event loop still turns, this ends the spell.
      if (inSpell) unscoped(() => setImmediate(() => {}));
    },
  });
}

/**
 * Lays an uncaught error, an unhandled rejection or an exit at the door of the item that it came from. If that item
 * can still fail, it does. If not, there is a warning, and what the worker is running by then goes on unharmed.
 */
export class Strays {
  readonly #origin = new Scoped<Origin>();
  readonly #send: (report: Report) => void;
  readonly #watch: ReturnType<typeof createHook> | undefined;
  #current: Run | undefined;

  /** `onUnanswered` is told when tinypool could not answer: it reads the size of the process, which takes a descriptor. */
  constructor(send: (report: Report) => void, board: Board, onUnanswered: () => void) {
    this.#send = send;
    if (RUNTIME === "node") this.#watch = leftoverWatch(board, () => this.#isLate());
    process.on("uncaughtException", (error, source) => {
      const syscall = (error as NodeJS.ErrnoException | undefined)?.syscall;
      if (syscall === "uv_resident_set_memory" && !this.#origin.get()) onUnanswered();
      // A task that listens for these has chosen to handle them.
      else if (process.listenerCount("uncaughtException") === 1)
        this.#report(error, source === "unhandledRejection");
    });
    const { exit } = process;
    process.exit = (status) => {
      if (this.#isLate()) throw new Error(`process.exit(${status ?? ""}) was called, and refused.`);
      return exit.call(process, status);
    };
  }

  open(start: number): Run {
    this.#current = { firstOpen: start, crashed: false };
    return this.#current;
  }

  close(): void {
    this.#current = undefined;
    // Not the ports and pipes that every worker has.
    const resources = process.getActiveResourcesInfo?.() ?? [];
    const lingering = resources.some((name) => /Req|Timeout|TCP|Process/.test(name));
    if (lingering) this.#send({ type: "lingering" });
    // It slows every promise, so it is on only where there is something to watch.
    this.#watch?.[lingering ? "enable" : "disable"]();
  }

  /** Runs `work`, and all that it starts, as the item `index`. */
  within<T>(run: Run, index: number, work: () => T): T {
    return this.#origin.run({ run, index }, work);
  }

  #isLate(): boolean {
    const origin = this.#origin.get();
    return origin !== undefined && (origin.run !== this.#current || origin.index < origin.run.firstOpen);
  }

  #report(error: unknown, rejection: boolean): void {
    if (this.#current && !this.#isLate()) {
      this.#current.crashed = true;
      this.#send({ type: "crash", index: this.#origin.get()?.index, thrown: packThrown(error), rejection });
    } else {
      const stack = isError(error) && error.stack;
      this.#send({ type: "stray", text: stack && typeof stack === "string" ? stack : plainString(error) });
    }
  }
}
