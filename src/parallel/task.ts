import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { isMainThread } from "node:worker_threads";
import type { ProgressReporter } from "../progress/wrappers/reporter.js";
import { type Check, checkArgument, expected, isRecord, string } from "../support/checks.js";
import { importModule } from "../support/files.js";
import { unknownName } from "../support/nearest.js";

/** What every task is told of its item. */
interface ItemContext {
  /** The item's position in the input. */
  readonly index: number;
  /** Reports progress, as a `progressor` does. Its amounts count only where `parallelMap` was given a `total`. */
  readonly progress: ProgressReporter;
  /** A number from 0 up to 1. With a `seed`, each item has a stream of its own, the same under every plan. */
  readonly random: () => number;
}

/** What a task gets besides its item. `shared` is this worker's copy of the call's option of that name. */
export type TaskContext<Shared = unknown> = ItemContext &
  (unknown extends Shared ? { readonly shared?: Shared } : { readonly shared: Shared });

/** The function that a task's module exports. */
export type TaskFunction<Item = unknown, Result = unknown, Shared = unknown> = (
  item: Item,
  context: TaskContext<Shared>,
) => Result | PromiseLike<Result>;

declare const signature: unique symbol;

/** Names an exported function, which any worker can then load for itself. */
export interface Task<Item = unknown, Result = unknown, Shared = unknown> {
  readonly url: string;
  readonly name: string;
  readonly [signature]?: TaskFunction<Item, Result, Shared>;
}

const moduleUrl: Check<string> = (value) => {
  const given = value instanceof URL ? value.href : value;
  if (typeof given === "string" && given.startsWith("file:")) return given;
  if (typeof given === "string" && isAbsolute(given)) return pathToFileURL(given).href;
  return expected('a module as new URL("./file.js", import.meta.url) or as an absolute path', value);
};

/** Names the export `name` of a module as a task. The module is not loaded here. */
export function task<Item = unknown, Result = unknown, Shared = unknown>(
  module: URL | string,
  name: string = "default",
): Task<Item, Result, Shared> {
  return Object.freeze({
    url: checkArgument("task", moduleUrl, module),
    name: checkArgument("task", string, name),
  });
}

/** The task for a function, with its types. */
type TaskFor<Work> = Work extends (item: infer Item, context: infer Context) => infer Result
  ? Task<Item, Awaited<Result>, Context extends { shared: infer Shared } ? Shared : unknown>
  : never;

/** A task for each function that a module exports. */
export type Tasks<Module> = {
  readonly [Name in keyof Module as Module[Name] extends (...values: never[]) => unknown
    ? Exclude<Name, "then">
    : never]: TaskFor<Module[Name]>;
};

/** Names the exports of a module as tasks, typed by `typeof import("./module.js")`. The module is not loaded here. */
export function tasksOf<Module = Record<string, TaskFunction>>(module: URL | string): Tasks<Module> {
  const url = checkArgument("tasksOf", moduleUrl, module);
  // With a `then`, it would be taken for a promise.
  const get = (target: object, name: string | symbol): unknown =>
    typeof name === "string" && name !== "then" ? task(url, name) : Reflect.get(target, name);
  return new Proxy({}, { get }) as Tasks<Module>;
}

/** Accepts what `task` returns. */
export const taskReference: Check<Task> = (value) =>
  isRecord(value) && typeof value.url === "string" && typeof value.name === "string"
    ? { url: value.url, name: value.name }
    : expected("a task made by task(), since a function cannot be sent to a worker", value);

/** The functions that a module exports, by name. */
export async function exportedFunctions(url: string): Promise<Map<string, TaskFunction>> {
  const exported: Record<string, unknown> = await importModule(url);
  // Node finds the names that a CommonJS module exports only in simple cases.
  const all = { ...(isRecord(exported.default) && exported.default), ...exported };
  return new Map(
    Object.entries(all).filter((entry): entry is [string, TaskFunction] => typeof entry[1] === "function"),
  );
}

const modules = new Map<string, Map<string, TaskFunction>>();

/** Whether this thread has imported the module of a task. */
export function hasLoaded({ url }: Task): boolean {
  return modules.has(url);
}

/** Loads the function of a task. */
export async function loadTask({ url, name }: Task): Promise<TaskFunction> {
  const functions =
    modules.get(url) ??
    (await exportedFunctions(url).catch((error: NodeJS.ErrnoException) => {
      const notFound = error?.code === "ERR_MODULE_NOT_FOUND" || error?.code === "ERR_UNKNOWN_FILE_EXTENSION";
      if (
        notFound &&
        !isMainThread &&
        process.execArgv.some((flag) => /^--(import|loader|experimental-loader)/.test(flag))
      ) {
        error.message +=
          '. This loader may not reach threads: compile the task, or use the plan "processes".';
      }
      throw error;
    }));
  modules.set(url, functions);
  const found = functions.get(name);
  if (!found) throw new TypeError(`${url}: ${unknownName("exported function", name, functions.keys())}`);
  return found;
}
