import type { CallExpression } from 'acorn';
import { copyProps, writeMember } from './changes';
import type { Evaluator } from './evaluator';
import { evaluateImport } from './dynamic-imports';
import { invoke } from './functions';
import { getter } from './globals';
import { itemsOf, propsOf, toKey, withoutKeys } from './members';
import { defaultOf } from './modules';
import type { Scope } from './scope';
import { dottedName, findAll } from './syntax';
import { callOf, Deferred, Dict, Func, List, Promised, settle, Unknown } from './values';
import type { Value } from './values';

type Helper = (evaluator: Evaluator, args: Value[]) => Value;

const first: Helper = (_evaluator, [value]) => value;
const assign: Helper = (evaluator, [target, ...sources]) => copyProps(evaluator, target, sources);
const importDefault: Helper = (evaluator, [module]) =>
  new Dict([['default', defaultOf(evaluator, module)]]);
const omit: Helper = (evaluator, [source, keys]) =>
  withoutKeys(evaluator, source, itemsOf(keys).items);

/**
 * The helpers of Babel, swc and TypeScript, by name without underscores. Their own code tests for
 * engine features at every turn, so walking it would leave everything uncertain.
 */
const HELPERS: Record<string, Helper> = {
  interoprequiredefault: importDefault,
  importdefault: importDefault,
  interoprequirewildcard: first,
  importstar: first,
  exportstar(evaluator, [source, target]) {
    const exports = settle(target);
    if (!(exports instanceof Dict)) return source;
    const { lookUp } = exports;
    exports.lookUp = (key) => settle(lookUp?.(key)) ?? evaluator.get(source, key);
    return source;
  },
  export(evaluator, [target, getters]) {
    for (const [key, get] of propsOf(getters).props) {
      writeMember(evaluator, target, key, get instanceof Deferred ? get : getter(evaluator, get));
    }
    return undefined;
  },

  assign,
  extends: (evaluator, args) => (args[0] instanceof Func ? undefined : assign(evaluator, args)),
  objectspread: assign,
  objectspreadprops: assign,
  objectwithoutproperties: omit,
  objectwithoutpropertiesloose: omit,
  rest: omit,
  defineproperty(evaluator, [target, key, value]) {
    writeMember(evaluator, target, toKey(key), value);
    return target;
  },

  toconsumablearray: first,
  slicedtoarray: first,
  read: first,
  spreadarray(evaluator, [head, tail]) {
    const [a, b] = [itemsOf(head), itemsOf(tail)];
    return new List([...a.items, ...b.items], a.exact && b.exact, evaluator.branches.current);
  },

  createclass(evaluator, [constructor, methods]) {
    for (const { props } of itemsOf(methods).items.map(propsOf)) {
      const prototype = evaluator.get(constructor, 'prototype');
      writeMember(evaluator, prototype, toKey(props.get('key')), props.get('value'));
    }
    return constructor;
  },
  inherits: () => undefined,

  asynctogenerator: (evaluator, [body]) => asAsyncFunction(evaluator, body),
  awaiter: (evaluator, [self, , , body]) =>
    evaluator.call(asAsyncFunction(evaluator, body), [], self),
};

/** These are plain words, which only TypeScript uses, and with two underscores. */
const WORDS = /^_(assign|rest|read|awaiter)\d*$/;

export function compilerHelper({ callee }: CallExpression, { module }: Scope): Helper | undefined {
  const name = dottedName(callee)?.findLast((part) => part !== 'default' && part !== '_') ?? '';
  const key = name.startsWith('_') ? name.replace(/_|\d+$/g, '').toLowerCase() : '';
  const isHelper = Object.hasOwn(HELPERS, key) && !WORDS.test(name) && !module.isAuthors(name);
  return isHelper ? HELPERS[key] : undefined;
}

/** For ES5 the body becomes a state machine, of which only a sole `import()` is certain. */
function asAsyncFunction(evaluator: Evaluator, body: Value): Value {
  const func = body instanceof Func ? body : callOf(body)?.args[0];
  const closure = func instanceof Func ? func.closure : undefined;
  return new Func((args, self, site) => {
    if (closure?.node.generator) return new Promised(invoke(closure, args, self));
    const [sole, another] = closure ? findAll(closure.node, 'ImportExpression') : [];
    if (!closure || !sole || another) return new Unknown(site);

    const scope = closure.scope.enterFunction();
    closure.node.params.forEach((param, index) => {
      if (param.type === 'Identifier') scope.declare(param.name, args[index]);
    });
    return evaluateImport(sole, scope);
  });
}
