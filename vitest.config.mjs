import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    dir: "test",
    setupFiles: ["test/helpers/setup.mjs"],
    // The built package is loaded by Node itself, exactly as a user's program loads it.
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Many tests watch a child process in real time, and would starve each other.
    fileParallelism: false,
  },
});
