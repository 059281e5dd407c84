import type { ProgressHandler, Throttle } from "../settings/progress-types.js";
import { string } from "../support/checks.js";
import { defineHandler, knownPercent, oldestOnly } from "./shared.js";

/** The options of the `fileSize` handler. */
export interface FileSizeOptions extends Throttle {
  /** The default is `semterm.progress` in the working directory. */
  file?: string;
}

const FULL = 100;

function resize(file: string, size: number): void {
  const { closeSync, constants, fstatSync, ftruncateSync, openSync } = process.getBuiltinModule("node:fs");
  const descriptor = openSync(file, constants.O_RDWR | constants.O_CREAT);
  try {
    if (fstatSync(descriptor).size > FULL)
      throw new Error(`${file} holds more than ${FULL} bytes, so it is no progress file`);
    ftruncateSync(descriptor, size);
  } finally {
    closeSync(descriptor);
  }
}

/** Keeps a file at 0 to 100 bytes, the percentage, so that `ls -l` shows how far a job is. */
export function fileSize(options?: FileSizeOptions): ProgressHandler {
  return defineHandler("fileSize", { file: string }, options, ({ file = "semterm.progress" }) => ({
    interval: 400,
    open: oldestOnly((bar) => {
      const update = (): void => {
        const size = knownPercent(bar);
        // The size is all that there is to see, so work that failed must not look complete.
        resize(file, bar.outcome === "done" ? size : Math.min(size, FULL - 1));
      };
      update();
      return { update, finish: update };
    }),
  }));
}
