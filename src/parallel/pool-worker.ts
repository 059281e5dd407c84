// What tinypool loads in each thread or process. It is a bundle of its own, without what `worker/kit.ts` lists.
import type { ChunkResult } from "./chunk.js";
import { buffersOf, thaw } from "./frozen.js";
import { Board, ENDED } from "./pool/board.js";
import type { Assignment, Greeting } from "./pool/protocol.js";
import { endOfTurn, runChunk } from "./run-chunk.js";
import { hasLoaded, loadTask } from "./task.js";
import { BatchedTally } from "./worker/batched-tally.js";
import { connect, keepListeners, type Line } from "./worker/line.js";
import { registerLoaders } from "./worker/loaders.js";
import { RelayLink } from "./worker/relay-link.js";
import { Strays } from "./worker/strays.js";
import { takeOverStreams } from "./worker/streams.js";

let line: Line;
let board: Board;
let strays: Strays;
let link: RelayLink;
let lastStopped = 0;
/** The result that tinypool is about to send. */
let answer: ChunkResult | undefined;
const sharedValues = new Map<string, unknown>();

/** Makes this thread or process a worker. */
export async function greet(greeting: Greeting): Promise<void> {
  board = new Board(greeting.board, "r+");
  line = connect(greeting.port, (order) => {
    if ("stop" in order) lastStopped = order.stop;
    else sharedValues.delete(order.forget);
  });
  strays = new Strays(line.send, board, () => line.send({ type: "unanswered", result: answer }));
  keepListeners("message", "disconnect", "uncaughtException");
  link = new RelayLink(line.send);
  takeOverStreams(line.send);
  if (greeting.port) await registerLoaders();
}

function sharedValue({ shared }: Assignment): unknown {
  if (shared?.replaces) sharedValues.delete(shared.replaces);
  if (shared?.bytes) sharedValues.set(shared.id, thaw(shared.bytes));
  return shared && sharedValues.get(shared.id);
}

/** Takes the results so far out of `result`, and sends them, so that the worker's end cannot undo them. */
function sendAhead(result: ChunkResult): Promise<void> {
  const part = { ...result, values: result.values.splice(0), failures: result.failures.splice(0) };
  return line.flush({ type: "part", result: part }, buffersOf(part.values));
}

/** Runs one chunk. */
export default async function runAssignment(assignment: Assignment): Promise<ChunkResult> {
  const { serial, task, chunk } = assignment;
  link.follow(chunk.abilities);
  // Loading in the middle of an item would count towards its timeout.
  if (chunk.timeout !== undefined) link.join();
  const loaded = !hasLoaded(task);
  const tally = new BatchedTally(line.send, board.amount, board.showsProgress(chunk));
  const run = strays.open(chunk.start);
  board.reach(0);
  const result = await runChunk(chunk, {
    tally,
    shared: sharedValue(assignment),
    stopped: () => run.crashed || lastStopped === serial,
    load: () => strays.within(run, chunk.start, () => loadTask(task)),
    begin: () => line.send({ type: "begin", loaded }),
    reach: (offset) => offset > 0 && board.reach(offset),
    call: (work, item, context) => strays.within(run, context.index, () => work(item, context)),
    async deliver(soFar) {
      await endOfTurn();
      run.firstOpen++;
      if (!run.crashed) await sendAhead(soFar);
    },
  });
  // A rejection that an item has left unhandled can still fail it.
  await endOfTurn();
  board.reach(ENDED);
  strays.close();
  tally.close();
  if (buffersOf(result.values).length > 0) await sendAhead(result);
  answer = result;
  endOfTurn().then(() => {
    if (answer === result) answer = undefined;
  });
  return result;
}
