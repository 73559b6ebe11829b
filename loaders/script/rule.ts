import { checkOptions } from '../../manifest/check-options';
import { FLAG, STRING } from '../../manifest/rules';
import type { Rule } from '../rule';

export interface ScriptRuleOptions {
  /** The package whose `jsx-runtime` builds elements. Default: tsconfig.json's, else `react`. */
  jsxImportSource?: string;
  /** Marks components for React Refresh, whose webpack plugin must then be in `plugins`. */
  refresh?: boolean;
}

/** Turns JSX and TypeScript into plain JavaScript. Lowering is left to the plugin. */
export function scriptRule(options: ScriptRuleOptions = {}): Rule {
  checkOptions('scriptRule()', options, {
    jsxImportSource: STRING,
    refresh: { ...FLAG, expected: 'a boolean' },
  });
  return {
    // A project's own .js files may hold JSX. A package's never do.
    test: [/\.(jsx|tsx|m?ts)$/, { and: [/\.m?js$/, { not: /[\\/]node_modules[\\/]/ }] }],
    loader: require.resolve('./loader'),
    options: { ...options },
    resolve: {
      extensions: ['...', '.tsx', '.ts', '.jsx'],
      extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'] },
    },
  };
}
