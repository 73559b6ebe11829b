import type { RuleSetRule } from 'webpack';
import { missingPackages, problem, unknownMode } from './messages';
import { checkOptionTypes } from './option-types';

export interface ScssRuleOptions {
  /** webpack's mode. Styles are extracted to files unless it is `development`. */
  mode?: 'production' | 'development' | 'none';
}

/** Compiles `.scss` and `.sass` files. Extracting needs `MiniCssExtractPlugin` in `plugins`. */
export function scssRule(options: ScssRuleOptions = {}): RuleSetRule {
  checkOptionTypes('scssRule', options, { mode: 'string' });
  const { mode = 'production' } = options;
  if (!['production', 'development', 'none'].includes(mode)) throw problem(unknownMode(mode));

  const extracts = mode !== 'development';
  const last = extracts ? 'mini-css-extract-plugin' : 'style-loader';
  const missing = [last, 'css-loader', 'sass-loader'].filter((name) => !locate(name));
  if (!locate('sass') && !locate('sass-embedded')) missing.push('sass');
  if (missing.length > 0) throw problem(missingPackages(missing));

  return {
    test: /\.s[ac]ss$/i,
    use: [
      locate(extracts ? `${last}/dist/loader.js` : last),
      { loader: locate('css-loader'), options: { importLoaders: 1 } },
      // Compressed output marks non-ASCII text with a BOM, which breaks a rule in mid-file.
      { loader: locate('sass-loader'), options: { sassOptions: { charset: false } } },
    ],
  };
}

/** The project's copy comes first: this package may be linked in from elsewhere. */
function locate(request: string): string | undefined {
  try {
    return require.resolve(request, { paths: [process.cwd(), __dirname] });
  } catch {
    return undefined;
  }
}
