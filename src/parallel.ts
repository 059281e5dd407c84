export { availableCores } from "./parallel/cores.js";
export { type FutureOptions, future, type ParallelOptions, parallelMap } from "./parallel/map.js";
export { type PlanSpec, plan } from "./parallel/plan.js";
export { relayFrom, relayTo } from "./parallel/relay.js";
export { type Task, type TaskContext, type TaskFunction, task } from "./parallel/task.js";
