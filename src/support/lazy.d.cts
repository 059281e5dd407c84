interface HandlerPeers {
  ora: typeof import("ora");
  "cli-progress": typeof import("cli-progress");
  "@opentelemetry/api": typeof import("@opentelemetry/api");
}

/** Loaders for code that most runs never need. Each call goes through `require`, so keep the result on hot paths. */
declare const lazy: {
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
};
export = lazy;
