import type { NodeStream, OutputStream } from "./writer.js";

/** Passes a chunk on to the stream, with the callback of the write that was taken over. */
export type Forward = (chunk: string | Uint8Array) => unknown;

type Write = (chunk: unknown, ...rest: unknown[]) => unknown;

/** A stream whose writes have been taken over. */
export interface Interception {
  /** The `write` that the stream had. */
  readonly original: OutputStream["write"];
  restore(): void;
}

/** Sends every write on `stream` through `take`, until it is restored. */
export function intercept(
  stream: NodeStream,
  take: (chunk: string | Uint8Array, forward: Forward) => unknown,
): Interception {
  const original = stream.write as Write;
  const hadOwnWrite = Object.hasOwn(stream, "write");
  let active = true;
  const write: Write = (chunk, ...rest) => {
    const isText = typeof chunk === "string";
    if (!active || !(isText || chunk instanceof Uint8Array)) return original.call(stream, chunk, ...rest);
    const [encoding] = rest;
    const recode = isText && typeof encoding === "string" && !/^utf-?8$/i.test(encoding);
    const callbacks = rest.filter((argument) => typeof argument === "function");
    const given = recode ? Buffer.from(chunk, encoding as BufferEncoding) : chunk;
    return take(given, (output) => original.call(stream, output, ...callbacks));
  };
  stream.write = write;
  return {
    original,
    restore(): void {
      active = false;
      // Someone who has wrapped this write in turn keeps theirs, and this one now only passes on.
      if (stream.write !== write) return;
      if (hadOwnWrite) stream.write = original;
      else Reflect.deleteProperty(stream, "write");
    },
  };
}

const CONSOLE_METHODS = ["log", "info", "debug", "warn", "error", "trace", "dir", "table"] as const;

/** Runs each call of the console inside `around`, for runtimes whose console does not write through the streams. */
export function interceptConsole(around: (print: () => void) => void): () => void {
  let active = true;
  const wrapped = CONSOLE_METHODS.map((name) => {
    const original: (...values: unknown[]) => void = console[name] as never;
    const wrapper = (...values: unknown[]): void =>
      active ? around(() => original.apply(console, values)) : original.apply(console, values);
    console[name] = wrapper;
    return { name, original, wrapper };
  });
  return () => {
    active = false;
    for (const { name, original, wrapper } of wrapped)
      if (console[name] === wrapper) console[name] = original;
  };
}
