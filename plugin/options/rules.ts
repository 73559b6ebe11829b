import { preconnectProblem } from '../../manifest/route-data';
import { FLAG, isBoolean, isString, isText, wholeNumber, type Rule } from '../../manifest/rules';
import { parseByteSize } from './byte-size';
import type { H2SplitOptions, RecoverOptions, RouteOptions, TranspileOptions } from './types';
import { WARNING_CODES } from './warning-codes';

const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isLoad = (value: unknown): boolean => isText(value) || isTextList(value);
const isNotBlank = (value: unknown): boolean => isString(value) && value.trim() !== '';
const isPattern = (value: unknown): boolean =>
  isNotBlank(value) || Object.prototype.toString.call(value) === '[object RegExp]';

const BUDGET: Rule = {
  expected: "a number of bytes, or a size such as '150 kB'",
  accepts: (value) =>
    (typeof value === 'number' || typeof value === 'string') && parseByteSize(value) !== undefined,
};

const ROUTE: Rule = {
  expected: "a module such as './src/page.js', an entry's name, or an object such as { load }",
  accepts: isLoad,
  fields: {
    load: { expected: "a module, an entry's name, or a list of them", accepts: isLoad },
    isolate: FLAG,
    weight: {
      expected: 'a number above 0',
      accepts: (value) => Number.isFinite(value) && (value as number) > 0,
    },
    preload: { expected: "a list of files, such as ['./src/font.woff2']", accepts: isTextList },
    data: { expected: "a list of paths, such as ['/api/orders/:id']", accepts: isTextList },
    preconnect: {
      expected: "a list of origins, such as ['https://img.example.com']",
      accepts: (value) => isTextList(value) && !(value as string[]).some(preconnectProblem),
    },
    budget: BUDGET,
  } satisfies Record<keyof RouteOptions, Rule>,
};

const POLYFILL_NAMES: Rule = {
  expected: "a list of core-js modules, such as ['es.array.at']",
  accepts: (value) => Array.isArray(value) && value.every(isNotBlank),
};

const TRANSPILE: Rule = {
  expected: "true, false, or an object such as { targets: 'chrome 80' }",
  accepts: isBoolean,
  fields: {
    targets: {
      expected: "a browserslist query such as 'chrome 80, safari 14', or a list of them",
      accepts: (value) => [value].flat().length > 0 && [value].flat().every(isNotBlank),
    },
    polyfills: {
      expected: "true, false or 'always'",
      accepts: (value) => isBoolean(value) || value === 'always',
    },
    addPolyfills: POLYFILL_NAMES,
    excludePolyfills: POLYFILL_NAMES,
    exclude: {
      expected: 'a regular expression, a path, or a list of them',
      accepts: (value) => [value].flat().every(isPattern),
    },
  } satisfies Record<keyof TranspileOptions, Rule>,
};

export const OPTIONS: Rule = {
  expected: 'an object',
  fields: {
    routes: { expected: "an object such as { '/about': './src/about.js' }", values: ROUTE },
    preloadInPage: FLAG,
    prefetch: {
      expected: "'intent', 'visible' or false",
      accepts: (value) => value === 'intent' || value === 'visible' || value === false,
    },
    recover: {
      expected: 'false, or an object such as { retries: 2, reload: false }',
      accepts: (value) => value === false,
      fields: {
        retries: wholeNumber('a whole number from 0 to 10', 0, 10),
        reload: FLAG,
      } satisfies Record<keyof RecoverOptions, Rule>,
    },
    split: {
      expected: "true, false, or an object such as { protocol: 'http/1.1' }",
      accepts: isBoolean,
      fields: {
        protocol: {
          expected: "'h2' or 'http/1.1'",
          accepts: (value) => value === 'h2' || value === 'http/1.1',
        },
      },
    },
    transpile: TRANSPILE,
    compress: FLAG,
    previous: { expected: 'the path of the output folder now deployed', accepts: isText },
    keepReleases: wholeNumber('a whole number from 0 to 100', 0, 100),
    report: {
      expected: "true, false or a file name such as 'report.html'",
      accepts: (value) => isBoolean(value) || isText(value),
    },
    budget: BUDGET,
    acceptWarnings: {
      expected: `a list of warning codes (${WARNING_CODES.join(', ')})`,
      accepts: (value) => Array.isArray(value) && value.every((it) => WARNING_CODES.includes(it)),
    },
  } satisfies Record<keyof H2SplitOptions, Rule>,
};
