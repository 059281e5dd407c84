// The README's example, on stand-in work. Both the scan and the loop block the main thread.
import { cli, progressAlong, progressStep } from "semterm";

const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const target = "dist/site.tgz";

function scan() {
  block(1200);
  return Array.from({ length: 240 }, (_, index) => `page-${index}.html`);
}

function compress(file) {
  block(10);
  if (file === "page-90.html") console.log("console.log lands above the bar, whole");
  if (file === "page-170.html") cli.alertWarning`{.file ${file}} has no title.`;
}

cli.h1("Deploy");
const files = await progressStep("Scanning", () => scan());
for (const file of progressAlong(files, "Compressing")) compress(file);
cli.alertSuccess`Packed ${files.length} file{?s} into {.file ${target}}.`;
