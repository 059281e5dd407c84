/** What runs this code. Bun and Deno offer most of Node's modules, but differ in places. */
export const RUNTIME: "node" | "bun" | "deno" =
  "Bun" in globalThis ? "bun" : "Deno" in globalThis ? "deno" : "node";
