// The server of the `web` handler when it is chosen by name. It has a thread of its own, so that it answers
// while the job is in a synchronous loop. The build inlines this file as a string.
import { Hub, type WebBar } from "./hub.js";

/** What the thread is started with. */
export interface ServerSetup {
  readonly path: string;
  readonly port: number;
  /** The thread puts its port in the first word, or -1, and counts in the second each `null` that it has handled. */
  readonly answers: Int32Array;
}

const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
const { timingSafeEqual } = process.getBuiltinModule("node:crypto");
const { path, port, answers }: ServerSetup = workerData;
const secret = Buffer.from(path);
const hub = new Hub();

function answer(index: number, value: number): void {
  Atomics.store(answers, index, value);
  Atomics.notify(answers, index);
}

const server = process.getBuiltinModule("node:http").createServer((request, response) => {
  const given = Buffer.from(request.url ?? "").subarray(0, secret.length);
  if (given.length === secret.length && timingSafeEqual(given, secret)) hub.listener(request, response);
  else response.writeHead(404).end();
});
server.on("error", () => answer(0, -1));
server.listen(port, "127.0.0.1", () => answer(0, (server.address() as { port: number }).port));

parentPort?.on("message", (bar: WebBar | null) => {
  if (bar) hub.publish(bar);
  else setImmediate(() => answer(1, 1));
});
