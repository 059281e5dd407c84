// The elements, and some inline classes.
import { cli, msg } from "semterm";

const changed = ["index.ts", "cli.ts", "README.md"];

cli.h1("Release 1.4.0");
cli.text`Since {.val ${"1.3.0"}}, ${changed.length} file{?s} {?has/have} changed: {.file ${changed}}. See {.url https://example.com/changes}.`;
cli.h2("Steps");
cli.ol(() => {
  cli.li`Run {.code npm test}`;
  cli.ul([msg`{.num ${1204}} tests in {.duration ${83_000}}`, msg`{.emph no} snapshots written`]);
  cli.li`Publish {.pkg app} with {.envvar NPM_TOKEN}`;
});
cli.h3("Result");
cli.alertSuccess("Tests pass.");
cli.alertInfo`The tarball has {.bytes ${48_200}}.`;
cli.alertWarning`{.field homepage} is missing.`;
cli.alertDanger`Press {.kbd Ctrl-C} to give up.`;
