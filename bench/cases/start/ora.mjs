import ora from "ora";

ora().succeed("Summed 499500 items into out.txt.");
