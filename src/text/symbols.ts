/** Each symbol, in Unicode and in ASCII. */
export const SYMBOLS = {
  tick: ["✔", "v"],
  cross: ["✖", "x"],
  info: ["ℹ", "i"],
  warning: ["⚠", "!"],
  bullet: ["•", "*"],
  dot: ["·", "."],
  star: ["★", "*"],
  heart: ["♥", "<3"],
  pointer: ["❯", ">"],
  play: ["▶", ">"],
  stop: ["■", "#"],
  record: ["●", "o"],
  circle: ["◯", "( )"],
  radioOn: ["◉", "(*)"],
  radioOff: ["◯", "( )"],
  checkboxOn: ["☒", "[x]"],
  checkboxOff: ["☐", "[ ]"],
  arrowUp: ["↑", "^"],
  arrowDown: ["↓", "v"],
  arrowLeft: ["←", "<"],
  arrowRight: ["→", ">"],
  menu: ["≡", "="],
  line: ["─", "-"],
  doubleLine: ["═", "="],
  verticalLine: ["│", "|"],
  fullBlock: ["█", "#"],
  ellipsis: ["…", "..."],
  enDash: ["–", "--"],
  emDash: ["—", "---"],
  quoteLeft: ["“", '"'],
  quoteRight: ["”", '"'],
  singleQuoteLeft: ["‘", "'"],
  singleQuoteRight: ["’", "'"],
  times: ["×", "x"],
  notEqual: ["≠", "!="],
  lessOrEqual: ["≤", "<="],
  greaterOrEqual: ["≥", ">="],
  copyright: ["©", "(c)"],
} as const satisfies Record<string, readonly [string, string]>;

/** The name of a symbol that has a Unicode and an ASCII form. */
export type SymbolName = keyof typeof SYMBOLS;

/** The form of a symbol that suits the stream. */
export function symbol(name: SymbolName, unicode: boolean): string {
  return SYMBOLS[name][unicode ? 0 : 1];
}
