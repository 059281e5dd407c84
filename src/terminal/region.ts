import type { Row } from "./frame.js";
import type { Pulse } from "./pulse.js";
import { Screen } from "./screen.js";
import type { NodeStream } from "./writer.js";

/** Something with a row in the live region. */
export interface LiveItem {
  /** The item that it is shown under, while that is shown. */
  readonly parent: LiveItem | undefined;
  /** Its row, narrower than `columns`, under `depth` other rows. */
  row(columns: number, depth: number): Row;
  /** The row that stands for `count` rows that do not fit. */
  moreRow(count: number, columns: number): Row;
}

/** How often between two frames a changed text is handed to the timer thread, in case a blocking call follows. */
const STAGINGS_PER_FRAME = 16;

/** Decides which items have a row on one terminal, and in what order. */
export class Region {
  readonly #stream: NodeStream;
  readonly #screen: Screen;
  readonly #pulse: Pulse | undefined;
  readonly #onClose: () => void;
  /** The items that are shown, each with those shown under it. */
  readonly #shown = new Map<LiveItem, Set<LiveItem>>();
  readonly #roots = new Set<LiveItem>();
  /** Items whose time to appear has not come. The timer thread shows them if it comes during a blocking call. */
  readonly #waiting = new Set<LiveItem>();
  #stale = false;
  #stagings = 0;

  constructor(streams: readonly NodeStream[], pulse: Pulse | undefined, onClose: () => void) {
    this.#stream = streams[0] as NodeStream;
    this.#screen = new Screen(streams, pulse);
    this.#pulse = pulse;
    this.#onClose = onClose;
    this.#stream.on?.("resize", this.#redraw);
  }

  readonly #redraw = (): void => this.#screen.show(this.#rows());

  /** Adds an item that is not shown yet. */
  add(item: LiveItem): void {
    this.#waiting.add(item);
    if (this.#pulse?.threadRequested && this.#shown.size + this.#waiting.size <= this.#screen.room)
      this.#redraw();
  }

  /** Shows an item: before this returns if `atOnce`, and otherwise with the next frame. */
  show(item: LiveItem, atOnce: boolean): void {
    this.#waiting.delete(item);
    this.#shown.set(item, new Set());
    const siblings = item.parent && this.#shown.get(item.parent);
    (siblings ?? this.#roots).add(item);
    this.#stale = true;
    this.#pulse?.startThread();
    if (atOnce && (siblings || this.#shown.size <= this.#screen.room + 1)) this.#redraw();
  }

  /** Removes an item, and leaves `lasting` above the rows in its place. */
  remove(item: LiveItem, lasting?: string): void {
    const children = this.#shown.get(item);
    for (const child of children ?? []) this.#roots.add(child);
    if (item.parent) this.#shown.get(item.parent)?.delete(item);
    for (const items of [this.#shown, this.#roots, this.#waiting]) items.delete(item);
    const count = this.#shown.size + this.#waiting.size;
    if (count === 0) {
      this.#stream.off?.("resize", this.#redraw);
      this.#screen.close(lasting);
      this.#onClose();
    } else if (lasting === undefined && count > this.#screen.room) this.#stale = true;
    else this.#screen.show(this.#rows(), lasting);
  }

  /** How many shown items `item` stands under. */
  depthOf(item: LiveItem): number {
    let depth = 0;
    for (let above = item.parent; above && this.#shown.has(above); above = above.parent) depth++;
    return depth;
  }

  /** Asks for a frame: some row has changed. */
  invalidate(): void {
    this.#stale = true;
  }

  /** Paints a frame, if one was asked for. */
  flush(): void {
    if (!this.#stale) return;
    this.#stale = false;
    this.#stagings = 0;

    try {
      // A synchronous loop keeps the resize signal from being handled, so ask for the size.
      if (this.#pulse) (this.#stream as { _refreshSize?(): void })._refreshSize?.();
    } catch {
      // The terminal is gone, and the last size will do.
    }
    this.#screen.frame(this.#rows());
  }

  /** Readies the timer thread to show the rows as they are now, should the main thread block next. */
  stage(): void {
    if (!this.#pulse || this.#shown.size > this.#screen.room || this.#stagings++ >= STAGINGS_PER_FRAME)
      return;
    this.#pulse.startThread();
    if (this.#shown.size === 0) this.#redraw();
    else this.#screen.stage(this.#rows());
  }

  hideCursor(): void {
    this.#screen.hideCursor();
  }

  setHidden(hidden: boolean): void {
    this.#screen.stage(this.#rows());
    this.#screen.setHidden(hidden);
  }

  #rows(): Row[] {
    const { columns, room } = this.#screen;
    const total = this.#shown.size;
    const limit = total > room ? Math.max(1, room - 1) : room;
    const rows: Row[] = [];
    const visit = (items: Iterable<LiveItem>, depth: number): void => {
      for (const item of items) {
        if (rows.length >= limit) return;
        rows.push(item.row(columns, depth));
        visit(this.#shown.get(item) ?? [], depth + 1);
      }
    };
    visit(this.#roots, 0);
    const [first] = this.#roots;
    if (first && rows.length < total && rows.length < room)
      rows.push(first.moreRow(total - rows.length, columns));
    for (const item of this.#pulse?.threadRequested ? this.#waiting : []) {
      if (rows.length >= room) break;
      rows.push(item.row(columns, this.depthOf(item)));
    }
    return rows;
  }
}
