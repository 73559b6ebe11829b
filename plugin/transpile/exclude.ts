import { resolve, sep } from 'node:path';
import type { TranspileOptions } from '../options';

// core-js is ES5, tests `typeof` on purpose, and must not ask for polyfills of its own.
const CORE_JS = /[\\/]node_modules[\\/]core-js(-pure)?[\\/]/;

export function exclusionTest(
  exclude: TranspileOptions['exclude'],
  context: string,
): (file: string) => boolean {
  const tests = [CORE_JS, exclude ?? []].flat().map((pattern) => {
    if (typeof pattern !== 'string') return (file: string) => file.search(pattern) >= 0;
    const path = resolve(context, pattern);
    return (file: string) => file === path || file.startsWith(path + sep);
  });
  return (file) => tests.some((test) => test(file));
}
