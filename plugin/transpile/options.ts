import type { Rule } from '../option-rules';

export interface TranspileOptions {
  /** A browserslist query. Default: the project's browserslist. */
  targets?: string | string[];
  /** `true`, the default, sends them to browsers that fail a feature test; `'always'` to all. */
  polyfills?: boolean | 'always';
  /** core-js modules to add though no code is seen to use them, such as `es.array.at`. */
  addPolyfills?: string[];
  /** core-js modules to leave out. A name also stands for those under it: `web`, `es.set`. */
  excludePolyfills?: string[];
  /** Source files to leave as they are: a pattern, or the path of a file or folder. */
  exclude?: string | RegExp | (string | RegExp)[];
}

const isText = (value: unknown): boolean => typeof value === 'string' && value.trim() !== '';
const isPattern = (value: unknown): boolean =>
  isText(value) || Object.prototype.toString.call(value) === '[object RegExp]';

const POLYFILL_NAMES: Rule = {
  expected: "a list of core-js modules, such as ['es.array.at']",
  accepts: (value) => Array.isArray(value) && value.every(isText),
};

export const TRANSPILE_RULE: Rule = {
  expected: "true, false, or an object such as { targets: 'chrome 80' }",
  accepts: (value) => typeof value === 'boolean',
  fields: {
    targets: {
      expected: "a browserslist query such as 'chrome 80, safari 14', or a list of them",
      accepts: (value) => [value].flat().length > 0 && [value].flat().every(isText),
    },
    polyfills: {
      expected: "true, false or 'always'",
      accepts: (value) => typeof value === 'boolean' || value === 'always',
    },
    addPolyfills: POLYFILL_NAMES,
    excludePolyfills: POLYFILL_NAMES,
    exclude: {
      expected: 'a regular expression, a path, or a list of them',
      accepts: (value) => [value].flat().every(isPattern),
    },
  } satisfies Record<keyof TranspileOptions, Rule>,
};
