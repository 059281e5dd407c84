export { cli, configure, createCli } from "./document/cli.js";
export { CliError, type CliErrorOptions } from "./document/cli-error.js";
export type {
  AlertOptions,
  BlockquoteOptions,
  Cli,
  ContainerOptions,
  OpenContainer,
} from "./document/cli-types.js";
export type { Bullet } from "./document/elements.js";
export { type Message, msg, pluralize, type Text } from "./markup/message.js";
export { TemplateError } from "./markup/template.js";
export { no, qty, type TemplateValue, vec } from "./markup/values.js";
export { type AsyncProgressIterable, type ProgressIterable, progressAlong } from "./progress/along.js";
export { type ProgressDemoOptions, progressDemo } from "./progress/demo.js";
export { type ProgressMapOptions, progressMap } from "./progress/map.js";
export {
  type Progressor,
  type ProgressSignal,
  progressBar,
  progressMessage,
  progressor,
  progressStep,
  type StepOptions,
} from "./progress/open.js";
export { progressCleanup, progressCount } from "./progress/registry.js";
export { progressSuspend, withoutProgress, withProgress } from "./progress/scopes.js";
export { type ProgressStream, progressStream } from "./progress/stream.js";
export { tokenFormat } from "./progress/tokens.js";
export type { ProgressBar, ProgressOptions, ProgressUpdate } from "./progress/types.js";
export type { CliMessage, CliOptions } from "./settings/options.js";
export type {
  HandlerEntry,
  ProgressFormat,
  ProgressHandler,
  ProgressOutcome,
  ProgressSettings,
  ProgressState,
  ProgressType,
  ProgressVariables,
} from "./settings/progress-types.js";
export type { ColorDepth } from "./text/encode.js";
export type { Theme, ThemeProperties } from "./theme/types.js";
export type { ElementOptions, Widget } from "./widgets/widget.js";
