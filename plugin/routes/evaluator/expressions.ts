import { parseExpressionAt } from 'acorn';
import type { AnyNode, AssignmentExpression, BinaryOperator, Expression } from 'acorn';
import type { ObjectExpression, Pattern, SpreadElement, TaggedTemplateExpression } from 'acorn';
import { copyProps, deleteMember, writeMember } from './changes';
import { evaluateImport } from './dynamic-imports';
import { createClass, createFunction, evaluateCall } from './functions';
import { getter } from './globals';
import { isMissing, itemsOf, readMember, throwIfNullish, toKey } from './members';
import { binary, unary } from './operators';
import { placeOf } from './patterns';
import type { Scope } from './scope';
import { keyName } from './syntax';
import { Dict, either, Func, isNullish, isTruthy, List, optionsOf, Unknown } from './values';
import type { Value } from './values';

const FALSY = [false, 0, '', null, undefined, NaN];

export function evaluate(node: AnyNode, scope: Scope): Value {
  const { evaluator } = scope;
  const replacement = scope.module.replacementOf(node);
  if (replacement !== undefined) return evaluateReplacement(replacement, node, scope);
  if (!evaluator.step()) {
    evaluator.exhaustedAt ??= scope.site(node);
    return scope.unknown(node);
  }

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
      if (node.optional && isMissing(owner)) return undefined;
      if (!node.optional) throwIfNullish(evaluator, owner);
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
      const sides = [node.consequent, node.alternate];
      return either(sides.map((side) => evaluator.branches.inDoubt(() => evaluate(side, scope))));
    }
    case 'LogicalExpression':
      return shortCircuit(node.operator, evaluate(node.left, scope), scope, () =>
        evaluate(node.right, scope),
      );
    case 'BinaryExpression': {
      const left = evaluate(node.left, scope);
      return binary(node.operator, left, evaluate(node.right, scope), scope.site(node));
    }
    case 'UnaryExpression':
      if (node.operator === 'delete') return evaluateDelete(node.argument, scope);
      return unary(node.operator, evaluate(node.argument, scope), scope.site(node));
    case 'AssignmentExpression':
      return evaluateAssignment(node, scope);
    case 'UpdateExpression': {
      const place = placeOf(node.argument as Pattern, scope);
      const before = unary('+', place.read(), scope.site(node));
      const after = binary(node.operator === '++' ? '+' : '-', before, 1, scope.site(node));
      place.write(after);
      return node.prefix ? after : before;
    }
    case 'TaggedTemplateExpression':
      return evaluateTagged(node, scope);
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
  const list = new List([], true, scope.evaluator.branches.current);
  for (const node of nodes) {
    if (node?.type === 'SpreadElement') {
      const { items, exact } = itemsOf(evaluate(node.argument, scope), scope.site(node));
      list.items = list.items.concat(items);
      list.exact &&= exact;
    } else {
      list.items.push(node ? evaluate(node, scope) : undefined);
      // Most methods skip a hole.
      list.exact &&= node !== null;
    }
  }
  return list;
}

function evaluateObject(node: ObjectExpression, scope: Scope): Dict {
  const { evaluator } = scope;
  const dict = new Dict([], evaluator.branches.current, scope.site(node));
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      copyProps(evaluator, dict, [evaluate(property.argument, scope)]);
    } else if (property.kind !== 'set') {
      const key = evaluateKey(property.key, property, scope);
      const value = evaluate(property.value, scope);
      // A key that is not known is most often a symbol, and so taken to override nothing.
      if (key === undefined || key === '__proto__') dict.rest ??= scope.unknown(node);
      else if (property.kind === 'get') dict.props.set(key, getter(evaluator, value, dict));
      else writeMember(evaluator, dict, key, value);
    }
  }
  return dict;
}

function shortCircuit(operator: string, left: Value, scope: Scope, right: () => Value): Value {
  const goesOn = (value: Value): boolean | undefined => {
    const verdict = operator === '??' ? isNullish(value) : isTruthy(value);
    return operator === '||' && verdict !== undefined ? !verdict : verdict;
  };
  if (goesOn(left) !== undefined) return goesOn(left) ? right() : left;

  // Whatever `&&` stops at is falsy, so it holds no route.
  const kept = optionsOf(left)
    .filter((it) => !goesOn(it))
    .flatMap((it): Value[] => (operator === '&&' && it instanceof Unknown ? FALSY : [it]));
  return either([...kept, scope.evaluator.branches.inDoubt(right)]);
}

function evaluateAssignment(node: AssignmentExpression, scope: Scope): Value {
  const operator = node.operator.slice(0, -1);
  const place = placeOf(node.left, scope);
  const right = (): Value => evaluate(node.right, scope);
  const assign = (value: Value): Value => (place.write(value), value);
  if (!operator) return assign(right());
  if (['&&', '||', '??'].includes(operator)) {
    return shortCircuit(operator, place.read(), scope, () => assign(right()));
  }
  return assign(binary(operator as BinaryOperator, place.read(), right(), scope.site(node)));
}

function evaluateDelete(node: AnyNode, scope: Scope): Value {
  const target = node.type === 'ChainExpression' ? node.expression : node;
  if (target.type === 'MemberExpression') {
    const owner = evaluate(target.object, scope);
    deleteMember(scope.evaluator, owner, evaluateKey(target.property, target, scope));
  }
  return scope.unknown(node);
}

/** A library's tag, such as `css`, is not followed, and so neither are the modules that it names. */
function evaluateTagged({ tag, quasi }: TaggedTemplateExpression, scope: Scope): Value {
  const func = evaluate(tag, scope);
  const values = quasi.expressions.map((expression) => evaluate(expression, scope));
  if (!(func instanceof Func)) return scope.unknown(tag);
  const texts = new List(quasi.quasis.map(({ value }) => value.cooked));
  return scope.evaluator.call(func, [texts, ...values], undefined, scope.site(tag));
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
