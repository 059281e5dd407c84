// The package as users get it: packed or from git, in an empty project, on each runtime. It needs a registry.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { longestStandstill, runOnTerminal, runPiped } from "../test/helpers/child.mjs";
import { root, tempFolder } from "../test/helpers/files.mjs";

const NEWEST_LTS = 26;
const INSTALL_LIMIT = 600_000;
const machineEnv = JSON.parse(process.env.MACHINE_ENV);
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env: machineEnv, encoding: "utf8", stdio: "pipe" });
const tool = (name, ...args) =>
  runPiped(args, { command: join(root, "node_modules/.bin", name), env: machineEnv });

// The main example: a step that blocks, then a synchronous loop. An async function lets it be CommonJS as well.
const [imports, main] = readFileSync(join(root, "examples/deploy.mjs"), "utf8").split(
  /(?<=from "semterm";\n)/,
);
const body = `(async () => {${main}})();`;
const FILES = {
  "package.json": "{}",
  "main.mjs": imports + body,
  "main.cjs": imports.replace("import", "const").replace('from "semterm"', '= require("semterm")') + body,
  // All that is loaded on first need.
  "lazy.mjs": `import { cli, progressBar } from "semterm"; import { wrap } from "semterm/ansi"; import { diffChars } from "semterm/widgets";
    cli.code("const a"); cli.print(diffChars("ab", "ac")); cli.text(wrap("👩‍💻👩‍💻", 2, { hard: true }).length); progressBar({ showAfter: 0 }).done();`,
  "config.json":
    '{ /* mine */ "theme": { ".token-keyword": { "after": "!", "color": "#f80" } }, "progress": { "spinner": "moon", "handlersOnly": ["debug"] } }',
  "tasks.mjs":
    'import { cli } from "semterm"; export const double = (n) => { cli.text("task"); return 2 * n; };',
  "parallel.mjs": `import { parallelMap, task } from "semterm/parallel";
    console.log((await parallelMap([1, 2], task(new URL("./tasks.mjs", import.meta.url), "double"))).join());`,
  "peers.mjs": 'import { progressStep } from "semterm"; progressStep("Job").done();',
  "timers.test.mjs": `import { progressStep } from "semterm"; import { capture } from "semterm/testing";
    test("the example runs, and steps follow the fake time", async () => {
      vi.useFakeTimers();
      await import("./main.mjs");
      expect(capture(() => progressStep("Wait", () => void vi.advanceTimersByTime(5000)))).toBe("i Wait\\nv Wait [5s]\\n");
      expect(vi.getTimerCount()).toBe(0);
    });`,
};

function projectWith(source) {
  const project = tempFolder(FILES);
  run(project, "npm", "install", source);
  return project;
}

async function expectMainExample(args, options) {
  const { exitCode, frames, screen } = await runOnTerminal(args, options);
  expect(screen()).toMatch(
    /^\n── Deploy ─+\n✔ Scanning \[1\.\ds\]\nconsole\.log lands above the bar, whole\n! page-170\.html has no title\.\n✔ Packed 240 files into dist\/site\.tgz\.$/,
  );
  expect(exitCode).toBe(0);
  for (const moving of [/[⠀-⣿] Scanning/, /Compressing.*%/]) {
    const { changes, gap } = longestStandstill(frames, moving);
    expect(changes).toBeGreaterThan(6);
    expect(gap).toBeLessThan(500);
  }
}

function bundle(project, entry, format) {
  // Away from the project, so that nothing can be found in its node_modules.
  const outfile = join(tempFolder(), format === "esm" ? "bundle.mjs" : "bundle.cjs");
  const { warnings } = buildSync({
    absWorkingDir: project,
    entryPoints: [entry],
    outfile,
    format,
    bundle: true,
    minify: true,
    platform: "node",
  });
  expect(warnings).toEqual([]);
  return outfile;
}

async function expectLazyParts(project, args, command) {
  const env = { SEMTERM_CONFIG: join(project, "config.json"), TERM: "xterm" };
  expect((await runOnTerminal(args, { cwd: project, env, command })).screen()).toMatch(
    /^const! a\nabc\n2\n.* start .*\n.* finish /,
  );
}

