import type { AnyNode, Function as FunctionNode, Node } from 'acorn';

/** Visits `root` and every node in it. `ancestors` is reused, so copy what you keep. */
export function walk(root: Node, visit: (node: AnyNode, ancestors: AnyNode[]) => void): void {
  const ancestors: AnyNode[] = [];
  const enter = (item: unknown): void => {
    if (Array.isArray(item)) return item.forEach(enter);
    const node = item as AnyNode | null;
    if (typeof node?.type !== 'string') return;
    visit(node, ancestors);
    ancestors.push(node);
    for (const child of Object.values(node)) if (typeof child === 'object') enter(child);
    ancestors.pop();
  };
  enter(root);
}

export function findAll<T extends AnyNode['type']>(
  root: Node,
  type: T,
): Extract<AnyNode, { type: T }>[] {
  const found: Extract<AnyNode, { type: T }>[] = [];
  walk(root, (node) => {
    if (node.type === type) found.push(node as Extract<AnyNode, { type: T }>);
  });
  return found;
}

export function isFunction(node: AnyNode): node is AnyNode & FunctionNode {
  return /^(Arrow)?Function(Expression|Declaration)$/.test(node.type);
}

/** `a.b.c` as `['a', 'b', 'c']`, also in the form `(0, a.b.c)` that compilers call. */
export function dottedName(node: AnyNode): string[] | undefined {
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'SequenceExpression') return dottedName(node.expressions.at(-1)!);
  if (node.type !== 'MemberExpression') return undefined;
  const owner = dottedName(node.object);
  const key = node.computed && node.property.type !== 'Literal' ? '' : keyName(node.property);
  return owner && key ? [...owner, key] : undefined;
}

/** The name of a key or an export, whether it is written as an identifier or as a literal. */
export function keyName(node: AnyNode): string {
  return node.type === 'Literal' ? String(node.value) : 'name' in node ? node.name : '';
}
