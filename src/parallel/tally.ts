import type { Text } from "../markup/message.js";
import { toAmount } from "../progress/state/amount.js";
import type { ProgressUpdate } from "../progress/state/types.js";
import type { ProgressTarget } from "../progress/wrappers/reporter.js";

/** Adds up the progress of one chunk. What its tasks report once it is closed counts for nothing. */
export abstract class Tally implements ProgressTarget {
  amount = 0;
  #open = true;

  /** Passes on that the amount has changed, or the status. */
  protected abstract changed(status: Text | undefined): void;

  abstract output(text: Text): void;

  tick(amount: number = 1): void {
    this.moveTo(this.amount + (toAmount(amount) ?? 0));
  }

  update({ inc = 0, status }: ProgressUpdate = {}): void {
    this.moveTo(this.amount + (Number.isFinite(inc) ? inc : (toAmount(inc) ?? 0)), status);
  }

  moveTo(amount: number, status?: Text): void {
    if (!this.#open) return;
    this.amount = amount;
    this.changed(status);
  }

  close(): void {
    this.#open = false;
  }
}
