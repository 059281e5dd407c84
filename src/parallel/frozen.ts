// Items and results on their way: the bytes of an object, or a primitive itself.
import { isError, messageOf } from "../support/settle.js";
import { fromBytes, pathToProblem, toBytes } from "./clone.js";
import { packThrown, propertiesOf, restore, type Thrown, unpackThrown } from "./errors.js";

/** Structured clone drops an error's own properties, so a value with errors travels under this key, with those. */
const WITH_ERRORS = "semterm.errors";

type WithErrors =
  | { readonly thrown: Thrown }
  | { readonly value: unknown; readonly errors: readonly Parameters<typeof restore>[] };

/** From this size on, handing a buffer over is cheaper than copying it. */
const WORTH_MOVING = 64 * 1024;
/** What a value weighs besides its content. */
const OVERHEAD = 8;

let errorMarks: readonly Buffer[] | undefined;

/**
 * Whether bytes hold what an error's stack has: a frame, or where it has none, as from a callback of `fs`, its name.
 * Looking for that is far cheaper than a walk through every value.
 */
function mayHoldError(bytes: Buffer): boolean {
  errorMarks ??= ["\n    at ", "Error"].flatMap((text) => [Buffer.from(text), Buffer.from(text, "utf16le")]);
  return errorMarks.some((mark) => bytes.includes(mark));
}

function errorsIn(value: unknown): Error[] {
  const seen = new Set([value]);
  for (const one of seen) {
    if (typeof one !== "object" || one === null || ArrayBuffer.isView(one)) continue;
    const parts = one instanceof Map || one instanceof Set ? one.values() : Object.values(one);
    for (const part of parts) if (typeof part === "object") seen.add(part);
    if (isError(one)) seen.add(one.cause);
  }
  return [...seen].filter(isError);
}

function bytesOf(value: unknown): Uint8Array {
  const wrap = (content: WithErrors): Uint8Array => toBytes({ [WITH_ERRORS]: content });
  if (isError(value)) return wrap({ thrown: packThrown(value) });
  const bytes = toBytes(value);
  const errors = !ArrayBuffer.isView(value) && mayHoldError(bytes as Buffer) ? errorsIn(value) : [];
  if (errors.length === 0) return bytes;
  // In one copy, an error in the list and the same error in the value stay one object.
  return wrap({ value, errors: errors.map((error) => [error, String(error.name), propertiesOf(error)]) });
}

/** About how many bytes a frozen value has. */
export function weigh(frozen: unknown): number {
  const sized = typeof frozen === "string" || (typeof frozen === "object" && frozen !== null);
  return OVERHEAD + (sized ? (frozen as string | Uint8Array).length : 0);
}

type Role = "item" | "result" | "shared";

function refusal(role: Role, index: number): string {
  const subject = {
    item: `Item ${index}`,
    result: `The result of item ${index}`,
    shared: "The shared value",
  };
  return `${subject[role]} cannot be sent between workers`;
}

/** Gives a frozen value back, or throws if it has more than `largest` bytes. */
export function withinLimit<Frozen>(frozen: Frozen, role: Role, index: number, largest: number): Frozen {
  if (weigh(frozen) <= largest) return frozen;
  const [has, most] = [weigh(frozen), largest].map((bytes) => Math.ceil(bytes / 2 ** 20));
  throw new RangeError(
    `${refusal(role, index)}: it has ${has} MiB, and this plan carries at most ${most} MiB. Pass a path or a URL instead.`,
  );
}

/**
 * A value as it is now. Each is copied alone and at once, so that no reuse or sharing of objects can make the outcome
 * depend on the chunks. If it cannot be copied, or has more than `largest` bytes, the error names it.
 */
export function freeze(value: unknown, role: Role, index: number, largest: number): unknown {
  let frozen = value;
  try {
    if (Object(value) === value || typeof value === "symbol" || role === "shared") frozen = bytesOf(value);
  } catch (error) {
    const where = role + pathToProblem(value);
    throw new TypeError(`${refusal(role, index)}, at ${where}: ${messageOf(error).slice(0, 200)}`);
  }
  return withinLimit(frozen, role, index, largest);
}

/** The copy of what `freeze` was given. */
export function thaw(frozen: unknown): unknown {
  if (typeof frozen !== "object" || frozen === null) return frozen;
  const copy = fromBytes(frozen as Uint8Array) as { readonly [WITH_ERRORS]?: WithErrors } | null | undefined;
  const content = copy?.[WITH_ERRORS];
  if (!content) return copy;
  if ("thrown" in content) return unpackThrown(content.thrown);
  for (const parts of content.errors) restore(...parts);
  return content.value;
}

/** The memory of the large ones among frozen values, for a transfer list. */
export function buffersOf(frozen: readonly unknown[]): ArrayBuffer[] {
  const owns = (one: unknown): one is Uint8Array<ArrayBuffer> =>
    ArrayBuffer.isView(one) && one.byteLength >= WORTH_MOVING && one.byteLength === one.buffer.byteLength;
  return frozen.filter(owns).map(({ buffer }) => buffer);
}
