import { parentPort } from "node:worker_threads";
import { cli, msg, progressAlong, progressStep } from "semterm";
import { relayTo } from "semterm/parallel";

relayTo(parentPort ?? process);
cli.rule({ left: msg`{.pkg a}` });
cli.text`${[Number.NaN, 2n]} thing{?s}`;
for (const _ of progressAlong(1e6, { showAfter: 0, format: "{pb_current}" }));
progressStep("Left open");
if (parentPort) parentPort.postMessage("own message");
else process.send("own message");
