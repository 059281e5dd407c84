import { BoundedCache } from "../support/bounded-cache.js";

/** The deepest that spans may nest in a template, and messages in each other. */
export const MAX_NESTING = 32;

/** A malformed template or format. Its message points at the place and names the fix. */
export class TemplateError extends SyntaxError {
  override readonly name: string = "TemplateError";
  /** The template, with `${}` where a tagged one has a value. */
  readonly template: string;
  /** The offset of the mistake in `template`. */
  readonly offset: number;

  constructor(problem: string, template: string, offset: number) {
    const start = Math.max(template.lastIndexOf("\n", offset - 1) + 1, offset - 60);
    const line = template.slice(start, offset + 40).split("\n", 1)[0] as string;
    super(`${problem}\n  ${line.replace(/[\x00-\x1f\x7f-\x9f]/g, " ")}\n  ${" ".repeat(offset - start)}^`);
    this.template = template;
    this.offset = offset;
  }
}

/** A place for a value. */
export interface Field {
  readonly kind: "field";
  /** Its number among the fields of the template. */
  readonly slot: number;
  /** The keys that lead to its value. A tagged template has none. */
  readonly path: readonly string[];
  readonly helper: "no" | "qty" | undefined;
  readonly offset: number;
}

/** Words to choose from by a quantity. */
export interface Plural {
  readonly kind: "plural";
  readonly forms: readonly [zero: string, one: string, many: string];
  /** The field that gives the quantity. */
  readonly slot: number;
}

/** Text with a class. A link written as `[label](target)` has both parts. */
export interface Span {
  readonly kind: "span";
  readonly class: string;
  readonly children: readonly Markup[];
  readonly target: readonly Markup[] | undefined;
}

/** A node of a parsed template. */
export type Markup = string | Field | Plural | Span;

/** A parsed template. */
export interface Template {
  /** A glue string, or the strings between the values of a tagged template. */
  readonly source: string | readonly string[];
  readonly nodes: readonly Markup[];
  readonly fields: readonly Field[];
}

const HOLE = "${}";
const NAME = "[\\w$\\u0080-\\uffff]+";
const FIELD = new RegExp(`^(?:(no|qty)\\(\\s*(${NAME}(?:\\.${NAME})*)\\s*\\)|(${NAME}(?:\\.${NAME})*))$`);
const LINK_CLASSES = ["href", "run", "help", "topic"];

/** Splits `[label](target)`. Only the template's own text can hold the brackets, never a value. */
function splitLink(nodes: readonly Markup[]): [Markup[], Markup[]] | undefined {
  const [first, last] = [nodes[0], nodes.at(-1)];
  if (typeof first !== "string" || typeof last !== "string" || first[0] !== "[" || !last.endsWith(")"))
    return;
  const at = nodes.findIndex((node) => typeof node === "string" && node.includes("]("));
  const middle = nodes[at];
  if (typeof middle !== "string") return;
  const label = [...nodes.slice(0, at), middle.slice(0, middle.indexOf("]("))];
  const target = [middle.slice(middle.indexOf("](") + 2), ...nodes.slice(at + 1)];
  return [
    label.with(0, (label[0] as string).slice(1)),
    target.with(-1, (target.at(-1) as string).slice(0, -1)),
  ];
}

class Parser {
  readonly fields: Field[] = [];
  readonly #text: string;
  readonly #tagged: boolean;
  readonly #holes = new Set<number>();
  #position = 0;
  #firstPlural: { offset: number; afterField: boolean } | undefined;

  constructor(source: string | readonly string[]) {
    this.#tagged = typeof source !== "string";
    this.#text = typeof source === "string" ? source : source.join(HOLE);
    let offset = 0;
    for (const part of typeof source === "string" ? [] : source.slice(0, -1)) {
      this.#holes.add(offset + part.length);
      offset += part.length + HOLE.length;
    }
  }

  parse(): Markup[] {
    const nodes = this.#sequence(0, 0);
    const plural = this.#firstPlural;
    if (plural && !plural.afterField && this.fields.length !== 1) {
      const fix = this.#tagged ? "${qty(n)}" : "{qty(n)}";
      const cause = this.fields.length === 0 ? "has no quantity" : "comes before several values";
      this.#fail(`This plural ${cause}. Put the count, or ${fix}, before it.`, plural.offset);
    }
    return nodes;
  }

  #fail(problem: string, offset: number): never {
    throw new TemplateError(problem, this.#text, offset);
  }

