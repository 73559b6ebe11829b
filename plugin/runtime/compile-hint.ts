import type { Edit } from '../common/splice';

// V8 then compiles the file's functions in the background as it arrives, not each at its first call.
const HINT = '//# allFunctionsCalledOnLoad\n';
// A small file has little to gain, and a first render calls little of a large one.
const [MIN_LENGTH, MAX_LENGTH] = [50_000, 400_000];

/** For the minified text of a file that an entry starts with. */
export function compileHint(code: string): Edit[] {
  if (code.length < MIN_LENGTH || code.length > MAX_LENGTH) return [];
  const start = code.startsWith('\uFEFF') ? 1 : 0;
  return [{ start, end: start, code: HINT }];
}
