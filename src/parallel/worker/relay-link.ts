import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { adoptSettings, type PortableSettings } from "../../document/cli.js";
import { scopeStore } from "../../support/scope.js";
import type { RelayEvent } from "../relay-sender.js";
import { joinWorker } from "./join.js";

/** The build ends each entry of the package with a call of the function that `process` has under this key. */
const ON_LOAD = Symbol.for("semterm.loading.1");

/** Whether a preload has brought the package before the worker. */
function isPreloaded(): boolean {
  const { cache } = process.getBuiltinModule("node:module").createRequire(import.meta.url);
  const folder = dirname(fileURLToPath(import.meta.url));
  return Object.keys(cache).some((file) => dirname(file) === folder);
}

/** Connects the rest of the package to the parent as soon as it is loaded, be it by a task or by the worker. */
export class RelayLink {
  readonly #send: (event: RelayEvent) => void;
  #joined = false;
  #wanted: PortableSettings | undefined;
  #adopted: string | undefined;

  constructor(send: (event: RelayEvent) => void) {
    this.#send = send;
    if (isPreloaded()) this.join();
    Object.assign(process, { [ON_LOAD]: () => this.join() });
  }

  /** Loads and connects it, unless that has been done. */
  join(): void {
    if (this.#joined) return;
    // Loading calls this again.
    this.#joined = true;
    try {
      joinWorker(this.#send, scopeStore());
    } catch (error) {
      this.#joined = false;
      throw error;
    }
    if (this.#wanted) this.follow(this.#wanted);
  }

  /** Has text laid out by these settings from now on. */
  follow(settings: PortableSettings): void {
    this.#wanted = settings;
    if (!this.#joined) return;
    const text = JSON.stringify(settings);
    if (text !== this.#adopted) adoptSettings(settings);
    this.#adopted = text;
  }
}
