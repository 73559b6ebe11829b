import type { Evaluator } from './evaluator';
import { clone } from './globals';
import type { CodeSite } from './source';
import { either, exportOf, Func, lastKeyOf, List, Unknown, type Value } from './values';

const ELEMENT_FACTORY = /^(createElement|jsxs?|jsxDEV)$/;
const COMPONENT_FACTORY = /^(lazy|memo|forwardRef|defineAsyncComponent|defineComponent)$/;
const ITERATES = /^(forEach|each|forOwn|forIn|times|map|flatMap|reduce|filter|find|some|every)$/;

/** Calls a function whose code is not read. A few are so common that their meaning is built in. */
export function callLibrary(
  evaluator: Evaluator,
  callee: Unknown,
  args: Value[],
  site?: CodeSite,
): Value {
  const name = lastKeyOf(callee) ?? '';
  const [first] = args;
  if (evaluator.libraryResults.has(name)) return evaluator.libraryResults.get(name);
  if (name === 'useMemo') return evaluator.call(first);
  if (name === 'useCallback' || name === 'markRaw') return first;
  if (name === 'cloneDeep') return clone(evaluator, first);
  if (name === 'useState' && !(first instanceof Func)) {
    return new List([either([first, new Unknown(site)]), new Unknown(site)]);
  }
  // The callback may add to a table, and the table must then show that it has unknown items.
  const callback = args.find((arg) => arg instanceof Func);
  const callBack = (): Value => evaluator.call(callback, [new Unknown(site), new Unknown(site)]);
  if (callback && ITERATES.test(name)) evaluator.branches.repeatedly(callBack);
  if (callback && name === 'then') evaluator.branches.inDoubt(callBack);

  const result = new Unknown(site, { kind: 'call', callee, args });
  result.isObject =
    isElementFactory(callee) ||
    COMPONENT_FACTORY.test(name) ||
    exportOf(callee)?.from === '@loadable/component';
  // A loader is taken to succeed.
  if (!result.isObject && !evaluator.isTracing) evaluator.mayThrow(site);
  return result;
}

export function isElementFactory(callee: Value): boolean {
  if (!(callee instanceof Unknown)) return false;
  const name = lastKeyOf(callee) ?? '';
  return ELEMENT_FACTORY.test(name) || (name === 'h' && exportOf(callee)?.from === 'preact');
}
