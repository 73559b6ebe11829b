import type { AnyNode } from 'acorn';
import type { Binding, Scopes } from '../scopes';
import { isClass, isFunction, keyOf, nameOf, outcomesOf } from '../tree';
import { append, type Call, type Survey } from './survey';

/** An export of another module. Its name is `exports` for `module.exports` itself. */
export interface Import {
  id: string;
  name: string;
}

// A call of `x.map` is far more likely the built-in than any method of that name in the unit.
const BUILT_IN_METHODS = new Set(
  (
    'add apply bind call catch concat every filter find forEach get has indexOf join map push ' +
    'reduce replace set slice some sort test then value'
  ).split(' '),
);

/** Tells what a call calls: functions of the unit, by variable or by method name, or an import. */
export class Callees {
  readonly #scopes: Scopes;
  readonly #survey: Survey;
  readonly #functions = new Map<Binding | string, AnyNode[]>();
  readonly #origins = new Map<Binding | string, AnyNode | Import | undefined>();
  readonly #callers = new Map<AnyNode, Call[]>();

  constructor(scopes: Scopes, survey: Survey) {
    this.#scopes = scopes;
    this.#survey = survey;
    for (const call of survey.calls) {
      for (const target of this.functionsOf(calleeOf(call))) append(this.#callers, target, call);
    }
  }

  callersOf(target: AnyNode): Call[] {
    return this.#callers.get(target) ?? [];
  }

  functionsOf(expression: AnyNode): AnyNode[] {
    return outcomesOf(expression).flatMap((node): AnyNode[] => {
      if (isFunction(node)) return [node];
      if (isClass(node)) {
        return node.body.body.flatMap((member) =>
          member.type === 'MethodDefinition' && member.kind === 'constructor' ? member.value : [],
        );
      }
      const holder = node.type === 'Identifier' ? this.#scopes.bindingOf(node) : keyOf(node);
      // webpack reads a CommonJS module's default export by a call.
      if (node.type === 'CallExpression' && node.arguments.length === 0)
        return this.functionsIn('exports');
      return !holder || BUILT_IN_METHODS.has(holder as string) ? [] : this.functionsIn(holder);
    });
  }

  /** The functions that a variable, or any property of that name, may hold. */
  functionsIn(holder: Binding | string): AnyNode[] {
    let functions = this.#functions.get(holder);
    if (!functions) {
      this.#functions.set(holder, []);
      functions = [...new Set(this.#valuesIn(holder).flatMap((node) => this.functionsOf(node)))];
      this.#functions.set(holder, functions);
    }
    return functions;
  }

  /** The import or the function that a value stems from, as `pool` does in `pool().exec`. */
  originOf(expression: AnyNode): AnyNode | Import | undefined {
    const node = outcomesOf(expression).at(-1) as AnyNode;
    if (isFunction(node) || isClass(node)) return node;
    if (node.type === 'Identifier') return this.#originIn(this.#scopes.bindingOf(node));
    if (node.type === 'MemberExpression') {
      const name = keyOf(node);
      const origin =
        node.object.type === 'ThisExpression' ? this.#originIn(name) : this.originOf(node.object);
      return origin && !('type' in origin) && name ? { id: origin.id, name } : origin;
    }
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return undefined;
    const id = requiredBy(node);
    return id === undefined
      ? this.originOf(interopOf(node) ?? node.callee)
      : { id, name: 'exports' };
  }

  #originIn(holder: Binding | string | undefined): AnyNode | Import | undefined {
    if (holder === undefined) return undefined;
    if (!this.#origins.has(holder)) {
      this.#origins.set(holder, undefined);
      const parameter = typeof holder === 'string' ? undefined : holder.parameter;
      const promise = parameter && this.#survey.receivers.get(parameter.owner)?.callee;
      const values = [...this.#valuesIn(holder)];
      if (promise?.type === 'MemberExpression' && keyOf(promise) === 'then')
        values.push(promise.object);
      const origin = values.map((node) => this.originOf(node)).find(Boolean);
      const isPicked = origin && !('type' in origin) && parameter?.key;
      this.#origins.set(holder, isPicked ? { id: origin.id, name: isPicked } : origin);
    }
    return this.#origins.get(holder);
  }

  #valuesIn(holder: Binding | string): AnyNode[] {
    return typeof holder === 'string' ? (this.#survey.fields.get(holder) ?? []) : holder.values;
  }
}

/** `f` in `f(a)`, `f.call(that, a)` and `f.bind(that, a)`. */
export function calleeOf({ callee }: Call): AnyNode {
  return callee.type === 'MemberExpression' && /^(call|bind)$/.test(keyOf(callee) ?? '')
    ? callee.object
    : callee;
}

export function argumentsOf(call: Call): AnyNode[] {
  return call.arguments.slice(calleeOf(call) === call.callee ? 0 : 1);
}

/** The module's id, if the call is what webpack makes of `require()` or `import()`. */
export function requiredBy(call: Call): string | undefined {
  const [first] = argumentsOf(call);
  const callee = calleeOf(call);
  const owner =
    callee.type === 'MemberExpression' && keyOf(callee) === 't' ? callee.object : callee;
  if (nameOf(owner) === '__webpack_require__')
    return first?.type === 'Literal' ? String(first.value) : undefined;
  if (keyOf(callee) !== 'then' || !first) return undefined;
  const load = first.type === 'ArrowFunctionExpression' ? first.body : first;
  return load.type === 'CallExpression' ? requiredBy(load) : undefined;
}

/** The module that a call only wraps, to give it a default export. */
export function interopOf({ callee, arguments: [first] }: Call): AnyNode | undefined {
  const isWebpacks =
    callee.type === 'MemberExpression' && nameOf(callee.object) === '__webpack_require__';
  const wraps = isWebpacks ? keyOf(callee) === 'n' : /interop|__import/i.test(nameOf(callee) ?? '');
  return wraps ? first : undefined;
}
