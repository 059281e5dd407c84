const BYTE_UNITS = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];

/** Rounds a tie to the even neighbour, as R does. */
export function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** `value` with at most `digits` decimals. */
export function roundTo(value: number, digits: number): number {
  return Number(value.toFixed(digits));
}

function scaleBytes(bytes: number, smallestUnit: number): [amount: number, unit: string] {
  let unit = smallestUnit;
  while (Math.abs(bytes) / 1000 ** unit >= 999.5 && unit < BYTE_UNITS.length - 1) unit++;
  return [bytes / 1000 ** unit, BYTE_UNITS[unit] as string];
}

/** A size such as `12 B` or `1.5 MB`, in units of 1000. */
export function formatBytes(bytes: number): string {
  const [amount, unit] = scaleBytes(bytes, 0);
  return `${roundTo(amount, 1)} ${unit}`;
}

/** A size in exactly six characters, so that a row keeps still while it counts. */
export function formatBytesFixed(bytes: number): string {
  const [amount, unit] = scaleBytes(bytes, 1);
  return `${amount < 9.95 ? amount.toFixed(1) : String(roundHalfEven(amount)).padStart(3)} ${unit}`;
}

/** A span of time such as `120ms`, `5.6s` or `1h 3m 20s`. */
export function formatDuration(milliseconds: number): string {
  if (milliseconds < 0) return `-${formatDuration(-milliseconds)}`;
  if (milliseconds < 999.5) return `${Math.round(milliseconds)}ms`;
  const tenths = Math.round(milliseconds / 100);
  const parts: [number, string][] = [
    [Math.floor(tenths / 864_000), "d"],
    [Math.floor(tenths / 36_000) % 24, "h"],
    [Math.floor(tenths / 600) % 60, "m"],
    [(tenths % 600) / 10, "s"],
  ];
  return parts
    .filter(([amount]) => amount > 0)
    .map((part) => part.join(""))
    .join(" ");
}

/** A span of time as `hh:mm:ss`. */
export function formatClock(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, "0")).join(":");
}

const DAY = 86_400;
// Each unit, its length in seconds, and the number of seconds from which the next unit takes over.
const ROUGH_UNITS: readonly (readonly [string, number, number])[] = [
  ["s", 1, 50],
  ["m", 60, 45 * 60],
  ["h", 3600, DAY],
  ["d", DAY, 30 * DAY],
  ["M", 30 * DAY, 335 * DAY],
];

/** A rough span of time in three characters, such as `47s` or ` 4m`. */
export function formatRough(milliseconds: number): string {
  const seconds = milliseconds / 1000;
  const [unit, length] = ROUGH_UNITS.find(([, , limit]) => seconds < limit) ?? ["y", 365.25 * DAY];
  return `${String(Math.min(99, roundHalfEven(seconds / length))).padStart(2)}${unit}`;
}

/** A rate with two significant digits, or all its whole digits if it has more. */
export function formatRate(perSecond: number): string {
  if (perSecond >= 10) return String(roundHalfEven(perSecond));
  const scale = perSecond >= 1 ? 10 : 10 ** Math.min(6, 1 - Math.floor(Math.log10(perSecond)));
  return String(roundHalfEven(perSecond * scale) / scale);
}
