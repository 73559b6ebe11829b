import { checkOptions } from '../../manifest/check-options';
import { STRING } from '../../manifest/rules';
import type { Rule } from '../rule';

export interface PagesRuleOptions {
  /** The folder of pages, from webpack's context. Default: `./src/pages`. */
  dir?: string;
}

/** Makes `h2-split-webpack-plugin/pages` a table of lazy routes, one for each file in a folder. */
export function pagesRule(options: PagesRuleOptions = {}): Rule {
  checkOptions('pagesRule()', options, { dir: STRING });
  return {
    test: require.resolve('./table'),
    // The file is CommonJS, and what replaces it is an ES module.
    type: 'javascript/auto',
    loader: require.resolve('./loader'),
    options: { dir: options.dir ?? './src/pages' },
  };
}
