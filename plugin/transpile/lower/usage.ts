import type { AnyNode, Identifier, MemberExpression } from 'acorn';
import type { Scopes } from './scopes';
import { isClass, isFunction, isVariable, keyOf, nameOf } from './tree';
import {
  GENERATOR,
  ITERATION,
  MODULES_BY_BUILT_IN,
  OPTIONAL_ITERATION,
  STABLE,
  preconditionsOf,
} from '../built-ins/catalog';
import { isTestable } from '../built-ins/feature-tests';
import { checkedAround, isFeatureCheck } from './guards';

const KNOWN = new Set([
  OPTIONAL_ITERATION,
  ...MODULES_BY_BUILT_IN.keys(),
  ...STABLE.flatMap((name) => preconditionsOf(name) ?? []),
]);
// Names such as `chunks` and `windows` mostly stand for data, and the newest browsers lack them too.
const ITERATOR_HELPERS = new Set(
  [...MODULES_BY_BUILT_IN]
    .filter(([name, modules]) => name.startsWith('.') && modules[0]?.startsWith('es.iterator.'))
    .map(([name]) => name),
);
// webpack writes `global` as `__webpack_require__.g`.
const GLOBAL_OBJECTS = new Set(['window', 'self', 'globalThis', 'global', 'g']);
const OWNERS = new Set([...GLOBAL_OBJECTS, ...[...KNOWN].map((name) => name.split('.')[0])]);
const MEMBERS = new Set([...KNOWN].map((name) => name.split('.').at(-1)));
// No browser has these, so code that asks whether they exist is sure to have another way.
const NODE_GLOBALS = ['setImmediate', 'clearImmediate'];
// These came with their owner, so a check for the owner is one for them.
const AS_OLD_AS_OWNER =
  /^(Reflect\.|Promise\.(all|race|re\w+)$|Symbol\.(for|iterator|species|hasInstance|to\w+)$)/;
const WEBPACK_RUNTIME_LINE = '/******/';
const RSPACK_RUNTIME_MODULE = /^\/\/ webpack\/runtime\/.*\n[^]*?^\}\)?\(\);$/gm;

/** Whether core-js has only patches for it, for corner cases that webpack's runtime never meets. */
function isOfEs5(builtIn: string): boolean {
  const modules = MODULES_BY_BUILT_IN.get(builtIn) ?? [];
  return !isTestable(modules.filter((name) => !preconditionsOf(name)));
}

export interface UsageContext {
  code: string;
  scopes: Scopes;
  /** Counts a use even behind a feature check. */
  ignoresGuards?: boolean;
}

/**
 * Collects the built-ins that code refers to, by name: `Set`, `Object.hasOwn`, `.at`. It knows no
 * types, so it errs toward too many.
 */
export class UsageReader {
  readonly #context: UsageContext;
  readonly #names = new Set<string>();
  readonly #properties = new Set<string>();
  /** Globals that were given another name, as in `const { hasOwn } = Object`. */
  readonly #aliased = new Set<string>();
  /** Statics of a variable that is named like a global, and may have been given it. */
  readonly #staticsOfLocals = new Set<string>();
  #runtimeModules: RegExpExecArray[] | undefined;
  #checksNodeGlobals = false;

  constructor(context: UsageContext) {
    this.#context = context;
  }

  /** `ancestors` ends with the node's parent. */
  read(node: AnyNode, ancestors: AnyNode[]): void {
    const parent = ancestors.at(-1) as AnyNode;
    if ('async' in node && node.async) this.#names.add('Promise');
    switch (node.type) {
      case 'Identifier':
        return this.#readIdentifier(node, ancestors);
      case 'MemberExpression':
        return this.#readMember(node, ancestors);
      case 'Property': {
        const key = keyOf(node);
        if (!key || (parent.type !== 'ObjectPattern' && key !== 'cause')) return;
        if (/^[A-Z]/.test(key)) this.#names.add(key);
        if (!ITERATOR_HELPERS.has(`.${key}`) && !NODE_GLOBALS.includes(key))
          this.#properties.add(key);
        return;
      }
      case 'SpreadElement':
        if (parent.type !== 'ObjectExpression') this.#names.add(ITERATION);
        return;
      case 'ArrayPattern':
      case 'ForOfStatement':
        this.#names.add(ITERATION);
        return;
      case 'YieldExpression':
        this.#names.add(GENERATOR).add(ITERATION);
        return;
      case 'ImportExpression':
        this.#names.add('Promise');
    }
  }

