/** The number that a total or a count stands for, or `undefined` if it is none that can be counted to. */
export function toAmount(value: unknown): number | undefined {
  const numeric = typeof value === "bigint" || (typeof value === "string" && value.trim() !== "");
  const amount = numeric ? Number(value) : value;
  return typeof amount === "number" && amount >= 0 && Number.isFinite(amount) ? amount : undefined;
}
