import { simpleWidths } from "../text/graphemes.js";
import { stripEscapes } from "../text/parse.js";
import { textWidth } from "../text/width.js";

const UNFINISHED_ESCAPE = /\x1b(\[[0-?]*[ -/]*|[\]PX^_][^\x07\x1b]*\x1b?|[ -/]*)$/;
const LONGEST_ESCAPE = 8192;
const LINE_FEED = 10;

/** How many bytes at the end of `bytes` start a UTF-8 character that is not complete. */
function unfinishedBytes(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back] as number;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
    if (byte < 0x80) break;
  }
  return 0;
}

/** Follows what is written to a terminal, to know where in its line the cursor is. */
export class LineTracker {
  /** Whether the cursor's line has text on it. */
  midLine = false;
  /** The columns before the cursor. At the terminal's width, the next character wraps. */
  column = 0;
  #bytes: Uint8Array = new Uint8Array(0);
  #escape = "";

  /** Whether the output stopped inside a character or an escape sequence, where nothing may come between. */
  get interrupted(): boolean {
    return this.#bytes.length > 0 || this.#escape !== "";
  }

  reset(): void {
    this.midLine = false;
    this.column = 0;
  }

  #decode(chunk: Uint8Array): string {
    const lastBreak = chunk.lastIndexOf(LINE_FEED);
    const bytes = Buffer.concat(lastBreak < 0 ? [this.#bytes, chunk] : [chunk.subarray(lastBreak)]);
    const complete = bytes.length - unfinishedBytes(bytes);
    this.#bytes = bytes.subarray(complete);
    return bytes.toString("utf8", 0, complete);
  }

  /** Takes note of a write to a terminal that is `columns` wide. */
  follow(chunk: string | Uint8Array, columns: number): void {
    if (typeof chunk === "string" && chunk !== "") this.#bytes = this.#bytes.subarray(0, 0);
    let text = this.#escape + (typeof chunk === "string" ? chunk : this.#decode(chunk));
    const lastBreak = text.lastIndexOf("\n");
    if (lastBreak >= 0) this.reset();
    text = text.slice(lastBreak + 1);
    this.#escape = UNFINISHED_ESCAPE.exec(text.slice(-LONGEST_ESCAPE))?.[0] ?? "";
    for (const character of stripEscapes(text.slice(0, text.length - this.#escape.length))) {
      if (character === "\r") this.column = 0;
      else if (character === "\b") this.column = Math.max(0, this.column - 1);
      else if (character === "\t") this.column = Math.min(columns - 1, this.column + 8 - (this.column % 8));
      else if (character >= " ") {
        const width = simpleWidths()[character.codePointAt(0) as number] || textWidth(character);
        this.column = this.column + width > columns ? width : this.column + width;
        this.midLine = true;
      }
    }
  }
}
