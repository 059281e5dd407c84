// A handler of your own: one dot for each update, and at most 20 of them.
import { setTimeout as sleep } from "node:timers/promises";
import { progressAlong, withProgress } from "semterm";

const dots = {
  name: "dots",
  times: 20,
  start: ({ name }) => process.stderr.write(`${name} `),
  update: () => process.stderr.write("."),
  finish: ({ outcome }) => process.stderr.write(` ${outcome}\n`),
};

await withProgress({ handlersOnly: [dots] }, async () => {
  for (const _ of progressAlong(100, "Waiting")) await sleep(10);
});
