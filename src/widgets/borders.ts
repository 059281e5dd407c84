import { type Check, findName, oneOf } from "../support/checks.js";
import type { StyleNode } from "../theme/cascade.js";

/** The name of a border. Without Unicode, each is drawn as `classic`. */
export type BorderName =
  "single" | "double" | "round" | "bold" | "single-double" | "double-single" | "classic" | "none";

/** The characters of one line of a border: at its left end, at a crossing, and at its right end. */
export type Joints = readonly [left: string, crossing: string, right: string];

/** The characters of a border. */
export interface Border {
  readonly horizontal: string;
  readonly vertical: string;
  readonly top: Joints;
  readonly middle: Joints;
  readonly bottom: Joints;
}

// The horizontal and the vertical line, then the joints of the top, the middle and the bottom.
const CHARACTERS: Readonly<Record<BorderName, string>> = {
  single: "─│┌┬┐├┼┤└┴┘",
  double: "═║╔╦╗╠╬╣╚╩╝",
  round: "─│╭┬╮├┼┤╰┴╯",
  bold: "━┃┏┳┓┣╋┫┗┻┛",
  "single-double": "─║╓╥╖╟╫╢╙╨╜",
  "double-single": "═│╒╤╕╞╪╡╘╧╛",
  classic: "-|+++++++++",
  none: "           ",
};

const NAMES = Object.keys(CHARACTERS) as BorderName[];

/** Accepts the name of a border. */
export const borderName: Check<BorderName> = oneOf("border", NAMES);

/** The border of a widget that was given none: the one that the theme names as its `line-type`. */
export function themedBorder({ properties }: StyleNode): BorderName {
  return findName(properties["line-type"] ?? "", NAMES) ?? "single";
}

/** The form of a border that suits the stream. */
export function borderFor(name: BorderName, unicode: boolean): Border {
  const characters = CHARACTERS[unicode || name === "none" ? name : "classic"];
  const joints = (at: number): Joints => [
    characters.charAt(at),
    characters.charAt(at + 1),
    characters.charAt(at + 2),
  ];
  return {
    horizontal: characters.charAt(0),
    vertical: characters.charAt(1),
    top: joints(2),
    middle: joints(5),
    bottom: joints(8),
  };
}
