/**
 * `slowPath` in a form that the compiler never inlines. A bar starts on its slow path, so that looks hot, and
 * inlined into the user's loop it takes the registers and doubles the cost of every item.
 */
export function outOfLine<Fn extends (...values: never[]) => unknown>(slowPath: Fn): Fn {
  return new Proxy(slowPath, {});
}
