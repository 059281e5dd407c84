// A build with nested steps, of which one blocks the main thread and one fails.
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { CliError, cli, msg, progressAlong, progressStep } from "semterm";

async function compile(name, modules) {
  await progressStep(msg`Compiling {.pkg ${name}}`, async () => {
    for (const _ of progressAlong(modules, "modules")) await sleep(20);
  });
}

async function checkLinks() {
  await sleep(600);
  throw new CliError(msg`Found ${2} broken link{?s}.`, {
    bullets: [["i", msg`The first is in {.file docs/intro.md:12}.`]],
  });
}

try {
  await progressStep("Building", async () => {
    await Promise.all([compile("core", 60), compile("server", 90)]);
    progressStep("Linking", () => execFileSync(process.execPath, ["-e", "setTimeout(() => {}, 1000)"]));
  });
  await progressStep("Checking links", checkLinks);
} catch (error) {
  cli.error(error);
}
