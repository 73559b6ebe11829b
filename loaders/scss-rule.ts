import fs from 'node:fs';
import path from 'node:path';
import { checkOptions } from '../manifest/check-options';
import { STRING } from '../manifest/rules';
import { userError } from '../manifest/user-error';
import { locate } from './locate';
import { missingPackages, oldPackages, unknownMode } from './messages';
import type { Rule } from './rule';

export interface ScssRuleOptions {
  /** webpack's mode. Styles are extracted to files unless it is `development`. */
  mode?: 'production' | 'development' | 'none';
}

// Not in peerDependencies, where they would keep the package from projects that never use the rule.
const OLDEST_MAJORS: Record<string, number> = {
  'css-loader': 6,
  'mini-css-extract-plugin': 2,
  'sass-loader': 13,
  'style-loader': 3,
};

/** Compiles `.scss` and `.sass` files. Extracting needs `MiniCssExtractPlugin` or `CssExtractRspackPlugin` in `plugins`. */
export function scssRule(options: ScssRuleOptions = {}): Rule {
  checkOptions('scssRule()', options, { mode: STRING });
  const { mode = 'production' } = options;
  if (!['production', 'development', 'none'].includes(mode)) throw userError(unknownMode(mode));

  const extracts = mode !== 'development';
  const last = extracts ? 'mini-css-extract-plugin' : 'style-loader';
  const isLeftOpen = extracts && ['@rspack/core', '@rsbuild/core'].some(locate);
  const loaders = [...(isLeftOpen ? [] : [last]), 'css-loader', 'sass-loader'];
  const missing = loaders.filter((name) => !locate(name));
  if (!locate('sass') && !locate('sass-embedded')) missing.push('sass');
  if (missing.length > 0) throw userError(missingPackages(missing));

  const old = loaders
    .map((name) => ({ name, version: versionOf(name), oldest: OLDEST_MAJORS[name]! }))
    .filter(({ version, oldest }) => parseInt(version) < oldest);
  if (old.length > 0) throw userError(oldPackages(old));

  return {
    test: /\.s[ac]ss$/i,
    use: [
      isLeftOpen
        ? require.resolve('./extract-loader')
        : locate(extracts ? `${last}/dist/loader.js` : last),
      { loader: locate('css-loader'), options: { importLoaders: 1 } },
      // Compressed output marks non-ASCII text with a BOM, which breaks a rule in mid-file.
      { loader: locate('sass-loader'), options: { sassOptions: { charset: false } } },
    ],
  };
}

/** Looks upwards from the main file, since a package's `exports` may hide its package.json. */
function versionOf(name: string): string {
  for (let dir = locate(name)!; dir !== path.dirname(dir); dir = path.dirname(dir)) {
    const file = path.join(path.dirname(dir), 'package.json');
    const version = fs.existsSync(file) && JSON.parse(fs.readFileSync(file, 'utf8')).version;
    if (version) return version;
  }
  return 'unknown';
}
