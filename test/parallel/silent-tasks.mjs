// Tasks in a module that does not import semterm, so that their worker starts without it.
import { existsSync, openSync } from "node:fs";
import { createRequire } from "node:module";

export function loadedFiles() {
  return Object.keys(createRequire(import.meta.url).cache).filter((file) => /dist.[^/\\]+\.cjs$/.test(file));
}

export function loadedByTick(amount, { progress }) {
  progress.tick(amount);
  return loadedFiles();
}

export function blockUntil(file) {
  while (file && !existsSync(file)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
}

export function report(message, { progress }) {
  progress({ amount: 2, message, sticky: true });
}

export async function printLate(text) {
  const { cli } = await import("semterm");
  cli.text`{.pkg ${text}}`;
}

export const processId = () => process.pid;

export async function nestLate() {
  const { future, task } = await import("semterm/parallel");
  return process.pid === (await future(task(import.meta.url, "processId"), 0, { plan: "processes:1" }));
}

export function useUpDescriptors() {
  for (;;) openSync(process.execPath, "r");
}
