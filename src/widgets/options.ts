import { type Check, type Checked, checkOptions, string } from "../support/checks.js";
import type { ElementName } from "../theme/cascade.js";
import type { Properties } from "../theme/properties.js";
import type { Tag } from "../theme/selector.js";

/** The checks of `ElementOptions`. */
const ELEMENT_FIELDS = { id: string, class: string };

/** Checks the options of an element or widget: those in `fields`, and its id and class. */
export function checkElementOptions<Fields extends Record<string, Check<unknown>>>(
  caller: string,
  fields: Fields,
  options: unknown,
): Checked<Fields & typeof ELEMENT_FIELDS> {
  return options === undefined ? {} : checkOptions(caller, { ...fields, ...ELEMENT_FIELDS }, options);
}

/** The element that a widget is. Those of `own` that are given beat the theme. */
export function widgetName(
  tag: Tag,
  { id, class: className }: Checked<typeof ELEMENT_FIELDS>,
  own: Properties = {},
): ElementName {
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  return { tag, id, class: className, own: given.length > 0 ? Object.fromEntries(given) : undefined };
}
