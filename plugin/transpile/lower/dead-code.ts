import type { NodePath, types as t } from '@babel/core';

/**
 * Removes the pure declarations in a function's body that nothing live refers to. The minifier
 * would too, but not once they are lowered: a static field or a computed key becomes a call.
 */
export function dropUnusedDeclarations(owner: NodePath<t.FunctionExpression>): void {
  if (owner.scope.getProgramParent().hasGlobal('eval')) return;
  const statements = owner.get('body').get('body');
  const needs = new Map<NodePath | null, NodePath[]>(statements.map((path) => [path, []]));
  const statementOf = (path: NodePath): NodePath | null => path.find((above) => needs.has(above));

  for (const { path, referencePaths, constantViolations } of Object.values(owner.scope.bindings)) {
    // A second declaration of a name counts among its violations.
    const declarations = [path, ...constantViolations].flatMap((part) => statementOf(part) ?? []);
    for (const use of [...referencePaths, ...constantViolations]) {
      needs.get(statementOf(use))?.push(...declarations);
    }
  }

  const live = new Set<NodePath>(statements.filter((path) => !isPureDeclaration(path)));
  for (const statement of live) needs.get(statement)?.forEach((needed) => live.add(needed));
  for (const statement of statements) if (!live.has(statement)) statement.remove();
}

function isPureDeclaration(path: NodePath): boolean {
  if (!path.isVariableDeclaration()) return path.isDeclaration() && path.isPure();
  return (
    !path.node.kind.endsWith('using') &&
    path.get('declarations').every((declarator) => {
      const init = declarator.get('init');
      return declarator.get('id').isIdentifier() && (!init.node || init.isPure());
    })
  );
}
