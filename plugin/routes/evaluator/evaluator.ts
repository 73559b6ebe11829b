/*
 * Works out what the app's code computes from constants, without running it.
 *
 * It walks syntax trees and keeps values of its own (values.ts), so the app's code touches nothing
 * of this process. Whatever comes from the browser or from a library is an Unknown, which remembers
 * its origin: `createRouter({ routes })` is an Unknown that was returned by the export
 * `createRouter` of `vue-router` for that argument. The readers look for such origins.
 *
 * Where a condition is unknown, both branches are walked "in doubt": what they return or assign
 * becomes an Either, and what they push makes a list inexact.
 */
import type { Node } from 'acorn';
import type { Block } from '../import-graph';
import { invoke } from './functions';
import { createGlobals } from './globals';
import { callLibrary } from './libraries';
import { readMember } from './members';
import { runModule, type ModuleRecord } from './modules';
import type { Site, SourceModule } from './source';
import { either, Func, optionsOf, Promised, settle, Unknown } from './values';
import type { Settled, Value } from './values';

// A table of 5,000 routes takes a tenth of this. Past it, whatever is left is unknown.
const MAX_STEPS = 3_000_000;

export interface Trace {
  doubt: number;
  blocks: Block[];
  /** An `import()` whose request could not be worked out. */
  unreadable?: Site;
}

export class Evaluator {
  /** How many undecided conditions stand around the code being walked. */
  doubt = 0;
  readonly globals = createGlobals(this);
  /** What library functions return, by their name, where a reader knows. */
  readonly libraryResults = new Map<string, Value>();
  readonly modules = new Map<SourceModule, ModuleRecord>();
  /** The calls in progress, outermost first. */
  readonly stack: { node: Node; args: Value[] }[] = [];
  /** What each call expression has returned, and each function expression has made. */
  readonly #valuesByNode = new Map<Node, Value[]>();
  #trace: Trace | undefined;
  #steps = 0;

  /** Counts a step, and says whether there are any left. */
  step(): boolean {
    return this.#steps++ < MAX_STEPS;
  }

  module(module: SourceModule): ModuleRecord {
    return this.modules.get(module) ?? this.apart(0, () => runModule(this, module));
  }

  get(owner: Value, key: string): Settled {
    return settle(readMember(this, owner, key));
  }

  call(callee: Value, args: Value[] = [], self?: Value, site?: Site): Value {
    return this.forEachOption(callee, (option) => {
      if (option instanceof Unknown) return callLibrary(this, option, args, site);
      if (!(option instanceof Func) || !this.step()) return new Unknown(site);
      const { code } = option;
      return typeof code === 'function' ? code(args, self, site) : invoke(code, args, self);
    });
  }

  /** Like `await`. */
  resolve(value: Value): Value {
    return this.forEachOption(value, (option) => {
      if (!(option instanceof Promised)) return option;
      this.noteImports(option.blocks);
      return option.value instanceof Promised ? this.resolve(option.value) : option.value;
    });
  }

  forEachOption(value: Value, action: (option: Settled) => Value): Value {
    const options = optionsOf(value);
    if (options.length === 1) return action(options[0]);
    return this.inDoubt(() => either(options.map(action)));
  }

  inDoubt<T>(action: () => T): T {
    this.doubt++;
    const result = action();
    this.doubt--;
    return result;
  }

  /** Runs `action` as if at another time, whatever led to its result being needed now. */
  apart<T>(doubt: number, action: () => T): T {
    const outer = { doubt: this.doubt, trace: this.#trace };
    [this.doubt, this.#trace] = [doubt, undefined];
    const result = action();
    [this.doubt, this.#trace] = [outer.doubt, outer.trace];
    return result;
  }

  /** Also returns the `import()` calls that `action` makes under no condition. */
  traceImports(action: () => Value): Trace & { value: Value } {
    return this.apart(this.doubt, () => {
      const trace: Trace = (this.#trace = { doubt: this.doubt, blocks: [] });
      const value = action();
      return { ...trace, blocks: [...new Set(trace.blocks)], value };
    });
  }

  get isTracing(): boolean {
    return this.#trace !== undefined;
  }

  noteImports(blocks: Block[]): void {
    if (this.#trace?.doubt === this.doubt) this.#trace.blocks.push(...blocks);
  }

  unreadableImport(site?: Site): Unknown {
    if (this.#trace) this.#trace.unreadable ??= site;
    return new Unknown(site);
  }

  record<T extends Value>(node: Node, value: T): T {
    if (!this.#valuesByNode.get(node)?.push(value)) this.#valuesByNode.set(node, [value]);
    return value;
  }

  valuesAt(node: Node): Value[] {
    return [...(this.#valuesByNode.get(node) ?? [])];
  }
}
