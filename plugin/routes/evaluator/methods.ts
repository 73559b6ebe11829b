import type { Evaluator } from './evaluator';
import { callWithList } from './functions';
import { itemsOf } from './members';
import { Func, isPrimitive, List, Promised, settle, Unknown, type Value } from './values';

const TEXT_METHODS = new Set(
  `at charAt concat endsWith exec includes indexOf lastIndexOf match replace replaceAll slice split
   startsWith substr substring test toLocaleLowerCase toLowerCase toString toUpperCase trim`.split(
    /\s+/,
  ),
);

/** These only compute, so the engine's own do the work. */
export function textMethod(
  evaluator: Evaluator,
  owner: string | number | boolean | RegExp,
  name: string,
): Value {
  const method = (owner as unknown as Record<string, unknown>)[name];
  if (method === undefined) return undefined;
  if (!TEXT_METHODS.has(name) || typeof method !== 'function') return new Unknown();

  return new Func((args, _self, site) => {
    let isKnown = true;
    const toHost = (value: Value): unknown => {
      const settled = settle(value);
      if (settled instanceof Func && name.startsWith('replace')) {
        return (...parts: Value[]) => toHost(evaluator.call(settled, parts.filter(isPrimitive)));
      }
      if (isPrimitive(settled) || settled instanceof RegExp) return settled;
      isKnown = false;
      return '';
    };
    try {
      const result = Reflect.apply(method, owner, args.map(toHost)) as Value | Value[];
      if (isKnown)
        return Array.isArray(result)
          ? new List([...result], true, evaluator.branches.current)
          : result;
    } catch {
      // The app would throw here too.
    }
    return evaluator.mayThrow(site);
  });
}

/** Imports are taken to succeed, so what handles a failure is never walked. */
export function promiseMethod(evaluator: Evaluator, name: string): Value {
  if (name === 'catch' || name === 'finally') return new Func((_args, self) => self);
  if (name !== 'then') return undefined;
  return new Func(([callback], self, site) => {
    if (!settle(callback)) return self;
    const { importCalls } = settle(self) as Promised;
    return new Promised(
      evaluator.call(callback, [evaluator.resolve(self)], undefined, site),
      importCalls,
    );
  });
}

export function functionMethod(evaluator: Evaluator, owner: Func, name: string): Value {
  switch (name) {
    case 'call':
      return new Func(([self, ...args], _, site) => evaluator.call(owner, args, self, site));
    case 'apply':
      return new Func(([self, args], _, site) =>
        callWithList(evaluator, owner, itemsOf(args, site), self, site),
      );
    case 'bind':
      return new Func(
        ([self, ...bound]) => new Func((args) => evaluator.call(owner, [...bound, ...args], self)),
      );
    default:
      return name in Function ? new Unknown() : undefined;
  }
}
