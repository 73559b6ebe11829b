import { compileForBrowser } from '../common/compile';
import type { Edit } from '../common/splice';

// Where `lazy()` stores its loader, from React 17 on. An `eval` devtool holds the code as a string.
const STORED_LOADER = /_status:\s*(?:-1|Uninitialized),\s*_result:\s*(?!null\b)([\w$]+)(?=\s*\})/dg;

/** Wraps the loader that `lazy()` is given, so that a module which has arrived needs no fallback. */
export function patchReactLazy(code: string): Edit[] {
  return [...code.matchAll(STORED_LOADER)].flatMap((match) => {
    const [start, end] = match.indices![1]!;
    if (code.slice(code.lastIndexOf('\n', start) + 1, start).includes('eval(')) return [];
    return { start, end, code: `${compileForBrowser('react-lazy', 'answerAtOnce')}(${match[1]})` };
  });
}
