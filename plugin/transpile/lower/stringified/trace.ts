import type { AnyNode } from 'acorn';
import type { Binding, Scopes } from '../scopes';
import { isClass, isFunction, keyOf, outcomesOf } from '../tree';
import { argumentsOf, interopOf, requiredBy, type Callees, type Import } from './callees';
import { ANY_KEY, resultsOf, type Call, type Survey } from './survey';

/** Where the values of some expressions may come from. */
export interface Sources {
  /** Functions and classes; `true` for one that is reached through nothing but variables. */
  functions: Map<AnyNode, boolean>;
  imports: Import[];
  parameters: NonNullable<Binding['parameter']>[];
}

export interface Program {
  scopes: Scopes;
  survey: Survey;
  callees: Callees;
}

const MAX_PATH = 2;
const FIRST_ARGUMENTS = [0, 1, 2];
// Real code hands a function on a few times; data goes on for ever.
const MAX_STEPS = 12;

/** Follows values backwards, through variables, objects, lists and arguments, in no order of time. */
export function trace(expressions: AnyNode[], { scopes, survey, callees }: Program): Sources {
  const sources: Sources = { functions: new Map(), imports: [], parameters: [] };
  const seen = new Map<Binding | AnyNode | 'this', Set<string>>();
  /** `path` holds the keys that are yet to be read from the value. */
  type Step = [node: AnyNode, path: string[], direct: boolean];
  let steps = expressions.map((node): Step => [node, [], true]);

  function follow(node: AnyNode | null | undefined, path: string[], direct = false): void {
    if (node && node.type !== 'Literal' && path.length <= MAX_PATH)
      steps.push([node, path, direct]);
  }

  function isFirstVisit(place: Binding | AnyNode | 'this', way: string): boolean {
    const ways = seen.get(place) ?? new Set();
    if (ways.has(way)) return false;
    seen.set(place, ways.add(way));
    return true;
  }

  function read(node: AnyNode, path: string[], direct: boolean): void {
    const [key, ...rest] = path;
    if (key === undefined && (isFunction(node) || isClass(node))) {
      sources.functions.set(node, direct || (sources.functions.get(node) ?? false));
    } else if (node.type === 'ObjectExpression' || isClass(node)) {
      for (const member of isClass(node) ? node.body.body : node.properties) {
        if ('value' in member && matches(key, keyOf(member))) follow(member.value, rest);
      }
    } else if (node.type === 'ArrayExpression') {
      if (key === undefined || /^(\*|\d+)$/.test(key))
        node.elements.forEach((element) => follow(element, rest, direct));
    } else if (node.type === 'SpreadElement') {
      follow(node.argument, path, direct);
    } else if (node.type === 'MemberExpression') {
      follow(node.object, [keyOf(node) ?? ANY_KEY, ...path]);
    } else if (node.type === 'ThisExpression') {
      readHolder('this', path, false);
    } else if (node.type === 'Identifier') {
      readHolder(scopes.bindingOf(node), path, direct);
    } else if (node.type === 'CallExpression') {
      readResult(node, path);
    }
  }

  function readHolder(holder: Binding | 'this' | undefined, path: string[], direct: boolean): void {
    if (!holder || !isFirstVisit(holder, `${direct} ${path}`)) return;

    for (const { key, value } of survey.stores.get(holder) ?? []) {
      if (matches(path[0], key) || (holder !== 'this' && key === ANY_KEY))
        follow(value, path.slice(1));
    }
    if (holder === 'this') return;
    for (const value of holder.values) follow(value, path, direct);
    if (holder.parameter) readParameter(holder.parameter, path);
  }

  function readParameter(parameter: Sources['parameters'][number], path: string[]): void {
    const { owner, index, key } = parameter;
    if (index < 0) {
      const [position, ...rest] = path;
      const indexes = /^\d+$/.test(position ?? '') ? [Number(position)] : FIRST_ARGUMENTS;
      return indexes.forEach((each) => readParameter({ owner, index: each }, rest));
    }
    const whole = key ? [key, ...path] : path;
    if (path.length === 0) sources.parameters.push(parameter);
    const isRest = owner.params[index]?.type === 'RestElement';
    for (const call of callees.callersOf(owner)) {
      for (const arg of argumentsOf(call).slice(index, isRest ? undefined : index + 1))
        follow(arg, isRest ? whole.slice(1) : whole);
    }
    const receiver = survey.receivers.get(owner);
    const method = receiver?.callee;
    // A replacer gets each value of the object.
    if (method && keyOf(method) === 'stringify' && index === 1)
      follow(receiver.arguments[0], [ANY_KEY, ...whole]);
    if (method?.type !== 'MemberExpression' || index > 0) return;
    if (keyOf(method) === 'then') follow(method.object, whole);
    else if (/^(map|flatMap|forEach)$/.test(keyOf(method) ?? ''))
      follow(method.object, [ANY_KEY, ...whole]);
  }

  function readResult(call: Call, path: string[]): void {
    const id = requiredBy(call);
    const { callee } = call;
    const method = keyOf(callee) ?? '';
    if (id !== undefined) {
      if (path.length <= 1) sources.imports.push({ id, name: path[0] ?? 'exports' });
    } else if (/^(values|entries)$/.test(method)) {
      follow(call.arguments[0], [ANY_KEY]);
    } else if (method === 'get' && callee.type === 'MemberExpression') {
      follow(callee.object, [ANY_KEY, ...path]);
    } else if (callee.type !== 'MemberExpression') {
      for (const target of callees.functionsOf(callee)) {
        if (isFirstVisit(target, `${path}`))
          resultsOf(target).forEach((result) => follow(result, path));
      }
      const origin = callees.originOf(callee);
      const isDefaultGetter = call.arguments.length === 0 && origin && !('type' in origin);
      if (isDefaultGetter) follow(callee, path);
    }
    follow(interopOf(call), path);
  }

  for (let count = 0; count < MAX_STEPS; count++) {
    const current = steps;
    steps = [];
    for (const [node, path, direct] of current) {
      for (const outcome of outcomesOf(node)) read(outcome, path, direct);
    }
  }
  return sources;
}

function matches(wanted: string | undefined, key: string | undefined): boolean {
  return wanted !== undefined && (wanted === ANY_KEY || wanted === key);
}
