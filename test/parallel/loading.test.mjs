// A worker starts without most of the package, and loads it when a task or a report needs it.
import { writeFileSync } from "node:fs";
import { future, parallelMap, tasksOf } from "semterm/parallel";
import { capture } from "semterm/testing";
import { describe, expect, test } from "vitest";
import { runPiped, script, until } from "../helpers/child.mjs";
import { newFile, watched } from "./each-plan.mjs";

const SILENT = new URL("silent-tasks.mjs", import.meta.url);
const tasks = tasksOf(SILENT);
const PARALLEL = `const { future, tasksOf } = await import("semterm/parallel"); const tasks = tasksOf("${SILENT}");`;

describe.each(["threads:1", "processes:1"])("under %s", (plan) => {
  const fresh = { plan, isolate: true };

  test("a silent task loads no more of the package", async () => {
    expect(await parallelMap([0], tasks.loadedFiles, fresh)).toEqual([[]]);
  });

  test("a task that imports the package late is drawn by the parent, in its theme", async () => {
    const theme = { ".pkg": { before: "pkg:" } };
    expect(await capture(() => future(tasks.printLate, "a", fresh), { theme })).toBe("pkg:a\n");
  });

  test("so is one whose worker had the package from a preload", async () => {
    const source = `${PARALLEL}
      await cli.div({ theme: { ".pkg": { before: "pkg:" } } }, () => future(tasks.printLate, "a", { plan: "${plan}" }));`;
    const env = { NODE_OPTIONS: "--import=semterm" };
    expect(await runPiped(source, { env })).toMatchObject({ stderr: "pkg:a\n", status: 0 });
  });

  test("a task that imports only semterm/parallel runs its own calls in place", async () => {
    expect(await future(tasks.nestLate, 0, fresh)).toBe(true);
  });

  test("the first report of a task arrives", async () => {
    const work = () => parallelMap(["stays"], tasks.report, { ...fresh, total: 2 });
    expect(await capture(work)).toContain("stays");
  });

  test("the bar counts the finished items of a chunk that is blocked", async () => {
    const file = newFile();
    const { of, result } = watched(() =>
      parallelMap(["", "", file], tasks.blockUntil, { plan, chunkSize: 3 }),
    );
    await until(() => of("update").at(-1)?.current === 2).finally(() => writeFileSync(file, ""));
    await result;
    expect(of("finish")).toMatchObject([{ current: 3 }]);
  });

  test("a task that runs out of descriptors fails with that error", async () => {
    const source = `${PARALLEL}
      const error = await future(tasks.useUpDescriptors, 0, { plan: "${plan}" }).catch((error) => error);
      console.log(error.code);`;
    const limited = ["-c", 'ulimit -n 200; exec "$@"', "sh", process.execPath, ...script(source)];
    expect((await runPiped(limited, { command: "sh" })).stdout).toBe("EMFILE\n");
  });
});

test("a thread's tick of any amount loads no more of the package", async () => {
  const options = { plan: "threads:1", isolate: true, total: 3 };
  expect(await parallelMap([1, 2], tasks.loadedByTick, options)).toEqual([[], []]);
});
