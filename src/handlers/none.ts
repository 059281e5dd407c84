import type { ProgressHandler, Throttle } from "../settings/progress-types.js";
import { defineHandler } from "./shared.js";

/** Shows nothing. It is always able, so no handler after it in a list is tried. */
export function none(options?: Throttle): ProgressHandler {
  return defineHandler("none", {}, options, () => ({ silent: true, open: () => ({}) }));
}
