// What the types accept and refuse. This file is only type-checked, beside the manual's examples.
import { cli, msg, pluralize, progressAlong, progressBar, progressStep } from "semterm";
import { parallelMap, task } from "semterm/parallel";
import { table } from "semterm/widgets";

const values = { n: 1, user: { name: "ann" }, unused: true };
msg("{n} file{?s} of {.emph {user.name}}, {no(n)} {qty(n)} {{braces}}", values);
msg("{.code {{literal}}} and nothing else");
msg(String("{known} only at run time"), values);
// @ts-expect-error: a key is missing
msg("{n} in {.file {dir}}", values);
// @ts-expect-error: a nested key is missing
msg("{user.age}", values);
// @ts-expect-error: the key of a helper is missing
pluralize("{no(count)}", values);
// @ts-expect-error: the values are missing
msg("{n}");
// @ts-expect-error: an object is not a message
cli.text({ toString: () => "a" });
// @ts-expect-error: there is no such property
cli.div({ theme: { h1: { colour: "red" } } });

table([{ name: "a", size: 1 }], {
  columns: ["name", { key: "size", format: (size, row) => size.toFixed() + row.name }],
});
table([["a", 1]], { columns: ["Name", { header: "Size", digits: 1 }] });
// @ts-expect-error: the rows have no such key
table([{ name: "a" }], { columns: ["nmae"] });

export const fromSync: number = progressStep("a", () => 1);
export const fromAsync: Promise<string> = progressBar({ total: 1 }, async () => "a");
export const captured: [string, Promise<string>] = [cli.capture(() => {}), cli.capture(async () => {})];
export const items: string[] = [...progressAlong(new Set(["a"]))];
export const lengths: Promise<number[]> = parallelMap(["a"], task<string, number>("/a.js"));
// @ts-expect-error: the task takes other items
parallelMap([1], task<string, number>("/a.js"));
