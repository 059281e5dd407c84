import { suggest } from "../support/nearest.js";
import type { GlueArguments, GlueValues } from "./glue-types.js";
import { plainString } from "./plain.js";
import { isTagCall, taggedTemplate } from "./tagged.js";
import { glueTemplate, type Template, TemplateError } from "./template.js";
import { Filled } from "./values.js";

declare const messageBrand: unique symbol;

/** A template with its values, made by `msg`. It is rendered when it is shown, with the theme in force there. */
export interface Message {
  readonly [messageBrand]: true;
  /** The message as plain text. */
  toString(): string;
}

/** What every element takes: a plain string, which is always text, or a message, which may hold markup. */
export type Text = string | Message;

/** A function that takes a tagged template, or a glue string and its values. */
export interface TemplateFunction<Result> {
  (strings: TemplateStringsArray, ...values: unknown[]): Result;
  <const Source extends string, Values extends GlueValues<Source>>(
    template: Source,
    ...values: GlueArguments<Source, Values>
  ): Result;
}

class FilledMessage extends Filled implements Message {
  declare readonly [messageBrand]: true;

  override toString(): string {
    return plainString(this);
  }

  toJSON(): string {
    return plainString(this);
  }
}

/** A message from a parsed template. `values` is a list by field number, or the object that the fields name. */
export function fill(template: Template, values: object, byNumber: boolean): Message {
  return new FilledMessage(template, values, byNumber);
}

/** Throws if a glue template has a field that `has` denies. */
export function requireFields(
  template: Template,
  has: (key: string) => boolean,
  known: () => string[],
): void {
  for (const { path, offset } of template.fields) {
    const key = path[0] as string;
    if (has(key)) continue;
    const problem = `There is no value for {${key}}.${suggest(key, known())} Write "{{" for a brace.`;
    throw new TemplateError(problem, template.source as string, offset);
  }
}

/** The text of a call that may be a tagged template. */
export function textOfCall(first: unknown, rest: unknown[]): Text {
  return isTagCall(first) ? fill(taggedTemplate(first), rest, true) : (first as Text);
}

function createMessage(first: unknown, ...rest: unknown[]): Message {
  if (isTagCall(first)) return textOfCall(first, rest) as Message;
  if (typeof first !== "string")
    throw new TypeError("msg takes a tagged template, or a string and its values.");
  const template = glueTemplate(first);
  const values: object = Object(rest[0] ?? {});
  requireFields(
    template,
    (key) => key in values,
    () => Object.keys(values),
  );
  return fill(template, values, false);
}

/** Makes a message from a tagged template, or from a glue string and an object that is read at each render. */
export const msg: TemplateFunction<Message> = createMessage;

/** Takes what `msg` takes, and returns the plain string. */
export const pluralize: TemplateFunction<string> = (first: unknown, ...rest: unknown[]) =>
  String(createMessage(first, ...rest));
