import { type ScopeStore, scopeStore } from "../../support/scope.js";
import { markPoolWorker } from "../nesting.js";
import { type RelayEvent, relayThrough } from "../relay-sender.js";

/** Tells the rest of the package that it runs in a worker, whose parent shows what is printed. */
export function joinWorker(send: (event: RelayEvent) => void, scopes: ScopeStore): void {
  scopeStore(scopes);
  markPoolWorker();
  relayThrough(send);
}
