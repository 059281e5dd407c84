import { availableParallelism } from "node:os";
import { availableCores, parallelMap, plan, task } from "semterm/parallel";
import { expect, test } from "vitest";
import { runPiped } from "../helpers/child.mjs";
import { describeWith } from "../helpers/tools.mjs";

/** The cores that are found on a machine of 64, with these system files and variables. */
async function coresWith(files, env, options) {
  const source = `import fs from "node:fs"; import os from "node:os"; import { syncBuiltinESMExports } from "node:module";
    const { availableCores } = await import("semterm/parallel");
    const files = ${JSON.stringify(files)};
    fs.readFileSync = (file) => files[file] ?? fs.openSync("/no/such/file");
    os.availableParallelism = () => 64;
    syncBuiltinESMExports();
    console.log(availableCores(${JSON.stringify(options)}));`;
  return Number((await runPiped(["--input-type=module", "-e", source], { env })).stdout);
}

const V2 = {
  "/proc/self/cgroup": "0::/a/b\n",
  "/proc/self/mountinfo": "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n",
};
const V1 = {
  "/proc/self/cgroup": "5:cpuset:/other\n4:cpu,cpuacct:/docker/x\n",
  "/proc/self/mountinfo":
    "35 25 0:30 /docker/x /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n",
  "/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us": "100000\n",
};

test.each([
  [64, { ...V2, "/sys/fs/cgroup/a/b/cpu.max": "max 100000\n" }],
  [
    3,
    { ...V2, "/sys/fs/cgroup/a/b/cpu.max": "800000 100000\n", "/sys/fs/cgroup/a/cpu.max": "340000 100000\n" },
  ],
  [1, { ...V2, "/sys/fs/cgroup/cpu.max": "10000 100000\n" }],
  [6, { ...V1, "/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": "600000\n" }],
  [64, { ...V1, "/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": "-1\n" }],
  [16, {}, { SLURM_CPUS_PER_TASK: "16", SLURM_CPUS_ON_NODE: "32" }],
  [8, {}, { NSLOTS: "8" }],
  [4, {}, { PBS_NUM_PPN: "4", PBS_NP: "12" }],
  [5, {}, { LSB_DJOB_NUMPROC: "5" }],
  [64, {}, { NSLOTS: "lots", SLURM_CPUS_PER_TASK: "-2", SEMTERM_CORES: "0" }],
  [99, {}, { SEMTERM_CORES: "100", NSLOTS: "8" }, { omit: 1 }],
  [1, {}, {}, { omit: 100 }],
])("%i cores, case %#", async (expected, files, env = {}, options = {}) => {
  expect(await coresWith(files, env, options)).toBe(expected);
});

test("on this machine it is a positive integer", () => {
  expect(Array.from({ length: availableParallelism() }, (_, index) => index + 1)).toContain(availableCores());
});

describeWith("taskset", "CPU affinity", () => {
  test("is respected", async () => {
    const source = 'console.log((await import("semterm/parallel")).availableCores())';
    expect(
      (
        await runPiped(["-c", "0", process.execPath, "--input-type=module", "-e", source], {
          command: "taskset",
        })
      ).stdout,
    ).toBe("1\n");
  });
});

test("a mistake in a plan or a task throws early, and a bad variable only warns", async () => {
  expect(() => plan("thread")).toThrow('Did you mean "threads"?');
  expect(() => plan("threads:0")).toThrow("from 1 to 1024 workers");
  expect(() => plan("redis://:hunter2@bad host")).toThrow(/^(?!.*hunter2)/);
  expect(() => task("./relative.js")).toThrow("import.meta.url");
  expect(() => parallelMap([1], (item) => item)).toThrow("a function cannot be sent");
  const source =
    'const { parallelMap, task } = await import("semterm/parallel"); console.log(await parallelMap([], task("/a.js")))';
  expect(await runPiped(source, { env: { SEMTERM_PLAN: "fast" } })).toMatchObject({
    stdout: "[]\n",
    stderr: expect.stringContaining("SEMTERM_PLAN: unknown plan"),
  });
});
