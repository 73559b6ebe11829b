/** Feature checks: code that asks whether a built-in exists has a way to do without it. */
import type { AnyNode } from 'acorn';
import type { Scopes } from './scopes';

/** Whether the code only asks if `node` exists. `ancestors` ends with its parent. */
export function isFeatureCheck(
  node: AnyNode,
  ancestors: AnyNode[],
  depth = ancestors.length,
): boolean {
  const parent = ancestors[depth - 1];
  switch (parent?.type) {
    case 'UnaryExpression':
      return parent.operator === 'typeof' || parent.operator === '!';
    case 'IfStatement':
    case 'ConditionalExpression':
      return parent.test === node;
    case 'LogicalExpression':
      return parent.left === node || isFeatureCheck(parent, ancestors, depth - 1);
    case 'ChainExpression':
      return isFeatureCheck(parent, ancestors, depth - 1);
    case 'BinaryExpression':
      return isNothing(parent.left) || isNothing(parent.right);
    default:
      return false;
  }
}

/** The expressions that are known to exist wherever `node` runs. */
export function checkedAround(node: AnyNode, ancestors: AnyNode[], scopes: Scopes): AnyNode[] {
  return ancestors.flatMap((parent, depth) => {
    const child = ancestors[depth + 1] ?? node;
    switch (parent.type) {
      case 'IfStatement':
      case 'ConditionalExpression':
        return child === parent.test
          ? []
          : knownToExist(parent.test, child === parent.consequent, scopes);
      case 'LogicalExpression':
        if (child === parent.left || parent.operator === '??') return [];
        return knownToExist(parent.left, parent.operator === '&&', scopes);
      case 'BlockStatement':
        return earlyReturnsOf(parent).flatMap(({ end, test }) =>
          end <= child.start && child.type !== 'FunctionDeclaration'
            ? knownToExist(test, false, scopes)
            : [],
        );
      default:
        return [];
    }
  });
}

type Branch = Extract<AnyNode, { type: 'IfStatement' }>;
const earlyReturns = new WeakMap<AnyNode, Branch[]>();

/** Not those that throw: such code demands the feature. */
function earlyReturnsOf(block: Extract<AnyNode, { type: 'BlockStatement' }>): Branch[] {
  const found =
    earlyReturns.get(block) ??
    block.body.filter((node): node is Branch => {
      if (node.type !== 'IfStatement') return false;
      const { consequent } = node;
      const last = consequent.type === 'BlockStatement' ? consequent.body.at(-1) : consequent;
      return last?.type === 'ReturnStatement';
    });
  earlyReturns.set(block, found);
  return found;
}

/** What exists if `test` came out as `outcome`. */
function knownToExist(
  test: AnyNode,
  outcome: boolean,
  scopes: Scopes,
  followsFlags = true,
): AnyNode[] {
  const within = (part: AnyNode, value = outcome): AnyNode[] =>
    knownToExist(part, value, scopes, followsFlags);
  switch (test.type) {
    case 'UnaryExpression':
      return test.operator === '!' ? within(test.argument, !outcome) : [];
    case 'ChainExpression':
      return within(test.expression);
    case 'LogicalExpression':
      return test.operator === (outcome ? '&&' : '||')
        ? [...within(test.left), ...within(test.right)]
        : [];
    case 'BinaryExpression':
      return knownByComparison(test, outcome);
    case 'MemberExpression':
      return outcome ? [test] : [];
    case 'Identifier': {
      // As in `var hasMap = typeof Map === 'function'`.
      const [value, other] = (followsFlags && scopes.bindingOf(test)?.values) || [];
      return value && !other ? knownToExist(value, outcome, scopes, false) : [];
    }
    default:
      return [];
  }
}

function knownByComparison(
  { left, operator, right }: Extract<AnyNode, { type: 'BinaryExpression' }>,
  outcome: boolean,
): AnyNode[] {
  if (operator === 'in') {
    const member = { type: 'MemberExpression', object: right, property: left, computed: true };
    return outcome ? [member as AnyNode] : [];
  }
  const [subject, other] =
    left.type === 'Literal' || isNothing(left) ? [right, left] : [left, right];
  const isEqual = operator.startsWith('=') === outcome;
  if (subject.type === 'UnaryExpression' && subject.operator === 'typeof') {
    if (other.type !== 'Literal') return [];
    // Minifiers write `typeof x < 'u'` for `typeof x !== 'undefined'`.
    if (other.value === 'u')
      return (operator.startsWith('<') === (subject === left)) === outcome
        ? [subject.argument]
        : [];
    return (other.value === 'undefined') !== isEqual ? [subject.argument] : [];
  }
  return /^[!=]=/.test(operator) && isNothing(other) && !isEqual ? [subject] : [];
}

function isNothing(node: AnyNode): boolean {
  if (node.type === 'Identifier') return node.name === 'undefined';
  if (node.type === 'UnaryExpression') return node.operator === 'void';
  return node.type === 'Literal' && node.raw === 'null';
}
