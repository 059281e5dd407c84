declare module "inline:*" {
  /** A module bundled into one script by the build, to start a thread from. */
  const source: string;
  export default source;
}

declare module "#loaders" {
  const source: import("./lazy.js").Loaders | typeof import("node:module");
  export default source;
}
