import source from "#loaders";
import { once } from "./once.js";

interface HandlerPeers {
  ora: typeof import("ora");
  "cli-progress": typeof import("cli-progress");
  "@opentelemetry/api": typeof import("@opentelemetry/api");
}

/** What `loaders.cjs` exports. Each call goes through `require`, so keep the result on hot paths. */
export interface Loaders {
  ansiStyles(): typeof import("ansi-styles").default;
  diff(): typeof import("diff");
  jsonc(): typeof import("jsonc-parser");
  jsTokens(): typeof import("js-tokens").default;
  spinners(): Readonly<Record<string, { interval: number; frames: string[] }>>;
  stringWidth(): typeof import("string-width").default;
  supportsColor(): typeof import("supports-color").createSupportsColor;
  wrapAnsi(): typeof import("wrap-ansi").default;
  namedHandlers(): Readonly<Record<string, (options: object) => unknown>>;
  handlerPeer<Name extends keyof HandlerPeers>(name: Name): HandlerPeers[Name];
}

/**
 * The loaders of code that most runs never need. A bundler must see them imported, but on Node importing any
 * CommonJS file adds a tenth to a short run. So `#loaders` is that file for a bundler, and `node:module` for Node.
 */
export const lazy: () => Loaders = once(() => {
  if (!("createRequire" in source)) return source;
  // The `try` also keeps esbuild from warning of `import.meta` in a CommonJS bundle, where this never runs.
  try {
    return source.createRequire(import.meta.url)("./loaders.cjs") as Loaders;
  } catch (cause) {
    throw new Error('semterm was bundled without its loaders. Bundle it with the "module" condition.', {
      cause,
    });
  }
});
