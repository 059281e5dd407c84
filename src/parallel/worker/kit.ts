// All that a worker needs of the rest of the package. Most tasks print nothing, and loading it would double the cost of
// their worker's start. So the build puts a stand-in for each of these functions there, which loads it when called.
export { adoptSettings } from "../../document/cli.js";
export { textOfCall } from "../../markup/message.js";
export { plainString } from "../../markup/plain.js";
export { isText } from "../../progress/state/options.js";
export { live } from "../../terminal/live.js";
export { pack, packReport, unpackReport } from "../portable.js";
export { joinWorker } from "./join.js";
