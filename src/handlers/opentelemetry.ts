import type { Span, Tracer } from "@opentelemetry/api";
import type { BarModel } from "../progress/state/model.js";
import type { ProgressHandler, Throttle } from "../settings/progress-types.js";
import { anything } from "../support/checks.js";
import { loadOpenTelemetry } from "../support/lazy.js";
import { isError } from "../support/settle.js";
import { defineHandler, failureOf, lastWord, plainOf, titleOf } from "./shared.js";

/** The options of the `opentelemetry` handler. */
export interface OpenTelemetryOptions extends Throttle {
  /** A tracer of `@opentelemetry/api`. The default is the global provider's tracer `semterm`. */
  tracer?: { startSpan(name: string): unknown };
}

/** A span for each bar, nested as the bars are, with its counts and outcome as attributes. */
export function opentelemetry(options?: OpenTelemetryOptions): ProgressHandler {
  return defineHandler("opentelemetry", { tracer: anything<Tracer>() }, options, ({ tracer }) => {
    const spans = new WeakMap<BarModel, Span>();
    return {
      open(bar) {
        const { context, SpanStatusCode, trace } = loadOpenTelemetry();
        const parent = bar.parent && spans.get(bar.parent);
        const around = parent ? trace.setSpan(context.active(), parent) : context.active();
        const span = (tracer ?? trace.getTracer("semterm")).startSpan(titleOf(bar), {}, around);
        spans.set(bar, span);
        let attempts = 1;
        return {
          announce() {
            if (bar.attempt <= attempts) return;
            attempts = bar.attempt;
            span.addEvent("progress.retry", { attempt: attempts, error: failureOf(bar) });
          },
          output: () => span.addEvent("progress.output", { text: plainOf(bar, bar.lastOutput) }),
          finish() {
            const { type, current, total, status, outcome, kind, depth, waiting, remark, attempt } =
              bar.snapshot();
            span.updateName(titleOf(bar));
            span.setAttributes({
              "progress.type": type,
              "progress.current": current,
              "progress.total": total,
              "progress.status": status,
              "progress.outcome": outcome,
              "progress.kind": kind,
              "progress.depth": depth,
              "progress.waiting": waiting,
              "progress.remark": remark,
              "progress.attempt": attempt,
              "progress.note": lastWord(bar),
            });
            // The specification keeps "Ok" for applications: a library sets a status only for an error.
            if (outcome === "failed") {
              const message = failureOf(bar) ?? lastWord(bar);
              span.setStatus({ code: SpanStatusCode.ERROR, ...(message !== undefined && { message }) });
              if (isError(bar.error)) span.recordException(bar.error);
            }
            span.end();
          },
        };
      },
    };
  });
}
