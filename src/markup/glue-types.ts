type Argument<Field extends string> = Field extends ` ${infer Rest}` | `${infer Rest} `
  ? Argument<Rest>
  : Field extends `${"no" | "qty"}(${infer Path})`
    ? Argument<Path>
    : Field;

type Paths<Source extends string, Found extends string = never> = Source extends `${string}{${infer Rest}`
  ? Rest extends `${"{" | "." | "?"}${infer After}`
    ? Paths<After, Found>
    : Rest extends `${infer Field}}${infer After}`
      ? Paths<After, Found | Argument<Field>>
      : Found
  : Found;

type Head<Path extends string> = Path extends `${infer Key}.${string}` ? Key : Path;

type Tail<Path extends string, Key extends string> = Path extends `${Key}.${infer Rest}` ? Rest : never;

type Shape<Path extends string> = [Path] extends [never]
  ? unknown
  : { readonly [Key in Head<Path>]: Shape<Tail<Path, Key>> };

/** The object that a glue string needs: one key for each of its fields. */
export type GlueValues<Source extends string> = object & Shape<Paths<Source>>;

/** The arguments after a glue string: its values, which only a string without fields may leave out. */
export type GlueArguments<Source extends string, Values> = [Paths<Source>] extends [never]
  ? [values?: Values]
  : [values: Values];
