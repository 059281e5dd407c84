import { CliError, styledReport } from "../document/cli-error.js";
import type { Report } from "../document/elements.js";
import { Described, type Descriptions, descriptionsOf } from "../markup/describe.js";
import { fill } from "../markup/message.js";
import { glueTemplate, parseTemplate } from "../markup/template.js";
import {
  Filled,
  Inflected,
  type PluralForms,
  Quantity,
  quantityOf,
  Styled,
  UNPRINTABLE,
  Vector,
} from "../markup/values.js";
import { encode, LOSSLESS } from "../text/encode.js";
import type { Properties } from "../theme/properties.js";
import { BuiltInWidget, isWidget, type Widget } from "../widgets/widget.js";
import { rebuildWidget } from "./recipes.js";

/** Text, a value in it or an element, as JSON. It keeps all that a theme could ask of it. */
export type Packed =
  | string
  | number
  | boolean
  | null
  | readonly ["undefined"]
  | readonly ["number" | "bigint", string]
  | readonly ["array" | "set" | "map" | "object" | "widget", readonly Packed[]]
  | readonly ["message", string | readonly string[], readonly Packed[]]
  | readonly ["no" | "qty", Packed]
  | readonly ["vector" | "plural", Packed, Packed]
  | readonly ["described", Descriptions];

const MAX_DEPTH = 100;
const MAX_OBJECTS = 1_000_000;

/** Packs values, and notes whether any could only be described. */
export class Packer {
  /** Whether a function, an instance of a class or a cycle was replaced by its description. */
  lossy = false;
  readonly #above = new Set<unknown>();
  #objects = 0;

  readonly pack = (value: unknown): Packed => {
    if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
    if (value === undefined) return ["undefined"];
    if (typeof value === "number") return Number.isFinite(value) ? value : ["number", String(value)];
    if (typeof value === "bigint") return ["bigint", String(value)];
    const fits = !this.#above.has(value) && this.#above.size < MAX_DEPTH && this.#objects++ < MAX_OBJECTS;
    try {
      if (fits) this.#above.add(value);
      const packed = fits ? this.#structure(value) : undefined;
      if (packed) return packed;
      this.lossy = true;
      return value instanceof Filled ? String(value) : ["described", descriptionsOf(value)];
    } catch {
      return UNPRINTABLE;
    } finally {
      if (fits) this.#above.delete(value);
    }
  };

  #structure(value: unknown): Packed | undefined {
    const { pack } = this;
    if (value instanceof Filled)
      return [
        "message",
        value.template.source,
        value.template.fields.map((field) => pack(value.read(field))),
      ];
    if (value instanceof Quantity) return [value.helper, pack(value.value)];
    if (value instanceof Inflected) return ["plural", pack(quantityOf(value.count)), pack(value.forms)];
    if (value instanceof Vector) return ["vector", pack(value.items), pack(value.properties)];
    if (value instanceof Styled) return encode(value.runs, LOSSLESS);
    if (value instanceof BuiltInWidget) return ["widget", value.recipe.map(pack)];
    if (Array.isArray(value)) return ["array", Array.from(value, pack)];
    if (value instanceof Set) return ["set", Array.from(value, pack)];
    if (value instanceof Map) return ["map", Array.from(value, pack)];
    const prototype = typeof value === "object" ? Object.getPrototypeOf(value) : undefined;
    const plain =
      (prototype === Object.prototype || prototype === null) && !Object.hasOwn(value as object, "toString");
    return plain ? ["object", Object.entries(value as object).map(pack)] : undefined;
  }
}

/** Packs a value, as it is now. */
export function pack(value: unknown): Packed {
  return new Packer().pack(value);
}

/** A value that shows as the packed one would have. */
export function unpack(packed: Packed): unknown {
  if (typeof packed !== "object" || packed === null) return packed;
  switch (packed[0]) {
    case "undefined":
      return undefined;
    case "number":
      return Number(packed[1]);
    case "bigint":
      return BigInt(packed[1]);
    case "array":
      return packed[1].map(unpack);
    case "set":
      return new Set(packed[1].map(unpack));
    case "map":
      return new Map(packed[1].map(unpack) as [unknown, unknown][]);
    case "object":
      return Object.fromEntries(packed[1].map(unpack) as [string, unknown][]);
    case "widget":
      return rebuildWidget(packed[1].map(unpack)) satisfies Widget;
    case "message":
      return fill(
        typeof packed[1] === "string" ? glueTemplate(packed[1]) : parseTemplate(packed[1]),
        packed[2].map(unpack),
        true,
      );
    case "no":
    case "qty":
      return new Quantity(packed[0], unpack(packed[1]));
    case "plural":
      return new Inflected(unpack(packed[1]), unpack(packed[2]) as PluralForms);
    case "vector":
      return new Vector(unpack(packed[1]) as unknown[], unpack(packed[2]) as Properties);
    case "described":
      return new Described(packed[1]);
  }
}

/** The styled text and the details of a `CliError`, packed. */
export function packReport(error: Error): Packed | undefined {
  const report = styledReport(error);
  return report && pack(report);
}

/** The `CliError` of a packed report. */
export function unpackReport(packed: Packed, options: { cause: unknown } | undefined): Error {
  const { text, bullets, excerpt } = unpack(packed) as Report;
  return new CliError(text, { bullets, ...(isWidget(excerpt) && { excerpt }), ...options });
}
