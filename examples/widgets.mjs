// The widgets, and how they nest.
import { cli, msg } from "semterm";
import { box, code, columns, diffLines, sparkBar, table, tree } from "semterm/widgets";

const regions = [
  { region: "Europe", requests: 182_400, seconds: 0.25, load: [3, 5, 9, 14, 11, 6, 4, 8] },
  { region: "東京", requests: 96_050, seconds: 1.5, load: [12, 10, 7, 4, 3, 5, 9, 13] },
  { region: "São Paulo", requests: 7310, seconds: 12, load: [2, 2, 3, 8, 15, 9, 4, 2] },
];
const files = {
  label: "app",
  children: [{ label: "src", children: ["index.ts", "cli.ts"] }, "package.json"],
};

cli.print(
  table(regions, {
    border: "round",
    columns: [
      "region",
      { key: "requests", format: (n) => msg`{.num ${n}}` },
      "seconds",
      { key: "load", format: (load) => sparkBar(load) },
    ],
  }),
);
cli.print(
  columns([
    box(tree(files), { header: "Files", padding: [0, 1], borderColor: "cyan" }),
    box(diffLines("name: app\nversion: 1.3.0\nprivate: no", "name: app\nversion: 1.4.0\nprivate: no"), {
      header: "Changes",
      padding: [0, 1],
    }),
  ]),
);
cli.print(code('const port = Number(process.env.PORT ?? "8080"); // the default', { language: "js" }));
