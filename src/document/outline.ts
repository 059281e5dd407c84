import { Scoped } from "../support/scope.js";
import { settle } from "../support/settle.js";
import { Container, type ContainerSpec } from "./container.js";

/** What prints the start and the end of a container. */
interface Opener {
  open(spec: ContainerSpec, parent: Container): Container;
  close(container: Container): void;
}

/** The open containers of one async call. It may close those inside `floor`, and no others. */
interface Cursor {
  top: Container;
  readonly floor: Container;
}

/** Knows which containers are open, for each async call. */
export class Outline {
  readonly body: Container = new Container({ tag: "body" });
  readonly #opener: Opener;
  readonly #scoped = new Scoped<Cursor>();
  readonly #shared: Cursor = { top: this.body, floor: this.body };

  constructor(opener: Opener) {
    this.#opener = opener;
  }

  get #cursor(): Cursor {
    return this.#scoped.get() ?? this.#shared;
  }

  /** The innermost open container. */
  get top(): Container {
    const { top } = this.#cursor;
    // Work that a callback started may outlive the callback's container.
    return top.isOpen ? top : (top.nearest(({ isOpen }) => isOpen) as Container);
  }

  #closeThrough(cursor: Cursor, container: Container): void {
    if (!container.isOpen) return;
    for (let inner = cursor.top; inner.depth > container.depth; inner = inner.parent as Container)
      this.#opener.close(inner);
    this.#opener.close(container);
    cursor.top = container.parent as Container;
  }

  /** Opens a container, and returns the function that closes it with all inside it. */
  open(spec: ContainerSpec): () => void {
    const cursor = this.#cursor;
    const container = this.#opener.open(spec, this.top);
    cursor.top = container;
    return () => this.#closeThrough(cursor, container);
  }

  /** Runs `work` in a container that only its async call sees. */
  within<T>(spec: ContainerSpec, work: () => T): T {
    const container = this.#opener.open(spec, this.top);
    const cursor = { top: container, floor: container };
    return settle(
      () => this.#scoped.run(cursor, work),
      () => this.#closeThrough(cursor, container),
    );
  }

  /** Opens a list item in place of the one that is open. With no list around it, it is a list of one. */
  item(spec: ContainerSpec): void {
    const cursor = this.#cursor;
    let parent = this.top;
    if (!parent.nearest(({ isList }) => isList)) {
      const endList = this.open({ tag: spec.item?.term === undefined ? "ul" : "dl" });
      this.item(spec);
      endList();
      return;
    }
    if (parent.spec.tag === "li") {
      if (parent.depth > cursor.floor.depth) this.#opener.close(parent);
      parent = parent.parent as Container;
    }
    cursor.top = this.#opener.open(spec, parent);
  }

  /** Closes the innermost container. For a list item, that is its list. */
  end(): void {
    const cursor = this.#cursor;
    const innermost = this.top.nearest(({ spec }) => spec.tag !== "li") as Container;
    if (innermost.depth > cursor.floor.depth) this.#closeThrough(cursor, innermost);
  }
}
