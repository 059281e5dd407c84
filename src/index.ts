export { cli, configure, createCli } from "./document/cli.js";
export { CliError, type CliErrorOptions } from "./document/cli-error.js";
export type {
  Abilities,
  AlertOptions,
  BlockquoteOptions,
  Cli,
  ContainerOptions,
  OpenContainer,
  ShowErrorOptions,
} from "./document/cli-types.js";
export type { Bullet } from "./document/elements.js";
export { type Message, msg, pluralize, type Text } from "./markup/message.js";
export { TemplateError } from "./markup/template.js";
export { no, type PluralForms, plural, qty, type TemplateValue, vec } from "./markup/values.js";
export { tokenFormat } from "./progress/formats/tokens.js";
export { progressCleanup, progressCount } from "./progress/state/registry.js";
export type { ProgressBar, ProgressOptions, ProgressUpdate } from "./progress/state/types.js";
export {
  type AsyncProgressIterable,
  type ProgressIterable,
  progressAlong,
} from "./progress/wrappers/along.js";
export { type ProgressDemoOptions, progressDemo } from "./progress/wrappers/demo.js";
export { type ProgressMapOptions, progressMap } from "./progress/wrappers/map.js";
export {
  type Progressor,
  progressBar,
  progressor,
} from "./progress/wrappers/open.js";
export type { ProgressSignal } from "./progress/wrappers/reporter.js";
export { progressSuspend, withoutProgress, withProgress } from "./progress/wrappers/scopes.js";
export { progressMessage, progressStep, type StepOptions } from "./progress/wrappers/step.js";
export { type ProgressStream, progressStream } from "./progress/wrappers/stream.js";
export type { CliMessage, CliOptions } from "./settings/options.js";
export type {
  HandlerEntry,
  ProgressFormat,
  ProgressHandler,
  ProgressOutcome,
  ProgressRemark,
  ProgressSettings,
  ProgressState,
  ProgressType,
  ProgressVariables,
} from "./settings/progress-types.js";
export type { ColorDepth } from "./text/encode.js";
export type { Theme, ThemeProperties } from "./theme/types.js";
export type { ElementOptions, Widget } from "./widgets/widget.js";
