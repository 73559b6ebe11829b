import type { AnyNode, Identifier, MemberExpression, Program } from 'acorn';
import { contains, forEachChild, isClass, isFunction, keyOf, type FunctionNode } from './tree';

export interface Binding {
  /** Where it is declared. */
  start: number;
  /** All that is assigned to it. `const { a } = b` counts as `a = b.a`. */
  values: AnyNode[];
  /** `key` is set for `a` in `function ({ a }) {}`. The index of `arguments` is -1. */
  parameter?: { owner: FunctionNode; index: number; key?: string };
}

interface Scope {
  start: number;
  end: number;
  bindings?: Map<string, Binding>;
  /** In the order of the code. */
  children: Scope[];
  owner?: FunctionNode;
}

const BLOCKS = /^(BlockStatement|For(In|Of)?Statement|SwitchStatement|CatchClause|StaticBlock)$/;

/** Tells which declaration a name refers to. It looks up by position, and so keeps no references. */
export class Scopes {
  readonly #top: Scope = { start: 0, end: Infinity, children: [] };

  constructor(program: Program) {
    const assignments: [Identifier, AnyNode][] = [];

    const visit = (node: AnyNode, parent: AnyNode, block: Scope, hoisted: Scope): void => {
      if (node.type === 'Identifier' || node.type === 'Literal') return;
      const outer = { block, hoisted };
      if (isFunction(node) || isClass(node) || BLOCKS.test(node.type)) {
        block = { start: node.start, end: node.end, children: [] };
        const siblings = outer.block.children;
        // acorn lists a `case`'s body before its test.
        siblings.splice(siblings.findLastIndex(({ start }) => start < node.start) + 1, 0, block);
        if (isFunction(node) || node.type === 'StaticBlock') hoisted = block;
      }

      if ((isFunction(node) || isClass(node)) && node.id) {
        const home = { FunctionDeclaration: outer.hoisted, ClassDeclaration: outer.block };
        declare(home[node.type as keyof typeof home] ?? block, node.id, node);
      }
      if (isFunction(node)) {
        if (node.type !== 'ArrowFunctionExpression') block.owner = node;
        node.params.forEach((param, index) => declare(block, param, null, { owner: node, index }));
      } else if (node.type === 'VariableDeclarator') {
        declare('kind' in parent && parent.kind === 'var' ? hoisted : block, node.id, node.init);
      } else if (node.type === 'ForOfStatement' && node.left.type === 'VariableDeclaration') {
        const { left, right, start, end } = node;
        const item = {
          type: 'MemberExpression',
          object: right,
          property: left,
          computed: true,
          start,
          end,
        };
        declare(
          left.kind === 'var' ? hoisted : block,
          left.declarations[0]?.id ?? null,
          item as unknown as AnyNode,
        );
      } else if (node.type === 'CatchClause' && node.param) {
        declare(block, node.param);
      } else if (node.type === 'ImportDeclaration') {
        for (const { local } of node.specifiers) declare(block, local);
      } else if (node.type === 'AssignmentExpression' && node.left.type === 'Identifier') {
        assignments.push([node.left, node.right]);
      }
      forEachChild(node, (child) => visit(child, node, block, hoisted));
    };

    visit(program, program, this.#top, this.#top);
    for (const [name, value] of assignments) this.bindingOf(name)?.values.push(value);
  }

  /** Undefined for a global, and for what is declared outside the program. */
  bindingOf({ name, start }: Pick<Identifier, 'name' | 'start'>): Binding | undefined {
    let binding: Binding | undefined;
    for (let scope: Scope | undefined = this.#top; scope; scope = childAt(scope, start)) {
      const { owner } = scope;
      if (owner && name === 'arguments' && !scope.bindings?.has(name)) {
        const parameter = { owner, index: -1 };
        (scope.bindings ??= new Map()).set(name, { start: owner.start, values: [], parameter });
      }
      binding = scope.bindings?.get(name) ?? binding;
    }
    return binding;
  }

  declaresAtTop(name: string): boolean {
    return this.#top.bindings?.has(name) ?? false;
  }
}

function declare(
  scope: Scope,
  pattern: AnyNode | null,
  value?: AnyNode | null,
  parameter?: Binding['parameter'],
): void {
  switch (pattern?.type) {
    case 'Identifier': {
      const bindings = (scope.bindings ??= new Map<string, Binding>());
      const binding = bindings.get(pattern.name) ?? { start: pattern.start, values: [] };
      bindings.set(pattern.name, binding);
      binding.parameter ??= parameter;
      if (value) binding.values.push(value);
      return;
    }
    case 'ObjectPattern':
      for (const part of pattern.properties) {
        if (part.type === 'RestElement') {
          declare(scope, part, value, parameter);
        } else {
          const { key: property, computed, start, end } = part;
          const member = {
            type: 'MemberExpression',
            object: value,
            property,
            computed,
            start,
            end,
          };
          declare(
            scope,
            part.value,
            value && (member as MemberExpression),
            parameter && { key: keyOf(part), ...parameter },
          );
        }
      }
      return;
    case 'ArrayPattern':
      return pattern.elements.forEach((element) => declare(scope, element, value, parameter));
    case 'AssignmentPattern':
      declare(scope, pattern.left, pattern.right);
      return declare(scope, pattern.left, value, parameter);
    case 'RestElement':
      return declare(scope, pattern.argument, value, parameter);
  }
}

function childAt({ children }: Scope, position: number): Scope | undefined {
  let [low, high] = [0, children.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((children[middle] as Scope).start <= position) low = middle + 1;
    else high = middle;
  }
  const child = children[low - 1];
  return child && contains(child, position) ? child : undefined;
}
