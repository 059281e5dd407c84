import type { Text } from "../../markup/message.js";
import { live } from "../../terminal/live.js";
import type { Pulse } from "../../terminal/pulse.js";
import { REPORT_PERIOD, type Report } from "../pool/protocol.js";
import { pack } from "../portable.js";
import { Tally } from "../tally.js";

/** How many changes after each beat are reported one by one, in case a blocking call follows. */
const PROMPT_REPORTS = 4;

/** Reports a chunk's progress now and then, so that no tick costs a message. */
export class BatchedTally extends Tally {
  readonly period = REPORT_PERIOD;
  /** Set once there is something to report. */
  #pulse: Pulse | undefined;
  readonly #send: (report: Report) => void;
  /** The amount on the worker's board. */
  readonly #mirror: Float64Array;
  /** Whether the parent reads the amount there, even while the task is blocked, so that it needs no report. */
  readonly #isRead: boolean;
  #promptReports = PROMPT_REPORTS;
  #status: Text | undefined;
  #reported = 0;

  constructor(send: (report: Report) => void, mirror: Float64Array, isRead: boolean) {
    super();
    this.#send = send;
    this.#mirror = mirror.fill(0);
    this.#isRead = isRead;
  }

  protected changed(status: Text | undefined): void {
    if (status !== undefined) this.#status = status;
    this.#mirror[0] = this.amount;
    if (this.#isRead && this.#status === undefined) return;
    if (!this.#pulse) {
      this.#pulse = live().pulse;
      this.#pulse.subscribe(this);
    }
    if (this.#pulse.words[0] !== 0) this.#pulse.poll();
    if (this.#promptReports === 0) return;
    this.#promptReports--;
    this.#report();
  }

  output(text: Text): void {
    this.#send({ type: "sticky", text: pack(text) });
  }

  beat(): void {
    this.#promptReports = PROMPT_REPORTS;
    this.#report();
  }

  override close(): void {
    this.#report();
    super.close();
    this.#pulse?.unsubscribe(this);
  }

  #report(): void {
    const { amount } = this;
    if ((this.#isRead || amount === this.#reported) && this.#status === undefined) return;
    this.#send({
      type: "progress",
      amount,
      ...(this.#status !== undefined && { status: pack(this.#status) }),
    });
    this.#reported = amount;
    this.#status = undefined;
  }
}
