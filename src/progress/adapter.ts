import { plainString } from "../markup/plain.js";
import type { ProgressHandler } from "../settings/progress-types.js";
import { isThenable } from "../support/settle.js";
import type { Display } from "./display.js";
import { type BarModel, scopedProgress } from "./model.js";

/** How long a handler's promise may stay pending before the handler counts as hung. */
const HANG_LIMIT = 5000;

/** Runs a handler's code. A bar that it opens reaches no handler, or it could call itself without end. */
function isolated<T>(call: () => T): T {
  return scopedProgress.run({ enabled: false }, call);
}

/** Watches the promises that a handler returns for one bar. Nothing ever waits for them. */
export class Pending {
  readonly #bar: BarModel;
  readonly #fail: (error: unknown) => void;
  #count = 0;
  #since = 0;

  constructor(bar: BarModel, fail: (error: unknown) => void) {
    this.#bar = bar;
    this.#fail = fail;
  }

  /** Whether an earlier call is still running, so that updates are dropped and do not queue. */
  get busy(): boolean {
    return this.#count > 0;
  }

  track(result: unknown): void {
    if (!isThenable(result)) return;
    if (this.#count++ === 0) this.#since = this.#bar.now;
    Promise.resolve(result).then(() => this.#count--, this.#fail);
  }

  /** Fails the handler if it has hung. A synchronous loop settles no promise, so the event loop gets a turn first. */
  checkForHang(): void {
    const since = this.#since;
    if (this.#bar.now - since < HANG_LIMIT) return;
    this.#since = Number.POSITIVE_INFINITY;
    const verdict = (): void => {
      if (this.busy && this.#since === Number.POSITIVE_INFINITY)
        this.#fail(new Error(`it did not answer for ${HANG_LIMIT / 1000} s`));
    };
    setImmediate(() => setTimeout(verdict, 500).unref?.()).unref?.();
  }
}

/** A public handler as a display. */
export function adapt(handler: ProgressHandler): Display {
  const { name, interval, times, after, intrusiveness } = handler;
  return {
    name,
    interval,
    times,
    after,
    intrusiveness,
    able: (bar) => !handler.able || Boolean(isolated(() => handler.able?.(bar.snapshot()))),
    open(bar, fail) {
      const pending = new Pending(bar, fail);
      const call = (method: () => unknown): void => pending.track(isolated(method));
      call(() => handler.start?.(bar.snapshot()));
      return {
        update() {
          if (pending.busy) pending.checkForHang();
          else if (handler.update) call(() => handler.update?.(bar.snapshot()));
        },
        output: () => call(() => handler.output?.(bar.snapshot(), plainString(bar.lastOutput))),
        finish: () => call(() => handler.finish?.(bar.snapshot())),
      };
    },
    hide: () => handler.hide?.(),
    unhide: () => handler.unhide?.(),
  };
}
