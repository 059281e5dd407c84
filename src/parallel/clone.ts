import { RUNTIME } from "../support/runtime.js";
import { messageOf } from "../support/settle.js";

// An `import` of it would load every module that its getters lead to.
const v8 = process.getBuiltinModule("node:v8");

/** A value in the format of structured clone. Every plan moves these same bytes, so all copy alike. */
export function toBytes(value: unknown): Uint8Array {
  // Bun has only the function. Node's function differs from structured clone for typed arrays, and its class does not.
  if (RUNTIME === "bun") return v8.serialize(value);
  const serializer = new v8.Serializer();
  serializer.writeHeader();
  serializer.writeValue(value);
  return serializer.releaseBuffer();
}

/** The copy of a value that `toBytes` was given. */
export function fromBytes(bytes: Uint8Array): unknown {
  if (RUNTIME === "bun") return v8.deserialize(bytes);
  const deserializer = new v8.Deserializer(bytes);
  deserializer.readHeader();
  return deserializer.readValue();
}

/** Why `value` cannot be copied, or `undefined` if it can. */
export function cloneProblem(value: unknown): string | undefined {
  try {
    toBytes(value);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

const DEEPEST_PATH = 20;

/** The path to the part of `value` that cannot be copied, such as `.options.onDone`. */
function pathToProblem(value: unknown, above: readonly unknown[] = []): string {
  if (typeof value !== "object" || value === null || above.length >= DEEPEST_PATH) return "";
  const outer = [...above, value];
  try {
    const [key, part] =
      Object.entries(value).find(([, one]) => !outer.includes(one) && cloneProblem(one)) ?? [];
    return key === undefined
      ? ""
      : (Array.isArray(value) ? `[${key}]` : `.${key}`) + pathToProblem(part, outer);
  } catch {
    return "";
  }
}

/**
 * An item or a result as it is now: the bytes of an object, or a primitive itself. Each is copied alone and at
 * once, so that no reuse or sharing of objects can make the outcome depend on the chunks. If it cannot be
 * copied, the error names it and has its `index`.
 */
export function freeze(value: unknown, index: number, what: "item" | "result"): unknown {
  if (Object(value) !== value && typeof value !== "symbol") return value;
  try {
    return toBytes(value);
  } catch (error) {
    const subject = what === "item" ? `Item ${index}` : `The result of item ${index}`;
    const message = `${subject} cannot be sent between workers, at ${what}${pathToProblem(value)}: ${messageOf(error).slice(0, 200)}`;
    throw Object.assign(new TypeError(message), { index });
  }
}

/** The copy of what `freeze` was given. */
export function thaw(frozen: unknown): unknown {
  return frozen instanceof Uint8Array ? fromBytes(frozen) : frozen;
}
