import type { CallExpression, Class, Function as FunctionNode, NewExpression } from 'acorn';
import { compilerHelper } from './compiler-helpers';
import { evaluateRequire, isRequire } from './dynamic-imports';
import type { Evaluator } from './evaluator';
import { evaluate, evaluateItems, evaluateKey } from './expressions';
import { roughly } from './list-methods';
import { isMissing, readMember, throwIfNullish } from './members';
import { bind } from './patterns';
import type { Scope } from './scope';
import type { CodeSite } from './source';
import { runBody } from './statements';
import {
  Deferred,
  Dict,
  either,
  Func,
  settle,
  isPrimitive,
  List,
  Promised,
  Unknown,
} from './values';
import type { Closure, Value } from './values';

const MAX_CALL_DEPTH = 60;

export function createFunction(node: FunctionNode, scope: Scope): Func {
  const home = node.id && node.type === 'FunctionExpression' ? scope.enterBlock() : scope;
  const func = new Func({ node, scope: home }, scope.evaluator.branches.current);
  if (home !== scope) home.declare(node.id!.name, func);
  return scope.evaluator.record(node, func);
}

/** Instances are unknown. Static members and methods, such as `render`, are kept. */
export function createClass(node: Class, scope: Scope): Func {
  const func = new Func(
    (_args, _self, site) => new Unknown(site),
    scope.evaluator.branches.current,
  );
  const prototype = func.props.get('prototype') as Dict;
  const home = scope.enterFunction();
  home.declare('this', func);
  if (node.id) home.declare(node.id.name, func);
  const instanceHome = home.enterFunction();
  instanceHome.declare('this', scope.unknown(node));

  for (const member of node.body.body) {
    if (member.type === 'StaticBlock') runBody(member.body, home.enterFunction());
    else if (member.value && (member.static || member.value.type.endsWith('FunctionExpression'))) {
      const value = evaluate(member.value, member.static ? home : instanceHome);
      (member.static ? func : prototype).props.set(
        evaluateKey(member.key, member, scope) ?? '',
        value,
      );
    } else if (member.value) {
      // A field may make a router, and whoever looks for one can call this.
      scope.evaluator.record(member, new Func(() => evaluate(member.value!, instanceHome)));
    }
  }
  return func;
}

export function invoke({ node, scope: home }: Closure, args: Value[], self: Value): Value {
  const { evaluator } = home;
  // A walk over an unknown tree would never reach its leaves.
  const isEndless =
    args[0] instanceof Unknown &&
    evaluator.stack.some((call) => call.node === node && call.args[0] instanceof Unknown);
  if (isEndless || evaluator.stack.length > MAX_CALL_DEPTH) return home.unknown(node);

  const scope = Object.assign(home.enterFunction(), { args });
  if (node.type !== 'ArrowFunctionExpression') {
    scope.declare('this', self ?? home.unknown(node));
    scope.declare('arguments', new List(args));
  }
  evaluator.stack.push({ node, args });
  node.params.forEach((param, index) => {
    if (param.type !== 'RestElement') bind(param, args[index], scope, scope);
    else
      bind(
        param.argument,
        new List(args.slice(index), true, evaluator.branches.current),
        scope,
        scope,
      );
  });
  const returns = scope.returns!;
  if (node.body.type !== 'BlockStatement') returns.push(evaluate(node.body, scope));
  else if (runBody(node.body.body, scope).goesOn) returns.push(undefined);
  evaluator.stack.pop();

  return node.async ? new Promised(either(returns)) : either(returns);
}

export function evaluateCall(
  node: CallExpression | NewExpression,
  scope: Scope,
  isStatement = false,
): Value {
  const { evaluator } = scope;
  const site = scope.site(node);
  const evaluateArgs = (): Value[] => evaluateItems(node.arguments, scope).items;
  if (node.type === 'CallExpression') {
    if (isRequire(node, scope)) return evaluateRequire(node, evaluateArgs(), scope);
    const helper = compilerHelper(node, scope);
    if (helper) return helper(evaluator, evaluateArgs());
  }

  const member = node.callee.type === 'MemberExpression' ? node.callee : undefined;
  const subject = evaluate(member ? member.object : node.callee, scope);
  const isOptional = member ? member.optional : 'optional' in node && node.optional;
  if (isOptional && isMissing(subject)) return undefined;
  if (member && !isOptional) throwIfNullish(evaluator, subject);
  const key = member && evaluateKey(member.property, member, scope);
  const args = evaluateItems(node.arguments, scope);
  const call = (): Value =>
    evaluator.forEachOption(subject, (option) => {
      const callee = member ? readMember(evaluator, option, key, site) : option;
      if (isMissing(callee)) return void evaluator.mayThrow(site);
      if (node.type === 'CallExpression' || !(callee instanceof Func && callee.closure)) {
        return callWithList(evaluator, callee, args, member ? option : undefined, site);
      }
      callWithList(evaluator, callee, args, new Unknown(site), site);
      return new Unknown(site);
    });

  const mayAddRoutes = ({ module }: Deferred): boolean =>
    module?.reexportsRouter ||
    key === 'push' ||
    key === 'forEach' ||
    args.items.some((arg) => arg instanceof List || (isStatement && arg instanceof Dict)) ||
    (isStatement && module !== undefined && evaluator.mayChangeTables(module));
  if (!(subject instanceof Deferred) || evaluator.isTracing || mayAddRoutes(subject)) {
    return evaluator.record(node, call());
  }
  // Most calls into other modules have nothing to do with routes, so they wait until asked for.
  const branch = evaluator.branches.current;
  const source = args.items.every(isPrimitive) ? subject.module : undefined;
  return evaluator.record(node, new Deferred(() => evaluator.apart(branch, call), source));
}

/** A call with spread arguments, of which only the running app may know how many there are. */
export function callWithList(
  evaluator: Evaluator,
  callee: Value,
  { items, exact }: List,
  self: Value,
  site?: CodeSite,
): Value {
  const func = settle(callee);
  if (exact || !(func instanceof Func)) return evaluator.call(func, items, self, site);
  const named = func.closure?.node.params.filter(({ type }) => type !== 'RestElement') ?? [];
  const args = [...named.map(() => either([...items, undefined])), ...items];
  const result = evaluator.branches.inDoubt(() => evaluator.call(func, args, self, site));
  return roughly(evaluator, result, site);
}
