import { LICENCE_COMMENT, type Minified } from './minified';

export interface ScriptOptions {
  /** The newest syntax that the minifier may write of its own accord. */
  ecma: 5 | 2015 | 2020;
  /** With `unknown`, a file is a module if it has the syntax of one. */
  module?: boolean | 'unknown';
  sourceMap?: boolean;
  /** Keeps the comments by which another bundler drops unused code. */
  keepAnnotations?: boolean;
}

export async function minifyScript(code: string, options: ScriptOptions): Promise<Minified> {
  const { ecma, module = false, sourceMap = false, keepAnnotations = false } = options;
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const swc: typeof import('@swc/core') = require('@swc/core');
  const result: { code: string; map?: string; extractedComments?: string[] } = await swc.minify(
    code,
    {
      ecma,
      module,
      sourceMap,
      inlineSourcesContent: false,
      compress: { ecma, arrows: ecma > 5, passes: 2 },
      // Names chosen by letter frequency all change after a small edit, which spoils a file's delta.
      mangle: { disableCharFreq: true } as import('@swc/core').TerserMangleOptions,
      format: {
        comments: false,
        preserveAnnotations: keepAnnotations,
        // The byte-order mark is lost, which made the file UTF-8 on a page of any encoding.
        asciiOnly: code.startsWith('\uFEFF'),
      },
      extractComments: { regex: LICENCE_COMMENT },
    },
  );
  return { code: result.code, map: result.map, licences: result.extractedComments ?? [] };
}
