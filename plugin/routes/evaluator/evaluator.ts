/*
 * Works out what the app's code computes from constants, without running it.
 *
 * It walks syntax trees and keeps values of its own (values.ts), so the app's code touches nothing
 * of this process. Whatever comes from the browser or from a library is an Unknown, which remembers
 * its origin: `createRouter({ routes })` is an Unknown that was returned by the export
 * `createRouter` of `vue-router` for that argument. The readers look for such origins.
 *
 * Where a condition is unknown, both branches are walked, one `branchDepth` deeper: what they
 * return or assign becomes an Either, and what they push makes a list inexact.
 */
import type { Node } from 'acorn';
import type { ImportCall } from '../module-graph';
import { invoke } from './functions';
import { createGlobals } from './globals';
import { callLibrary } from './libraries';
import { readMember } from './members';
import { runModule, type ModuleRecord } from './modules';
import type { CodeSite, SourceModule } from './source';
import { either, Func, optionsOf, Promised, settle, Unknown } from './values';
import type { Settled, Value } from './values';

// A table of 5,000 routes takes a tenth of this. Past it, whatever is left is unknown.
const MAX_STEPS = 3_000_000;

export interface Trace {
  branchDepth: number;
  importCalls: ImportCall[];
  /** An `import()` whose request could not be worked out. */
  unreadable?: CodeSite;
}

export class Evaluator {
  /** How many undecided conditions stand around the code being walked. */
  branchDepth = 0;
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

  call(callee: Value, args: Value[] = [], self?: Value, site?: CodeSite): Value {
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
      this.noteImports(option.importCalls);
      return option.value instanceof Promised ? this.resolve(option.value) : option.value;
    });
  }

  forEachOption(value: Value, action: (option: Settled) => Value): Value {
    const options = optionsOf(value);
    if (options.length === 1) return action(options[0]);
    return this.inDoubt(() => either(options.map(action)));
  }

  inDoubt<T>(action: () => T): T {
    this.branchDepth++;
    const result = action();
    this.branchDepth--;
    return result;
  }

  /** Runs `action` as if at another time, whatever led to its result being needed now. */
  apart<T>(branchDepth: number, action: () => T): T {
    const outer = { branchDepth: this.branchDepth, trace: this.#trace };
    [this.branchDepth, this.#trace] = [branchDepth, undefined];
    const result = action();
    [this.branchDepth, this.#trace] = [outer.branchDepth, outer.trace];
    return result;
  }

  /** Also returns the `import()` calls that `action` makes under no condition. */
  traceImports(action: () => Value): Trace & { value: Value } {
    return this.apart(this.branchDepth, () => {
      const trace: Trace = (this.#trace = { branchDepth: this.branchDepth, importCalls: [] });
      const value = action();
      return { ...trace, importCalls: [...new Set(trace.importCalls)], value };
    });
  }

  get isTracing(): boolean {
    return this.#trace !== undefined;
  }

  noteImports(importCalls: ImportCall[]): void {
    if (this.#trace?.branchDepth === this.branchDepth) this.#trace.importCalls.push(...importCalls);
  }

  unreadableImport(site?: CodeSite): Unknown {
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
