import { once } from "../support/once.js";
import { RUNTIME } from "../support/runtime.js";
import { messageOf } from "../support/settle.js";

// Numbers and strings travel without it. An `import` would load every module that its getters lead to.
const v8 = once(() => process.getBuiltinModule("node:v8"));

/** A value in the format of structured clone. Every plan moves these same bytes, so all copy alike. */
export function toBytes(value: unknown): Uint8Array {
  // Bun has only the function. Node's function differs from structured clone for typed arrays, and its class does not.
  if (RUNTIME === "bun") return v8().serialize(value);
  const serializer = new (v8().Serializer)();
  serializer.writeHeader();
  serializer.writeValue(value);
  return serializer.releaseBuffer();
}

/** The copy of a value that `toBytes` was given. */
export function fromBytes(bytes: Uint8Array): unknown {
  if (RUNTIME === "bun") return v8().deserialize(bytes);
  const deserializer = new (v8().Deserializer)(bytes);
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
export function pathToProblem(value: unknown, above: readonly unknown[] = []): string {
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
