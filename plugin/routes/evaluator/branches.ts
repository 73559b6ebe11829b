/*
 * A *branch* is code that the app may or may not run, such as either side of `if (window.debug)`.
 * Branches are numbered as they open, and each variable, object and list knows the one that made
 * it. A change is *certain* if no branch that is still open is newer than what it changes.
 * Otherwise the old value stays possible beside the new one.
 */
import { either, isUnknownValue, optionsOf, Unknown, type Value } from './values';

export interface Branch {
  readonly id: number;
  isClosed?: boolean;
  /** Set for a `try` block, which is certain up to the first thing that it may throw. */
  thrown?: Value[];
  /** Set for one walk of code that may run any number of times. */
  pass?: { isFirst: boolean; hasChanged: boolean };
}

const MAX_PASSES = 20;

export class Branches {
  #open: Branch[] = [{ id: 0 }];
  #count = 0;

  get innermost(): Branch {
    return this.#open.at(-1)!;
  }

  get current(): number {
    return this.innermost.id;
  }

  /** Whether the code being walked is sure to run if the branch `since` does. */
  isCertain(since: number): boolean {
    for (let index = this.#open.length - 1; index >= 0; index--) {
      const { id, thrown } = this.#open[index]!;
      if (id <= since) break;
      if (thrown?.length !== 0) return false;
    }
    return true;
  }

  /** Opens a branch that lasts until the `block` around it ends. */
  doubt(kind?: Omit<Branch, 'id'>): void {
    this.#open.push({ id: ++this.#count, ...kind });
  }

  block<T>(action: () => T): T {
    const { length } = this.#open;
    try {
      return action();
    } finally {
      while (this.#open.length > length) this.#open.pop()!.isClosed = true;
    }
  }

  inDoubt<T>(action: () => T, kind?: Omit<Branch, 'id'>): T {
    return this.block(() => (this.doubt(kind), action()));
  }

  /** Walks code that may run any number of times, until that leaves nothing new possible. */
  repeatedly<T>(action: () => T): T {
    for (let count = 1; ; count++) {
      const pass = { isFirst: count === 1, hasChanged: false };
      const result = this.inDoubt(action, { pass });
      if (!pass.hasChanged || count === MAX_PASSES) return result;
    }
  }

  /** Walks `action` as if in that branch, whichever are open now. */
  within<T>(id: number, action: () => T): T {
    const outer = this.#open;
    this.#open = [];
    try {
      return this.block(() => (this.#open.push({ id }), action()));
    } finally {
      this.#open = outer;
    }
  }

  get isInTry(): boolean {
    return this.#open.some(({ thrown }) => thrown);
  }

  /** With no `try` around it, code that throws shows no page, so what follows stays certain. */
  mayThrow(value: Value): void {
    this.#open.findLast(({ thrown }) => thrown)?.thrown!.push(value);
  }

  /** What a place that was made in the branch `since` holds once `value` is written to it. */
  write(old: Value, value: Value, since: number): Value {
    if (this.isCertain(since)) return value;
    const passes = this.#passesSince(since);
    if (passes.length === 0) return either([old, value]);

    const known = optionsOf(old);
    if (known.some(isUnknownValue) || optionsOf(value).every((it) => known.includes(it))) {
      return either([old, value]);
    }
    this.noteChange(since);
    // What still changes in a second pass, as a counter does, can come to be anything.
    return either([old, value, ...(passes.at(-1)!.isFirst ? [] : [new Unknown()])]);
  }

  isRepeated(since: number): boolean {
    return this.#passesSince(since).length > 0;
  }

  noteChange(since: number): void {
    for (const pass of this.#passesSince(since)) pass.hasChanged = true;
  }

  #passesSince(since: number): NonNullable<Branch['pass']>[] {
    return this.#open.flatMap(({ id, pass }) => (pass && id > since ? pass : []));
  }
}
