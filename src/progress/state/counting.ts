import type { ProgressOutcome } from "../../settings/progress-types.js";
import { live } from "../../terminal/live.js";
import { CLOCK_READ_BUDGET, SHORTEST_PERIOD } from "../../terminal/pulse.js";
import { Audience } from "../displays/audience.js";
import { toAmount } from "./amount.js";
import type { Bar } from "./bar.js";
import { Handle, NEVER } from "./handle.js";
import { BarModel } from "./model.js";
import { attend, isCrowd } from "./registry.js";
import type { ProgressUpdate } from "./types.js";

/** The largest budget, which keeps it a small integer. The hot path spells it out, to have it as a constant. */
const MOST = 0x1fffffff;
/** After this many clock reads, a bar's pace tells whether its whole job would exceed the budget for them. */
const READS_TO_JUDGE = 256;
const WATCH_PERIOD = 2;
/**
 * Where items are slow, the one after a tick may block, and the count that stays on the screen must be right.
 * A crowd of bars does without.
 */
const CLOSE_LOOKS = 3;

/** A loop's place in its items. The loop keeps it anyway, so the bar reads its count from there at no cost. */
export interface Cursor {
  /** How many items the loop has finished. */
  finished(): number;
  /** Sends the loop down its slow path at its next item. */
  interrupt(): void;
}

/** The slow path of a count: it takes over what the handle or a loop has counted, and tells the displays when due. */
export abstract class CountingBar extends BarModel {
  readonly handle: Handle = new Handle(this as CountingBar as Bar);
  readonly audience: Audience = new Audience(this, (interval) => this.#attend(interval));
  /** Its first word is not 0 when the time is worth a look. */
  flag: Int32Array = NEVER;
  cursor: Cursor | undefined;
  /** Whether its items run in this thread, where the next may block. If not, its row can wait for the next frame. */
  itemsRunHere = true;
  /** The handle's budget and the loop's finished items, as they were when the count was last set. */
  #granted = -1;
  #looped = 0;
  /** Whether it reads its clock at every tick, for a fake clock or a handler that wants every one. */
  #eager = false;
  #clockReads = 0;
  /** How many more changes of the count are passed on one by one, before the next beat. */
  #closeLooks = 0;

  abstract finish(outcome: ProgressOutcome): void;

  get budget(): number {
    return Handle.budgetOf(this.handle);
  }

  override get count(): number {
    const looped = this.cursor ? this.cursor.finished() - this.#looped : 0;
    return this.settled + (this.#granted - this.budget) + looped;
  }

  /** The count at which it ends by itself. */
  get #limit(): number {
    const { type, autoTerminate = type !== "download" } = this.options;
    return autoTerminate ? this.goal : Number.POSITIVE_INFINITY;
  }

  protected get isFull(): boolean {
    return this.count >= this.#limit;
  }

  #setCount(count: number, budget: number = -1): void {
    this.settled = count;
    this.#granted = budget;
    Handle.grant(this.handle, budget, this.flag);
    this.#looped = this.cursor?.finished() ?? 0;
    this.cursor?.interrupt();
  }

  protected stopCounting(): void {
    this.#setCount(this.count);
    this.cursor = undefined;
  }

  #attend(interval: number): void {
    this.#eager = interval < SHORTEST_PERIOD || !this.hasRealClock;
    this.flag = live().pulse.words;
    this.#closeLooks = CLOSE_LOOKS;
    this.#setCount(this.count);
    attend(this, interval, this.settings.interrupts === true || this.settings.hideCursor === true);
  }

  tick(amount?: number): void {
    this.handle.tick(amount);
  }

  /** Follows a tick that found the flag up or the budget spent. In the second case it is counted anew. */
  settle(amount: number): void {
    if (this.budget >= 0) this.#poll();
    else {
      Handle.grant(this.handle, this.budget + amount, this.flag);
      this.add(amount);
    }
  }

  #after(amount: unknown): number {
    return this.count + (typeof amount === "number" ? amount : (toAmount(amount) ?? 0));
  }

  add(amount: unknown): void {
    this.moveTo(this.#after(amount));
  }

  /** The slow path of every change. A count that is no number is ignored. */
  moveTo(count: unknown, changes?: ProgressUpdate): void {
    if (this.outcome) return;
    const next =
      typeof count === "number" && count < 0 && Number.isFinite(count) ? 0 : (toAmount(count) ?? this.count);
    const lookClosely = this.#closeLooks-- > 0 && this.itemsRunHere;
    const limit = this.#limit;
    const budget = Math.max(-1, Math.min(MOST, Math.ceil(limit - next) - 1)) | 0;
    this.#setCount(next, this.#eager || this.#closeLooks > 0 ? -1 : budget);
    if (next >= limit) this.finish("done");
    else if (changes?.force || this.#eager) {
      this.service(this.clock(), changes?.force === true);
      live().flush();
    } else this.#poll();
    if ((lookClosely || changes) && !this.outcome) this.audience.send("touch");
  }

  update(changes: ProgressUpdate): void {
    if (this.outcome) return;
    this.format = changes.format ?? this.format;
    if (changes.extra !== undefined) this.extra = { ...this.extra, ...changes.extra };
    if (changes.name !== undefined) this.name = changes.name ?? "";
    if (changes.status !== undefined) this.status = changes.status ?? "";
    if ("total" in changes) this.givenTotal = toAmount(changes.total);
    if (changes.force) this.forced = true;
    this.moveTo(changes.set ?? this.#after(changes.inc), changes);
  }

  #poll(): void {
    if (this.flag[0] === 0) return;
    const { pulse } = live();
    const now = pulse.poll();
    if (pulse.threadRequested || this.outcome || !this.itemsRunHere) return;
    if (now - this.now >= WATCH_PERIOD || this.#clockReads === 0) {
      this.now = now;
      this.audience.send("watch");
    }
    if (++this.#clockReads !== READS_TO_JUDGE || this.total === undefined) return;
    const expectedTicks = (READS_TO_JUDGE * (this.total - this.initial)) / (this.count - this.initial);
    if (expectedTicks > CLOCK_READ_BUDGET) pulse.startThread();
  }

  /** Samples the bar, and updates each display that is due. */
  service(now: number, force: boolean = false): void {
    if (this.waiting) return;
    this.sample(now);
    if (!isCrowd()) {
      this.#closeLooks = CLOSE_LOOKS;
      this.#setCount(this.count);
    }
    this.audience.advance(force);
  }
}
