/**
 * Babel's helpers are defined once, inside the runtime's scope. Code in the runtime's file calls
 * them by a local name; other files reach them as properties of `__webpack_require__`.
 */
import { types as t } from '@babel/core';
import * as helpers from '@babel/helpers';

const LOCAL_PREFIX = '__h2split_';

/** A name that depends on Babel's version alone, so that no file changes for another's sake. */
function propertyOf(name: string): string {
  return `$${helpers.list.indexOf(name).toString(36)}`;
}

export function helperReference(name: string, shared: boolean): t.Expression {
  return shared
    ? t.memberExpression(t.identifier('__webpack_require__'), t.identifier(propertyOf(name)))
    : t.identifier(LOCAL_PREFIX + name);
}

/** The helper that a node refers to, if it is what `helperReference` makes. */
export function helperNameOf(node: t.Node): string | undefined {
  if (t.isIdentifier(node)) {
    const name = node.name.startsWith(LOCAL_PREFIX) ? node.name.slice(LOCAL_PREFIX.length) : '';
    return name && helpers.list.includes(name) ? name : undefined;
  }
  if (!t.isMemberExpression(node) || !t.isIdentifier(node.object, { name: '__webpack_require__' }))
    return undefined;
  return helpers.list.find((name) => t.isIdentifier(node.property, { name: propertyOf(name) }));
}

/** The helper's declarations, and the helpers that they call. */
export function declareHelper(name: string): { nodes: t.Statement[]; calls: string[] } {
  const calls: string[] = [];
  const reference = (other: string): t.Expression => {
    calls.push(other);
    return helperReference(other, false);
  };
  // A helper's other declarations share a scope with the app's entry, so they get the prefix too.
  const local = LOCAL_PREFIX + name;
  const { nodes } = helpers.get(name, reference, local);
  const inner = nodes.flatMap((node) => Object.keys(t.getOuterBindingIdentifiers(node)));
  if (inner.length === 1) return { nodes, calls };

  const scope = t.functionExpression(
    null,
    [],
    t.blockStatement([...nodes, t.returnStatement(t.identifier(local))]),
  );
  const declarator = t.variableDeclarator(t.identifier(local), t.callExpression(scope, []));
  return { nodes: [t.variableDeclaration('var', [declarator])], calls };
}

export function shareHelper(name: string, definition: string): string {
  const local = LOCAL_PREFIX + name;
  // Some helpers replace themselves on their first call, to keep what it worked out.
  const replacesItself = new RegExp(`(?<!var )\\b${local} = `).test(definition);
  const value = replacesItself ? `function () { return ${local}.apply(this, arguments); }` : local;
  return `__webpack_require__.${propertyOf(name)} = ${value};`;
}

/** The global of that name, where a declaration hides it. */
export function trueGlobal(name: string): t.Expression {
  const hasSelf = t.binaryExpression(
    '!==',
    t.unaryExpression('typeof', t.identifier('self')),
    t.stringLiteral('undefined'),
  );
  const global = t.conditionalExpression(hasSelf, t.identifier('self'), t.identifier('globalThis'));
  return t.memberExpression(global, t.identifier(name));
}