  #sequence(depth: number, openedAt: number): Markup[] {
    const text = this.#text;
    const nodes: Markup[] = [];
    const special = /[{}$]/g;
    let literal = "";
    let openBraces = 0;
    for (;;) {
      special.lastIndex = this.#position;
      const at = special.exec(text)?.index ?? text.length;
      const character = text[at];
      literal += text.slice(this.#position, at);
      this.#position = at + 1;
      // Inside a span `}}` closes spans, unless it answers a `{{` there.
      const doubled = text[at + 1] === character && (character === "{" || depth === 0 || openBraces > 0);
      if (character === "$" && !this.#holes.has(at)) literal += character;
      else if (doubled && (character === "{" || character === "}")) {
        literal += character;
        openBraces += character === "{" ? 1 : -1;
        this.#position++;
      } else {
        if (literal !== "") nodes.push(literal);
        literal = "";
        if (character === "$") nodes.push(this.#field([], undefined, at, at + HOLE.length));
        else if (character === "{") nodes.push(this.#braced(at, depth));
        else if (character === "}" && depth === 0)
          this.#fail('This "}" closes nothing. Write "}}" for a brace.', at);
        else if (!character && depth > 0)
          this.#fail('This span is never closed. Add a "}" at its end.', openedAt);
        else return nodes;
      }
    }
  }

  #field(path: readonly string[], helper: Field["helper"], offset: number, end: number): Field {
    const field: Field = { kind: "field", slot: this.fields.length, path, helper, offset };
    this.fields.push(field);
    this.#position = end;
    return field;
  }

  #braced(at: number, depth: number): Markup {
    const text = this.#text;
    if (text[at + 1] === ".") return this.#span(at, depth);
    const end = text.indexOf("}", at);
    if (end < 0) this.#fail('This "{" is never closed. Add a "}", or write "{{" for a brace.', at);
    const body = text.slice(at + 1, end);
    if (body[0] === "?") return this.#plural(body.slice(1), at, end);
    if (this.#tagged) {
      this.#fail(
        'A tagged template takes values as ${value} and classes as {.class text}. Write "{{" for a brace.',
        at,
      );
    }
    const [, helper, argument, name] = FIELD.exec(body.trim()) ?? [];
    const path = (argument ?? name)?.split(".");
    if (!path) {
      this.#fail(
        'A field is {name}, {a.b}, {no(n)} or {qty(n)}; no code is run. Write "{{" for a brace.',
        at,
      );
    }
    return this.#field(path, helper as Field["helper"], at, end + 1);
  }

  #span(at: number, depth: number): Span {
    if (depth >= MAX_NESTING)
      this.#fail(`Spans nest more than ${MAX_NESTING} deep. Flatten the template.`, at);
    const head = /\{\.([\w-]+)\s/y;
    head.lastIndex = at;
    const name = head.exec(this.#text)?.[1];
    if (!name) this.#fail("A span is a class, a space and its text, as in {.emph text}.", at);
    this.#position = head.lastIndex;
    const nodes = this.#sequence(depth + 1, at);
    const [children, target] = (LINK_CLASSES.includes(name) && splitLink(nodes)) || [nodes, undefined];
    return { kind: "span", class: name, children, target };
  }

  #plural(body: string, at: number, end: number): Plural {
    const words = body.split("/");
    if (body === "" || words.length > 3 || body.includes("{")) {
      this.#fail("A plural is one to three plain words, as in {?s}, {?y/ies} or {?no/the/the}.", at);
    }
    this.#firstPlural ??= { offset: at, afterField: this.fields.length > 0 };
    this.#position = end + 1;
    const many = words.at(-1) as string;
    const forms = [words.at(-3) ?? many, words.at(-2) ?? "", many] as const;
    return { kind: "plural", forms, slot: Math.max(0, this.fields.length - 1) };
  }
}

/** Parses a glue string, or the strings of a tagged template. */
export function parseTemplate(source: string | readonly string[]): Template {
  const parser = new Parser(source);
  return { source, nodes: parser.parse(), fields: parser.fields };
}

const glueTemplates = new BoundedCache<Template>(1000);
const LONGEST_CACHED = 4096;

/** Parses a glue string once. */
export function glueTemplate(source: string): Template {
  if (source.length > LONGEST_CACHED) return parseTemplate(source);
  return glueTemplates.get(source) ?? glueTemplates.set(source, parseTemplate(source));
}
