import type { Rule } from '../option-rules';

export interface TranspileOptions {
  /** A browserslist query. Default: the project's browserslist. */
  targets?: string | string[];
  polyfills?: boolean;
}

export const TRANSPILE_RULE: Rule = {
  expected: "false, or an object such as { targets: 'chrome 80' }",
  accepts: (value) => typeof value === 'boolean',
  fields: {
    targets: { expected: 'a browserslist query', accepts: (value) => typeof value === 'string' },
    polyfills: { expected: 'true or false', accepts: (value) => typeof value === 'boolean' },
  },
};