let tarball;
const projects = {};

beforeAll(() => {
  const folder = tempFolder();
  run(root, "npm", "pack", "--pack-destination", folder);
  tarball = join(folder, readdirSync(folder)[0]);
  projects.tarball = projectWith(tarball);
  projects.git = projectWith(`git+file://${root}`);
}, INSTALL_LIMIT);

describe.each(["tarball", "git"])("installed from %s", (source) => {
  test.each(["main.mjs", "main.cjs"])("%s runs", (file) =>
    expectMainExample([file], { cwd: projects[source] }),
  );
  test.each(["esm", "cjs"])("it runs bundled as %s, minified", (format) =>
    expectMainExample([bundle(projects[source], "main.mjs", format)]),
  );
});

test.each(["esm", "cjs"])("what loads on first need is in a bundle as %s", (format) =>
  expectLazyParts(projects.tarball, [bundle(projects.tarball, "lazy.mjs", format)]),
);

test("it runs under vitest's fake timers", async () => {
  expect(await tool("vitest", "run", "--globals", "--root", projects.tarball)).toMatchObject({ status: 0 });
});

test("no optional peer is installed, and a handler without its package gives way with one warning", async () => {
  const cwd = projects.tarball;
  expect(["ora", "bullmq", "@xterm"].filter((name) => existsSync(join(cwd, "node_modules", name)))).toEqual(
    [],
  );
  const config = join(
    tempFolder({ "c.json": '{ "width": 200, "progress": { "handlers": ["ora", "log"] } }' }),
    "c.json",
  );
  expect((await runPiped(["peers.mjs"], { cwd, env: { SEMTERM_CONFIG: config } })).stderr).toMatch(
    /^! semterm: .*npm install ora\nℹ Job\n✔ Job/,
  );
  expect(
    (await runPiped(["parallel.mjs"], { cwd, env: { SEMTERM_PLAN: "redis://127.0.0.1:1" } })).stderr,
  ).toContain("npm install bullmq ioredis");
  expect((await runPiped(["doctor"], { cwd, command: join(cwd, "node_modules/.bin/semterm") })).status).toBe(
    0,
  );
});

test("the tarball holds only what users need", () => {
  const entries = run(root, "tar", "-tzf", tarball).trim().split("\n");
  const needed =
    /^package\/(package\.json|README\.md|LICENSE|config\.schema\.json|themes\/[\w-]+\.json|dist\/[\w-]+\.c?js|dist\/types\/.+\.d\.c?ts)$/;
  expect(entries.filter((entry) => !needed.test(entry))).toEqual([]);
});

test("publint and arethetypeswrong are clean", async () => {
  expect(await tool("publint", "run", tarball, "--strict", "--level", "warning")).toMatchObject({
    status: 0,
  });

  expect(await tool("attw", tarball)).toMatchObject({ status: 0 });
});

describe("on other runtimes", () => {
  let binaries;
  beforeAll(() => {
    const folder = tempFolder({ "package.json": "{}" });
    run(folder, "npm", "install", `node@${NEWEST_LTS}`, "bun@1", "deno@2");
    binaries = join(folder, "node_modules/.bin");
  }, INSTALL_LIMIT);

  describe.each([["node"], ["bun"], ["deno", "run", "--allow-all", "--quiet"]])(
    "%s",
    (...[name, ...flags]) => {
      const options = () => ({ cwd: projects.tarball, command: join(binaries, name) });
      const args = (file) => [...flags.filter((flag) => typeof flag === "string"), file];

      test("the main example runs, and its spinner turns while blocked", () =>
        expectMainExample(args("main.mjs"), options()));
      test("what loads on first need loads", () =>
        expectLazyParts(projects.tarball, args("lazy.mjs"), options().command));
      test.each(["sequential", "threads:2", "processes:2"])("the plan %s runs", async (SEMTERM_PLAN) => {
        expect(await runPiped(args("parallel.mjs"), { ...options(), env: { SEMTERM_PLAN } })).toMatchObject({
          status: 0,
          stdout: "2,4\n",
          stderr: expect.stringContaining("task\ntask\n"),
        });
      });
    },
  );
});
