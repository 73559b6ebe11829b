import { parseExpressionAt } from 'acorn';
import type { AnyNode, AssignmentExpression, BinaryOperator, Expression } from 'acorn';
import type { LogicalExpression, ObjectExpression, Pattern, SpreadElement } from 'acorn';
import { evaluateImport } from './dynamic-imports';
import { createClass, createFunction, evaluateCall } from './functions';
import { getter } from './globals';
import { copyProps, itemsOf, readMember, toKey, writeMember } from './members';
import { binary, unary } from './operators';
import { bind } from './patterns';
import type { Scope } from './scope';
import { keyName } from './syntax';
import { Dict, either, isNullish, isTruthy, List, optionsOf, type Value } from './values';

export function evaluate(node: AnyNode, scope: Scope): Value {
  const { evaluator } = scope;
  const replacement = scope.module.replacementOf(node);
  if (replacement !== undefined) return evaluateReplacement(replacement, node, scope);
  if (!evaluator.step()) return scope.unknown(node);

  switch (node.type) {
    case 'Literal':
      if (node.value instanceof RegExp) return new RegExp(node.value);
      return typeof node.value === 'bigint' ? scope.unknown(node) : node.value;
    case 'TemplateLiteral':
      return node.expressions.reduce<Value>((text, expression, index) => {
        const joined = binary('+', text, evaluate(expression, scope), scope.site(node));
        return binary('+', joined, node.quasis[index + 1]!.value.cooked, scope.site(node));
      }, node.quasis[0]!.value.cooked);
    case 'ThisExpression':
    case 'Identifier': {
      const name = node.type === 'Identifier' ? node.name : 'this';
      if (scope.ownerOf(name)) return scope.read(name);
      return evaluator.globals.has(name) ? evaluator.globals.get(name) : scope.unknown(node);
    }
    case 'ArrayExpression':
      return evaluateItems(node.elements, scope);
    case 'ObjectExpression':
      return evaluateObject(node, scope);
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return createFunction(node, scope);
    case 'ClassDeclaration':
    case 'ClassExpression':
      return createClass(node, scope);
    case 'MemberExpression': {
      const owner = evaluate(node.object, scope);
      return readMember(
        evaluator,
        owner,
        evaluateKey(node.property, node, scope),
        scope.site(node),
      );
    }
    case 'ChainExpression':
      return evaluate(node.expression, scope);
    case 'CallExpression':
    case 'NewExpression':
      return evaluateCall(node, scope);
    case 'ImportExpression':
      return evaluateImport(node, scope);
    case 'AwaitExpression':
    case 'YieldExpression':
      return node.argument ? evaluator.resolve(evaluate(node.argument, scope)) : undefined;
    case 'SequenceExpression':
      return node.expressions.map((expression) => evaluate(expression, scope)).at(-1);
    case 'ConditionalExpression': {
      const test = isTruthy(evaluate(node.test, scope));
      if (test !== undefined) return evaluate(test ? node.consequent : node.alternate, scope);
      const branches = [node.consequent, node.alternate];
      return evaluator.inDoubt(() => either(branches.map((branch) => evaluate(branch, scope))));
    }
    case 'LogicalExpression':
      return evaluateLogical(node, scope);
    case 'BinaryExpression': {
      const left = evaluate(node.left, scope);
      return binary(node.operator, left, evaluate(node.right, scope), scope.site(node));
    }
    case 'UnaryExpression':
      return unary(node.operator, evaluate(node.argument, scope), scope.site(node));
    case 'AssignmentExpression':
      return evaluateAssignment(node, scope);
    case 'UpdateExpression': {
      const before = evaluate(node.argument, scope);
      const after = binary(node.operator === '++' ? '+' : '-', before, 1, scope.site(node));
      bind(node.argument as Pattern, after, scope);
      return node.prefix ? after : before;
    }
    default:
      return scope.unknown(node);
  }
}

export function evaluateKey(
  key: AnyNode,
  { computed }: { computed: boolean },
  scope: Scope,
): string | undefined {
  return computed ? toKey(evaluate(key, scope)) : keyName(key);
}

export function evaluateItems(nodes: (Expression | SpreadElement | null)[], scope: Scope): List {
  const list = new List([], true, scope.evaluator.branchDepth);
  for (const node of nodes) {
    if (node?.type === 'SpreadElement') {
      const { items, exact } = itemsOf(evaluate(node.argument, scope), scope.site(node));
      list.items = list.items.concat(items);
      list.exact &&= exact;
    } else list.items.push(node && evaluate(node, scope));
  }
  return list;
}

function evaluateObject(node: ObjectExpression, scope: Scope): Dict {
  const { evaluator } = scope;
  const dict = new Dict([], evaluator.branchDepth, scope.site(node));
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      copyProps(evaluator, dict, [evaluate(property.argument, scope)]);
    } else if (property.kind !== 'set') {
      const key = evaluateKey(property.key, property, scope);
      const value = evaluate(property.value, scope);
      writeMember(
        evaluator,
        dict,
        key,
        property.kind === 'get' ? getter(evaluator, value, dict) : value,
      );
    }
  }
  return dict;
}

function evaluateLogical(node: LogicalExpression, scope: Scope): Value {
  const { operator, right } = node;
  const goesOn = (value: Value): boolean | undefined => {
    const verdict = operator === '??' ? isNullish(value) : isTruthy(value);
    return operator === '||' && verdict !== undefined ? !verdict : verdict;
  };
  const left = evaluate(node.left, scope);
  if (goesOn(left) !== undefined) return goesOn(left) ? evaluate(right, scope) : left;

  // Whatever `&&` stops at is falsy, so it holds no route.
  const kept = operator === '&&' ? [false] : optionsOf(left).filter((it) => !goesOn(it));
  return either([...kept, scope.evaluator.inDoubt(() => evaluate(right, scope))]);
}

function evaluateAssignment(node: AssignmentExpression, scope: Scope): Value {
  const operator = node.operator.slice(0, -1);
  const type = /&&|\|\||\?\?/.test(operator) ? 'LogicalExpression' : 'BinaryExpression';
  const combined = { ...node, type, operator: operator as BinaryOperator } as AnyNode;
  const value = evaluate(operator ? combined : node.right, scope);
  bind(node.left, value, scope);
  return value;
}

function evaluateReplacement(code: string, node: AnyNode, scope: Scope): Value {
  try {
    // Set past the module's end, so that no node of the code is taken for one of the module.
    const offset = scope.module.text.length;
    const padded = ' '.repeat(offset) + code.replace(/^;/, '');
    return evaluate(parseExpressionAt(padded, offset, { ecmaVersion: 'latest' }), scope);
  } catch {
    return scope.unknown(node);
  }
}
