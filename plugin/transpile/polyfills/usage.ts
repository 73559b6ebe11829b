import type { AnyNode } from 'acorn';
import { GENERATOR, ITERATION, MODULES_BY_BUILT_IN, STABLE, preconditionsOf } from './catalog';

const KNOWN = new Set([
  ...MODULES_BY_BUILT_IN.keys(),
  ...STABLE.flatMap((name) => preconditionsOf(name) ?? []),
]);
// Names such as `chunks` and `windows` mostly stand for data, and the newest browsers lack them too.
const ITERATOR_HELPERS = new Set(
  [...MODULES_BY_BUILT_IN]
    .filter(([name, modules]) => name.startsWith('.') && modules[0]?.startsWith('es.iterator.'))
    .map(([name]) => name),
);
const GLOBAL_OBJECTS = new Set(['window', 'self', 'globalThis', 'global']);
// No browser has these, so code that asks whether they exist is sure to have another way.
const NODE_GLOBALS = ['setImmediate', 'clearImmediate'];

/**
 * Collects the built-ins that code refers to, by name: `Set`, `Object.hasOwn`, `.at`. It knows no
 * types and no scopes, so it errs toward too many.
 */
export class UsageReader {
  readonly #names = new Set<string>();
  readonly #properties = new Set<string>();
  /** Globals that were given another name, as in `const { hasOwn } = Object`. */
  readonly #aliased = new Set<string>();
  #probesNodeGlobals = false;

  read(node: AnyNode, parent: AnyNode): void {
    if ('async' in node && node.async) this.#names.add('Promise');
    switch (node.type) {
      case 'Identifier':
        return this.#readIdentifier(node, parent);
      case 'MemberExpression':
        return this.#readMember(
          node.object,
          keyOf(node.property, node.computed),
          parent.type === 'CallExpression' && parent.callee === node,
        );
      case 'Property': {
        const key = keyOf(node.key, node.computed);
        if (parent.type === 'ObjectPattern' || key === 'cause') this.#readMember(parent, key);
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
    if (this.#probesNodeGlobals) NODE_GLOBALS.forEach((name) => names.delete(name));
    return [...names].filter((name) => KNOWN.has(name)).sort();
  }

  #readIdentifier(node: AnyNode & { name: string }, parent: AnyNode): void {
    const { name } = node;
    if (!KNOWN.has(name) && !OWNERS.has(name)) return;
    const isKey =
      ('property' in parent && parent.property === node) ||
      ('key' in parent && parent.key === node);
    if (isKey && !('computed' in parent && parent.computed)) return;

    this.#names.add(name);
    if (
      ('init' in parent && parent.init === node) ||
      ('right' in parent && parent.right === node && parent.type !== 'BinaryExpression')
    ) {
      this.#aliased.add(name);
    }
    if (parent.type === 'UnaryExpression' && NODE_GLOBALS.includes(name))
      this.#probesNodeGlobals = true;
  }

  #readMember(object: AnyNode, key: string | undefined, isCalled = false): void {
    if (key === undefined) return;
    const owner = nameOf(object);
    if (ITERATOR_HELPERS.has(`.${key}`) && !isCalled && owner !== 'prototype') return;
    if (owner && KNOWN.has(`${owner}.${key}`)) {
      this.#names.add(`${owner}.${key}`);
      return;
    }
    // Any object may be the global one, as lodash's `root` is. Capitals tell its classes.
    const isGlobal = /^[A-Z]/.test(key) || GLOBAL_OBJECTS.has(owner ?? '') || owner === 'g';
    if (NODE_GLOBALS.includes(key)) return;
    if (isGlobal) this.#names.add(key);
    this.#properties.add(key);
  }
}

const OWNERS = new Set([...GLOBAL_OBJECTS, ...[...KNOWN].map((name) => name.split('.')[0])]);

/** The last name in `a` or `a.b`. webpack writes `global` as `__webpack_require__.g`. */
function nameOf(node: AnyNode): string | undefined {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'MemberExpression' ? keyOf(node.property, node.computed) : undefined;
}

function keyOf(key: AnyNode, computed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}
