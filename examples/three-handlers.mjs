// One job, shown through three handlers with no change to its code.
import { setTimeout as sleep } from "node:timers/promises";
import { cli, progressor, withProgress } from "semterm";

async function job() {
  const p = progressor({ name: "Indexing", steps: 30, clear: false });
  for (let shard = 1; shard <= 30; shard++) {
    await sleep(35);
    p(`shard ${shard}`);
  }
}

for (const handler of ["text", "background", "logger"]) {
  cli.h3(handler);
  await withProgress({ handlers: [handler, "log"] }, job);
}
