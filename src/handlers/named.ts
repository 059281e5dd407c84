import type { HandlerName, ProgressHandler } from "../settings/progress-types.js";
import { background } from "./background.js";
import { bell } from "./bell.js";
import { type BullmqJob, bullmq } from "./bullmq.js";
import { cliProgress } from "./cli-progress.js";
import { debug } from "./debug.js";
import { fileSize } from "./file-size.js";
import { json } from "./json.js";
import { type ListrTask, listr2 } from "./listr2.js";
import { logger } from "./logger.js";
import { none } from "./none.js";
import { notify } from "./notify.js";
import { opentelemetry } from "./opentelemetry.js";
import { ora } from "./ora.js";
import { say } from "./say.js";
import { taskbar } from "./taskbar.js";
import { text } from "./text.js";
import { servedWeb } from "./web/web.js";

/** The handler that each name stands for. This is an entry of its own, loaded when a name is first used. */
export const namedHandlers: Readonly<
  Record<Exclude<HandlerName, "terminal" | "log">, (options: object) => ProgressHandler>
> = {
  text,
  background,
  bell,
  taskbar,
  debug,
  none,
  logger,
  json,
  fileSize,
  say,
  notify,
  ora,
  opentelemetry,
  "cli-progress": cliProgress,
  listr2: (options: { task?: ListrTask } & object) => listr2(options.task as ListrTask, options as object),
  bullmq: (options: { job?: BullmqJob } & object) => bullmq(options.job as BullmqJob, options as object),
  web: servedWeb,
};
