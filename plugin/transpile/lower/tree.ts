/** Small questions about acorn's syntax tree. */
import type { AnyNode } from 'acorn';

export type FunctionNode = Extract<AnyNode, { params: unknown }>;
export type ClassNode = Extract<AnyNode, { type: 'ClassDeclaration' | 'ClassExpression' }>;

export function isFunction(node: AnyNode): node is FunctionNode {
  return 'params' in node;
}

export function isClass(node: AnyNode): node is ClassNode {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
}

export function forEachChild(node: AnyNode, visit: (child: AnyNode, node: AnyNode) => void): void {
  for (const key in node) {
    const child = node[key as keyof AnyNode] as unknown as AnyNode | (AnyNode | null)[] | null;
    if (typeof child !== 'object' || child === null) continue;
    if (Array.isArray(child)) {
      for (const item of child) if (item) visit(item, node);
    } else if (child.type) {
      visit(child, node);
    }
  }
}

/** Whether an identifier stands for a variable, and not for a property or a label. */
export function isVariable(node: AnyNode, parent: AnyNode): boolean {
  if ('computed' in parent && !parent.computed) {
    if ('property' in parent) return parent.property !== node;
    return parent.key !== node || parent.value === node;
  }
  return !('label' in parent) && parent.type !== 'MetaProperty';
}

/** The name of a member or a property, if the code spells it out. */
export function keyOf(node: AnyNode): string | undefined {
  if (!('computed' in node)) return undefined;
  const key = 'property' in node ? node.property : node.key;
  if (key.type === 'Literal') return String(key.value);
  return 'name' in key && !node.computed ? key.name : undefined;
}

/** The last name in `a` or `a.b`. */
export function nameOf(node: AnyNode): string | undefined {
  return node.type === 'Identifier' ? node.name : keyOf(node);
}

/** The expressions whose value `node` may have: both sides of `a || b`, the last of `a, b`. */
export function outcomesOf(node: AnyNode): AnyNode[] {
  switch (node.type) {
    case 'ConditionalExpression':
      return [node.consequent, node.alternate].flatMap(outcomesOf);
    case 'LogicalExpression':
      return [node.left, node.right].flatMap(outcomesOf);
    case 'SequenceExpression':
      return node.expressions.slice(-1).flatMap(outcomesOf);
    case 'AssignmentExpression':
      return outcomesOf(node.right);
    case 'ChainExpression':
      return outcomesOf(node.expression);
    case 'AwaitExpression':
      return outcomesOf(node.argument);
    default:
      return [node];
  }
}

export function contains(outer: Pick<AnyNode, 'start' | 'end'>, position: number): boolean {
  return outer.start <= position && position < outer.end;
}
