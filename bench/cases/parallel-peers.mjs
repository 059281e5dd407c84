const module = new URL("./tasks.mjs", import.meta.url);
const POOLS = {
  tinypool: async () => (await import("tinypool")).Tinypool,
  piscina: async () => (await import("piscina")).Piscina,
};

async function load(contender, name, threads) {
  if (contender in POOLS) {
    const Pool = await POOLS[contender]();
    let pool;
    return (items) => {
      pool ??= new Pool({ filename: module.href, name, minThreads: threads, maxThreads: threads });
      return Promise.all(Array.from(items, (item) => pool.run(item)));
    };
  }
  const { parallelMap, task } = await import("semterm/parallel");
  return (items) => parallelMap(items, task(module, name), { name: "Working", plan: contender });
}

/**
 * Runs a task on each of `inputs` in turn, on one of `POOLS` or under a plan. Gives the time that loading that package
 * took, and then the time of each call. The first call starts the workers.
 */
export async function runAll(contender, name, threads, ...inputs) {
  const marks = [performance.now()];
  const run = await load(contender, name, threads);
  marks.push(performance.now());
  for (const items of inputs) {
    await run(items);
    marks.push(performance.now());
  }
  return marks.slice(1).map((mark, index) => mark - marks[index]);
}
