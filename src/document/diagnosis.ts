import type { Text } from "../markup/message.js";
import { UNPRINTABLE } from "../markup/values.js";
import { isError } from "../support/settle.js";
import { styledReport } from "./cli-error.js";
import type { Report } from "./elements.js";
import { framesOf } from "./stack.js";

/** How many causes of an error, and how many members of an aggregate, are shown. */
const MOST_SHOWN = 20;
/** A getter can make a chain without end, so the search for the root stops here. */
const MOST_FOLLOWED = 100_000;
/** Aggregates can hold each other, so past this many errors their members are only counted. */
const MOST_REPORTS = 500;

/** One look at something thrown. */
interface Inquiry {
  readonly withFrames: boolean;
  readonly opened: Set<unknown>;
  reports: number;
}

function causesOf(error: unknown): unknown[] {
  const chain = new Set([error]);
  let last = error;
  while (isError(last) && chain.size <= MOST_FOLLOWED) {
    last = last.cause;
    if (last === undefined || chain.has(last)) break;
    chain.add(last);
  }
  return [...chain].slice(1);
}

function membersOf(error: Error, inquiry: Inquiry): Pick<Report, "members" | "membersLeftOut"> {
  const isAggregate = error instanceof AggregateError || error.name === "AggregateError";
  const { errors } = error as AggregateError;
  if (!isAggregate || !Array.isArray(errors) || inquiry.opened.has(error)) return {};
  inquiry.opened.add(error);
  const members: Report[] = [];
  for (const member of errors.slice(0, MOST_SHOWN))
    if (inquiry.reports < MOST_REPORTS) members.push(withCauses(member, inquiry, true));
  return { members, membersLeftOut: errors.length - members.length };
}

function alone(error: unknown, inquiry: Inquiry, isMember: boolean = false): Report {
  inquiry.reports++;
  try {
    if (!isError(error)) return { text: error as Text, bullets: [] };
    const { name, message } = error;
    const unnamed = isMember || name === "Error" || name === "CliError";
    const text = !message ? name : unnamed ? message : `${name}: ${message}`;
    return {
      ...(styledReport(error) ?? { text, bullets: [] }),
      ...(inquiry.withFrames && { frames: framesOf(error) }),
      ...membersOf(error, inquiry),
    };
  } catch {
    return { text: UNPRINTABLE, bullets: [] };
  }
}

function withCauses(error: unknown, inquiry: Inquiry, isMember: boolean): Report {
  const report = alone(error, inquiry, isMember);
  try {
    const causes = causesOf(error);
    const causesLeftOut = causes.splice(MOST_SHOWN - 1, causes.length - MOST_SHOWN).length;
    return { ...report, causes: causes.map((cause) => alone(cause, inquiry)), causesLeftOut };
  } catch {
    return { ...report, causes: [{ text: UNPRINTABLE, bullets: [] }] };
  }
}

/** What there is to say of anything that was thrown, with its causes and members. It never throws. */
export function diagnose(error: unknown, withFrames: boolean): Report {
  return withCauses(error, { withFrames, opened: new Set(), reports: 0 }, false);
}
