import { CliError, createCli, progressBar, vec, withoutProgress } from "semterm";
import { align, collapse, hyperlink, includes, keypress, split, translate } from "semterm/ansi";
import { columns, sparkBar, table, tree } from "semterm/widgets";
import { expect, test } from "vitest";

const cli = createCli({ width: 60, colors: 0, unicode: false });

test.each([
  [() => table("abc"), 'table: expected a list, but got "abc".'],
  [() => columns(3), "columns: expected a list, but got 3."],
  [() => sparkBar({}), "sparkBar: expected a list, but got a value of type object."],
  [() => vec(5), "vec: expected a list, but got 5."],
  [() => collapse("abc"), 'collapse: expected a list, but got "abc".'],
  [() => new CliError("No", { bullets: "why" }), 'CliError.bullets: expected a list, but got "why".'],
  [() => align("a", 3, 1), "align: expected the name of an alignment, but got 1."],
  [() => split("a", 1), "split: expected a string or a regular expression, but got 1."],
  [() => includes("a"), "includes: a value is needed, but got undefined."],
  [() => translate("a", 1, "b"), "translate.from: expected a string, but got 1."],
  [() => hyperlink("a"), "hyperlink.url: a value is needed, but got undefined."],
  [() => keypress({ signal: {} }), "keypress.signal: expected an AbortSignal"],
  [
    () => withoutProgress(() => progressBar({}, (bar) => bar.update(5))),
    "expected an object of changes in bar.update, but got 5.",
  ],
])("a wrong argument throws at once, with its cause: %s", (call, message) => {
  expect(call).toThrow(message);
});

const throwing = (key, rest) =>
  Object.defineProperty({ ...rest }, key, {
    enumerable: true,
    get() {
      throw new Error("no");
    },
  });

test.each([
  [
    "a row",
    () => cli.print(table([throwing("b", { a: 1 })], { border: "none" })),
    "a  b\n1  [unprintable]\n",
  ],
  ["a label", () => cli.print(tree({ label: "a", children: [throwing("label")] })), "a\n\\-[unprintable]\n"],
  ["children", () => cli.print(tree(throwing("children", { label: "a" }))), "a\n\\-[unprintable]\n"],
  ["a definition", () => cli.dl(throwing("b", { a: 1 })), "a: 1\nb: [unprintable]\n"],
])("a getter that throws in %s is shown, and the rest prints", (_, print, shown) => {
  expect(cli.capture(print)).toBe(shown);
});
