import {
  ATTRIBUTE_LIST,
  type Color,
  DEFAULT_COLOR,
  INDEXED,
  PLAIN,
  RGB,
  type Run,
  type Runs,
  run,
  type Style,
  UNSET,
  within,
} from "./runs.js";

// In order: CSI, OSC, the other control strings, any other escape. No part can scan past the next escape,
// so broken input takes linear time.
const ESCAPE =
  /(?:\x1b\[|\x9b)([0-?]*)([ -/]*[@-~])|\x1b\]([^\x07\x1b\x9c]*)(?:\x07|\x1b\\|\x9c)|\x1b[PX^_][^\x1b\x9c]*(?:\x1b\\|\x9c)|\x1b(?:[ -/]*[0-~])?|\x9b/g;
const INTRODUCER = /[\x1b\x9b]/;
const NEEDS_CLEANING = /[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]/;
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f]/g;

/** Whether `text` holds an escape sequence. */
export function hasEscapes(text: string): boolean {
  return INTRODUCER.test(text);
}

/** `text` without its escape sequences. */
export function stripEscapes(text: string): string {
  return hasEscapes(text) ? text.replace(ESCAPE, "") : text;
}

/** The colour that follows a 38 or 48: `5, index` or `2, red, green, blue`. */
function extendedColor([mode, ...parts]: readonly string[]): Color {
  const byte = (part: string | undefined): number => Math.min(255, Number(part) || 0);
  if (mode === "5") return INDEXED + byte(parts[0]);
  const [red, green, blue] = parts.slice(-3);
  return RGB + (byte(red) << 16) + (byte(green) << 8) + byte(blue);
}

function applyCodes(style: Style, parameters: string): Style {
  let { fg, bg, on, off } = style;
  const codes = parameters.split(";");
  for (let index = 0; index < codes.length; index++) {
    const spelled = codes[index] as string;
    const code = spelled === "4:0" ? 24 : Number.parseInt(spelled, 10) || 0;
    // A closing code with a leading zero is how `style.noBold` and its kin say "off, even inside bold".
    const explicit = spelled[0] === "0";
    if (code === 0) ({ fg, bg, on, off } = PLAIN);
    else if (code === 38 || code === 48 || code === 58) {
      let parts = spelled.split(":").slice(1);
      if (parts.length === 0) {
        parts = codes.slice(index + 1, index + (codes[index + 1] === "5" ? 3 : 5));
        index += parts.length;
      }
      if (code === 38) fg = extendedColor(parts);
      if (code === 48) bg = extendedColor(parts);
    } else if (code === 39) fg = explicit ? DEFAULT_COLOR : UNSET;
    else if (code === 49) bg = explicit ? DEFAULT_COLOR : UNSET;
    else if (code >= 30 && code <= 37) fg = code - 30;
    else if (code >= 40 && code <= 47) bg = code - 40;
    else if (code >= 90 && code <= 97) fg = code - 82;
    else if (code >= 100 && code <= 107) bg = code - 92;
    else {
      for (const { bit, open, close } of ATTRIBUTE_LIST) {
        if (code === open) on |= bit;
        if (code !== close) continue;
        on &= ~bit;
        off = explicit ? off | bit : off & ~bit;
      }
    }
  }
  if (fg === UNSET && bg === UNSET && on === 0 && off === 0 && style.link === "") return PLAIN;
  return { fg, bg, on, off, link: style.link };
}

/** `url` with all that could end or bend a hyperlink sequence percent-encoded. */
export function encodeLink(url: string): string {
  return url.toWellFormed().replace(/[^!-~]+/g, encodeURI);
}

/** Reads colours, attributes and hyperlinks into runs. Every other escape sequence is dropped. */
export function parseAnsi(text: string): Runs {
  if (!hasEscapes(text)) return [run(text)];
  const runs: Run[] = [];
  let style = PLAIN;
  let from = 0;
  ESCAPE.lastIndex = 0;
  for (let match = ESCAPE.exec(text); match; match = ESCAPE.exec(text)) {
    if (match.index > from) runs.push(run(text.slice(from, match.index), style));
    from = ESCAPE.lastIndex;
    const parameters = match[1] as string;
    const command = match[3];
    if (match[2] === "m" && !/[<-?]/.test(parameters)) style = applyCodes(style, parameters);
    else if (command?.startsWith("8;")) {
      const urlAt = command.indexOf(";", 2) + 1;
      style = { ...style, link: urlAt > 0 ? encodeLink(command.slice(urlAt)) : "" };
    }
  }
  if (from < text.length) runs.push(run(text.slice(from), style));
  return runs;
}

function clean(text: string): string {
  return text.replaceAll("\f", "\n").replace(CONTROLS, "").toWellFormed();
}

/** A string from outside as runs inside `base`. Of all control characters, only tab and line feed remain. */
export function foreignText(text: string, base: Style = PLAIN): Runs {
  if (!NEEDS_CLEANING.test(text)) return [run(text, base)];
  return within(
    base,
    parseAnsi(text).map((one) => run(clean(one.text), one.style)),
  );
}
