import { parseByteSize, type ByteSize } from './byte-size';
import { checkOptions, type Rule } from './option-rules';
import { TRANSPILE_RULE, type TranspileOptions } from './transpile/options';
import { WARNING_CODES, type WarningCode } from './warning-codes';

export interface H2SplitOptions {
  /** URL paths and what they load. Adds to the routes that are discovered, and wins over them. */
  routes?: Record<string, string | string[] | RouteOptions>;
  /** Lets the page request its route's files itself. Default: on for hash routers only. */
  preloadInPage?: boolean;
  /** `false` leaves the config's own splitting alone. */
  split?: boolean | SplitOptions;
  /** `false` leaves syntax and polyfills alone. */
  transpile?: boolean | TranspileOptions;
  /** Writes `.br` and `.gz` files. Default: on in production. */
  compress?: boolean;
  /** The output folder now deployed: its files are kept, and changes are encoded against them. */
  previous?: string;
  /** How many earlier releases keep their files. Default: 3. */
  keepReleases?: number;
  /** Writes an HTML report. A string names its file. */
  report?: boolean | string;
  /** The most compressed bytes that any route may load. */
  budget?: ByteSize;
  /** Codes of warnings to leave out of the build's result. Each warning names its own. */
  acceptWarnings?: WarningCode[];
}

export interface RouteOptions {
  /** Modules that the app `import()`s, outermost first, or names of entries. */
  load?: string | string[];
  /** Code that only isolated routes need never shares a file with code that others load. */
  isolate?: boolean;
  /** The route's traffic, relative to the default of 1. */
  weight?: number;
  /** Source files of the fonts and images to hint. */
  preload?: string[];
  /** The most compressed bytes that the route may load. */
  budget?: ByteSize;
}

export interface SplitOptions {
  /** `http/1.1` plans for six connections. Default: `h2`. */
  protocol?: 'h2' | 'http/1.1';
}

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isBoolean = (value: unknown): boolean => typeof value === 'boolean';
const isLoad = (value: unknown): boolean => isText(value) || isTextList(value);

const FLAG: Rule = { expected: 'true or false', accepts: isBoolean };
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
    budget: BUDGET,
  } satisfies Record<keyof RouteOptions, Rule>,
};

const OPTIONS: Rule = {
  expected: 'an object',
  fields: {
    routes: { expected: "an object such as { '/about': './src/about.js' }", values: ROUTE },
    preloadInPage: FLAG,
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
    transpile: TRANSPILE_RULE,
    compress: FLAG,
    previous: { expected: 'the path of the output folder now deployed', accepts: isText },
    keepReleases: {
      expected: 'a whole number from 0 to 100',
      accepts: (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 100,
    },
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

export function validateOptions(options: H2SplitOptions): H2SplitOptions {
  checkOptions(options, OPTIONS);
  return options;
}
