import { type Text, textOfCall } from "../../markup/message.js";
import { toAmount } from "../state/amount.js";
import { isText } from "../state/options.js";
import type { ProgressBar } from "../state/types.js";

/** One report to a progressor. */
export interface ProgressSignal {
  /** How many steps were done. The default is 1. */
  amount?: number;
  /** How many steps are done in all. It takes the place of `amount`. */
  step?: number;
  message?: Text;
  /** Whether the message stays, as a line of output. */
  sticky?: boolean;
}

/** Reports progress: one step, a number of them, one step with a message, or all of these. */
export interface ProgressReporter {
  (signal?: number | Text | ProgressSignal): void;
  (strings: TemplateStringsArray, ...values: unknown[]): void;
  /** Adds to the count, as a bar's `tick` does. */
  tick(amount?: number): void;
}

/** What a reporter needs of a bar. */
export interface ProgressTarget extends Pick<ProgressBar, "tick" | "update"> {
  output(text: Text): void;
  /** The count that `step` is measured against. Without it, that is what the reporter has counted itself. */
  readonly current?: number;
}

/** The function that reports to `target`. */
export function reporterFor(target: ProgressTarget): ProgressReporter {
  let counted = 0;
  const tick = (amount: number = 1): void => {
    counted += amount;
    target.tick(amount);
  };
  const report = (first?: unknown, ...rest: unknown[]): void => {
    if (first === undefined || typeof first === "number") {
      tick(first);
      return;
    }
    const given: unknown = textOfCall(first, rest);
    const signal: ProgressSignal = isText(given) ? { message: given } : (given ?? {});
    const { amount = 1, step, message, sticky } = signal;
    if (sticky && message !== undefined) target.output(message);
    const current = target.current ?? counted;
    const inc = step === undefined ? amount : (toAmount(step) ?? current) - current;
    counted += inc;
    target.update({ inc, status: message });
  };
  return Object.assign(report, { tick });
}
