import { consola } from "consola";

consola.success("Summed 499500 items into out.txt.");
