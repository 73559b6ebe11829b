/*
 * Works out what the app's code computes from constants, without running it.
 *
 * It walks syntax trees and keeps values of its own (values.ts), so the app's code touches nothing
 * of this process. Whatever comes from the browser or from a library is an Unknown, which remembers
 * its origin: `createRouter({ routes })` is an Unknown that was returned by the export
 * `createRouter` of `vue-router` for that argument. The readers look for such origins.
 *
 * Where a condition is unknown, both sides are walked as branches (branches.ts): what they
 * return or assign becomes an Either, and what they push makes a list inexact.
 */
import type { Node } from 'acorn';
import type { ImportCall } from '../module-graph';
import { Branches, type Branch } from './branches';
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
  branch: number;
  /** Those that are sure to be made. */
  importCalls: ImportCall[];
  /** All of them, each with the branch that made it. */
  made: { importCall: ImportCall; branch: Branch }[];
  /** An `import()` whose request could not be worked out. */
  unreadable?: CodeSite;
}

export class Evaluator {
  readonly branches = new Branches();
  readonly globals = createGlobals(this);
  /** What library functions return, by their name, where a reader knows. */
  readonly libraryResults = new Map<string, Value>();
  readonly modules = new Map<SourceModule, ModuleRecord>();
  /** The calls in progress, outermost first. */
  readonly stack: { node: Node; args: Value[] }[] = [];
  /** What each call expression has returned, and each function expression has made. */
  readonly #valuesByNode = new Map<Node, Value[]>();
  /** Where the steps ran out, if they did. */
  exhaustedAt?: CodeSite;
  #trace: Trace | undefined;
  #steps = 0;

  /** `mayChangeTables` says into which modules a call is followed for what it does. */
  constructor(readonly mayChangeTables: (module: SourceModule) => boolean = () => false) {}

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
      if (!(option instanceof Func)) return this.mayThrow(site);
      if (!this.step()) return new Unknown(site);
      const { code } = option;
      if (typeof code === 'function') return code(args, self, site);
      // What a generator yields is not kept, and nothing says when its code runs.
      if (!code.node.generator) return invoke(code, args, self);
      this.branches.inDoubt(() => invoke(code, args, self));
      return new Unknown(site);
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
    return either(options.map((option) => this.branches.inDoubt(() => action(option))));
  }

  /** For what may throw instead of giving a value. */
  mayThrow(site?: CodeSite): Unknown {
    this.branches.mayThrow(new Unknown(site));
    return new Unknown(site);
  }

  /** Runs `action` as if at another time, whatever led to its result being needed now. */
  apart<T>(branch: number, action: () => T): T {
    const outer = this.#trace;
    this.#trace = undefined;
    const result = this.branches.within(branch, action);
    this.#trace = outer;
    return result;
  }

  /** Also returns the `import()` calls that `action` makes under no condition. */
  traceImports(action: () => Value): Trace & { value: Value } {
    const branch = this.branches.current;
    return this.apart(branch, () => {
      const trace: Trace = (this.#trace = { branch, importCalls: [], made: [] });
      const value = action();
      return { ...trace, importCalls: [...new Set(trace.importCalls)], value };
    });
  }

  /** The `import()` calls of the trace that lie on the way to the code being walked. */
  get importsSoFar(): ImportCall[] {
    const onTheWay = this.#trace?.made.filter(({ branch }) => !branch.isClosed) ?? [];
    return [...new Set(onTheWay.map(({ importCall }) => importCall))];
  }

  get isTracing(): boolean {
    return this.#trace !== undefined;
  }

  noteImports(importCalls: ImportCall[]): void {
    const trace = this.#trace;
    if (!trace) return;
    trace.made.push(
      ...importCalls.map((it) => ({ importCall: it, branch: this.branches.innermost })),
    );
    if (this.branches.isCertain(trace.branch)) trace.importCalls.push(...importCalls);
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
