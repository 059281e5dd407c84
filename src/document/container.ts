import type { Text } from "../markup/message.js";
import type { StyleNode } from "../theme/cascade.js";
import type { Rule } from "../theme/rules.js";
import type { ThemeChoice } from "../theme/types.js";
import type { ElementOptions } from "../widgets/widget.js";

/** The deepest that containers may nest. A list and its open item count as two. */
const MAX_CONTAINER_DEPTH = 200;

/** A container to open, as data. */
export interface ContainerSpec extends ElementOptions {
  readonly tag: "body" | "div" | "par" | "ul" | "ol" | "dl" | "li";
  readonly theme?: ThemeChoice | undefined;
  /** The text of a list item, and its term in a `dl`. */
  readonly item?: { readonly text: Text; readonly term?: Text | undefined };
}

/** Where the content of a container goes, and how it is styled. */
export interface Place {
  readonly node: StyleNode;
  /** The columns taken on each side. */
  readonly left: number;
  readonly right: number;
}

/** An element that holds others. */
export class Container {
  readonly spec: ContainerSpec;
  readonly parent: Container | undefined;
  readonly depth: number;
  isOpen = true;
  /** How many items a list has had. */
  itemCount = 0;
  /** The width of an item's marker, which all in the item but a nested list is indented by. */
  hang = 0;
  readonly #rules: readonly Rule[] | undefined;
  #placed: { readonly root: StyleNode; readonly place: Place } | undefined;

  constructor(spec: ContainerSpec, parent?: Container, rules?: readonly Rule[]) {
    this.spec = spec;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.#rules = rules;
    if (this.depth > MAX_CONTAINER_DEPTH) {
      throw new RangeError(
        `Containers nest more than ${MAX_CONTAINER_DEPTH} deep. Is one opened and never ended?`,
      );
    }
  }

  get isList(): boolean {
    return this.spec.tag === "ul" || this.spec.tag === "ol" || this.spec.tag === "dl";
  }

  /** This container or the nearest around it for which `test` holds. */
  nearest(test: (container: Container) => boolean): Container | undefined {
    let found: Container | undefined = this;
    while (found && !test(found)) found = found.parent;
    return found;
  }

  /** Its place under `root`, which is a new node whenever the settings change. */
  place(root: StyleNode): Place {
    if (this.#placed?.root !== root) this.#placed = { root, place: this.#locate(root) };
    return this.#placed.place;
  }

  #locate(root: StyleNode): Place {
    if (!this.parent) return { node: root, left: root.left, right: root.right };
    const outer = this.parent.place(root);
    const { tag, id, class: className } = this.spec;
    const node = outer.node.element({ tag, id, class: className, theme: this.#rules });
    return {
      node,
      left: outer.left + (this.isList ? 0 : this.parent.hang) + node.left,
      right: outer.right + node.right,
    };
  }
}