  result(): string[] {
    const names = new Set(this.#names);
    for (const property of this.#properties) {
      names.add(`.${property}`);
      for (const owner of this.#aliased) {
        names.add(GLOBAL_OBJECTS.has(owner) ? property : `${owner}.${property}`);
      }
    }
    for (const name of this.#staticsOfLocals) {
      if (names.has(name.replace(/\..*/, ''))) names.add(name);
    }
    if (this.#checksNodeGlobals) NODE_GLOBALS.forEach((name) => names.delete(name));
    return [...names].filter((name) => KNOWN.has(name)).sort();
  }

  #readIdentifier(node: Identifier, ancestors: AnyNode[]): void {
    const { name } = node;
    const parent = ancestors.at(-1) as AnyNode;
    if (!OWNERS.has(name) || !isVariable(node, parent)) return;
    if (this.#context.scopes.bindingOf(node)) return;

    if (
      ('init' in parent && parent.init === node) ||
      ('right' in parent && parent.right === node && parent.type !== 'BinaryExpression')
    ) {
      this.#aliased.add(name);
    }
    this.#useGlobal(name, node, ancestors);
  }

  #readMember(node: MemberExpression, ancestors: AnyNode[]): void {
    const key = keyOf(node);
    if (key === undefined || !MEMBERS.has(key)) return;
    const parent = ancestors.at(-1) as AnyNode;
    const isCalled = parent.type === 'CallExpression' && parent.callee === node;
    const owner = nameOf(node.object);
    if (ITERATOR_HELPERS.has(`.${key}`) && !isCalled && owner !== 'prototype') return;
    if (owner && KNOWN.has(`${owner}.${key}`)) return this.#useStatic(owner, key, node, ancestors);

    const ofGlobalObject = GLOBAL_OBJECTS.has(owner ?? '');
    if (NODE_GLOBALS.includes(key)) {
      const isUse = isCalled || isFeatureCheck(node, ancestors);
      if (ofGlobalObject && isUse && !this.#valuesOfLocal(node.object))
        this.#useGlobal(key, node, ancestors);
    } else if (/^[A-Z]/.test(key) || (ofGlobalObject && KNOWN.has(key))) {
      // Any object may be the global one, as lodash's `root` is. Capitals tell its classes.
      if (this.#useGlobal(key, node, ancestors)) this.#properties.add(key);
    } else if (!this.#properties.has(key) && !this.#isInRuntime(node)) {
      const isChecked = (checked: AnyNode): boolean =>
        checked.type === 'MemberExpression' &&
        keyOf(checked) === key &&
        (nameOf(checked.object) === 'prototype' ||
          checked.object.type === 'ArrayExpression' ||
          this.#textOf(checked.object) === this.#textOf(node.object));
      // `if (set.size)` and `error.cause || x` read a value; only a method's presence is a check.
      const isValue = !isCalled && owner !== 'prototype' && parent.type !== 'UnaryExpression';
      const isCheck = isValue && this.#isCheckBeforeCall(node, parent);
      if (isValue ? !isCheck : !this.#isGuarded(node, ancestors, isChecked, isCalled))
        this.#properties.add(key);
    }
  }

  #useGlobal(name: string, node: AnyNode, ancestors: AnyNode[]): boolean {
    if (NODE_GLOBALS.includes(name) && isFeatureCheck(node, ancestors))
      this.#checksNodeGlobals = true;
    if (this.#names.has(name)) return true;
    if (this.#isInRuntime(node) && isOfEs5(name)) return false;
    const parent = ancestors.at(-1) as AnyNode;
    // Where `Promise.any` exists, so does `Promise`.
    const isChecked = (checked: AnyNode): boolean =>
      nameOf(checked) === name ||
      (checked.type === 'MemberExpression' && nameOf(checked.object) === name);
    if (parent.type === 'AssignmentExpression' && parent.left === node) return false;
    if (this.#isGuarded(node, ancestors, isChecked, true)) return false;
    this.#names.add(name);
    return true;
  }

  #useStatic(owner: string, key: string, node: MemberExpression, ancestors: AnyNode[]): void {
    const name = `${owner}.${key}`;
    if (this.#names.has(name) || (this.#isInRuntime(node) && isOfEs5(name))) return;
    const parent = ancestors.at(-1) as AnyNode;
    if (parent.type === 'AssignmentExpression' && parent.left === node) return;
    const isChecked = (checked: AnyNode): boolean =>
      (AS_OLD_AS_OWNER.test(name) && nameOf(checked) === owner) ||
      (checked.type === 'MemberExpression' &&
        keyOf(checked) === key &&
        nameOf(checked.object) === owner);

    const values = this.#valuesOfLocal(node.object);
    if (this.#isGuarded(node, ancestors, isChecked, true)) {
      if (name === 'Symbol.iterator') this.#names.add(OPTIONAL_ITERATION);
    } else if (!values) {
      this.#names.add(name);
    } else if (values.some((value) => new RegExp(`\\b${owner}\\b`).test(this.#textOf(value)))) {
      if (!values.some((value) => isFunction(value) || isClass(value))) this.#names.add(name);
    } else if (values.length === 0) {
      this.#staticsOfLocals.add(name);
    }
  }

  #isGuarded(
    node: AnyNode,
    ancestors: AnyNode[],
    isChecked: (checked: AnyNode) => boolean,
    mayBeOptional: boolean,
  ): boolean {
    const { ignoresGuards, scopes } = this.#context;
    if (ignoresGuards) return false;
    const parent = ancestors.at(-1) as AnyNode;
    const isOptionalCall =
      mayBeOptional &&
      parent.type === 'CallExpression' &&
      parent.callee === node &&
      parent.optional;
    return (
      (isOptionalCall && node.type === 'MemberExpression') ||
      isFeatureCheck(node, ancestors) ||
      checkedAround(node, ancestors, scopes).some(isChecked)
    );
  }

  /** As the first `x.at` in `x.at ? x.at(-1) : y`. */
  #isCheckBeforeCall(node: AnyNode, parent: AnyNode): boolean {
    const isTest = 'test' in parent ? parent.test === node : parent.type === 'LogicalExpression';
    return isTest && this.#textOf(parent).includes(`${this.#textOf(node)}(`);
  }

  #valuesOfLocal(node: AnyNode): AnyNode[] | undefined {
    return node.type === 'Identifier' ? this.#context.scopes.bindingOf(node)?.values : undefined;
  }

  /** webpack calls only ES5 methods, on arrays: its `forEach` is not that of a NodeList. */
  #isInRuntime({ start }: AnyNode): boolean {
    const { code } = this.#context;
    const before = code.slice(Math.max(start - 500, 0), start);
    if (before.startsWith(WEBPACK_RUNTIME_LINE, before.lastIndexOf('\n') + 1)) return true;
    this.#runtimeModules ??= [...code.matchAll(RSPACK_RUNTIME_MODULE)];
    return this.#runtimeModules.some(
      ({ index, 0: text }) => index <= start && start < index + text.length,
    );
  }

  #textOf({ start, end }: AnyNode): string {
    return this.#context.code.slice(start, end);
  }
}
