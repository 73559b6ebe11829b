import type { Targets } from '../transpile/targets';
import type { Minified } from './minified';

const ENGINES = ['chrome', 'edge', 'firefox', 'ie', 'ios', 'opera', 'safari'];

export interface StyleOptions {
  /** The minifier writes no shorthand or colour that these cannot read. */
  versions: Targets['versions'];
  sourceMap?: boolean;
}

/** esbuild keeps fallbacks, prefixes and whatever syntax it does not know, and reorders nothing. */
export async function minifyStyle(
  css: string,
  { versions, sourceMap }: StyleOptions,
): Promise<Minified> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const esbuild: typeof import('esbuild') = require('esbuild');
  const { code, map } = await esbuild.transform(css, {
    loader: 'css',
    minify: true,
    target: ENGINES.filter((name) => /^\d/.test(versions[name] ?? '')).map(
      (name) => name + versions[name],
    ),
    legalComments: 'inline',
    sourcemap: Boolean(sourceMap),
    sourcesContent: false,
  });
  return { code, map: map || undefined, licences: [] };
}
