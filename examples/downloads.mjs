// Downloads four files at once from a local HTTP server, each with its own bar.
import { once } from "node:events";
import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { cli, progressMap, progressStream } from "semterm";

const SIZES = { "base.img": 6_000_000, "docs.tgz": 2_400_000, "font.zip": 3_600_000, "data.csv": 1_800_000 };
const PIECE = 60_000;

const server = createServer(async (request, response) => {
  const size = SIZES[request.url.slice(1)];
  response.writeHead(200, { "content-length": size });
  for (let sent = 0; sent < size; sent += PIECE) {
    response.write(Buffer.alloc(PIECE));
    await sleep(25);
  }
  response.end();
}).listen(0, "127.0.0.1");
await once(server, "listening");
const folder = await mkdtemp(join(tmpdir(), "downloads-"));

async function download(name) {
  const response = await fetch(`http://127.0.0.1:${server.address().port}/${name}`);
  const counter = progressStream({ name, total: response.headers.get("content-length") });
  await pipeline(response.body, counter, createWriteStream(join(folder, name)));
  cli.alertSuccess`Saved {.file ${name}}, {.bytes ${counter.bar.current}}.`;
}

try {
  await progressMap(Object.keys(SIZES), download, { name: "Downloading", type: "tasks", concurrency: 3 });
} finally {
  server.close();
  await rm(folder, { recursive: true });
}
