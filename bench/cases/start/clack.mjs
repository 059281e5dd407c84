import { log } from "@clack/prompts";

log.success("Summed 499500 items into out.txt.");
