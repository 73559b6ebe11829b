import type { Evaluator } from './evaluator';
import { clone } from './globals';
import type { CodeSite } from './source';
import { either, exportOf, Func, lastKeyOf, List, Unknown, type Value } from './values';

export const ELEMENT_FACTORY = /^(createElement|jsxs?|jsxDEV)$/;
const COMPONENT_FACTORY = /^(lazy|memo|forwardRef|defineAsyncComponent|defineComponent)$/;
const CALLS_BACK = /^(forEach|map|flatMap|then)$/;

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
  if (CALLS_BACK.test(name) && first instanceof Func) {
    evaluator.inDoubt(() => evaluator.call(first, [new Unknown(site), new Unknown(site)]));
  }

  const result = new Unknown(site, { kind: 'call', callee, args });
  result.isObject =
    ELEMENT_FACTORY.test(name) ||
    COMPONENT_FACTORY.test(name) ||
    exportOf(callee)?.from === '@loadable/component';
  return result;
}
