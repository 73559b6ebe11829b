import { extname } from 'node:path';
import { transform } from '@swc/core';
import type { LoaderContext } from 'webpack';
import { userError } from '../../manifest/user-error';
import { notUtf8 } from '../messages';
import type { ScriptRuleOptions } from './rule';
import { compilerSettings } from './swc-options';
import { readTsconfig } from './tsconfig';

type Loader = LoaderContext<ScriptRuleOptions>;

// A UTF-16 byte-order mark, read as UTF-8.
const UTF16_START = /^\uFFFD{2}/;

export default function scriptLoader(this: Loader, source: string, inputMap?: object): void {
  if (UTF16_START.test(source)) throw userError(notUtf8(this.resourcePath));
  const done = this.async();
  const script = {
    language: languageOf(this),
    development: this.mode === 'development',
    tsconfig: readTsconfig(this),
  };

  transform(source, {
    filename: this.resourcePath,
    swcrc: false,
    isModule: 'unknown',
    jsc: compilerSettings(script, this.getOptions()),
    sourceMaps: this.sourceMap ?? false,
    inputSourceMap: typeof inputMap === 'object' ? JSON.stringify(inputMap) : (inputMap ?? false),
  }).then(
    ({ code, map }) => done(null, code, map && JSON.parse(map)),
    // After the code frame, swc lists the causes within its own code.
    (error: Error) => done(userError(error.message.replace(/\s*Caused by:[^]*$/, ''))),
  );
}

/** For a part of a single-file component, vue-loader names the language in the query. */
function languageOf({ resourcePath, resourceQuery }: Loader): string {
  const extension = extname(resourcePath).slice(1);
  if (extension !== 'vue') return extension;
  const query = new URLSearchParams(resourceQuery);
  if (query.get('type') === 'template') return query.has('ts') ? 'ts' : 'js';
  return query.get('lang') ?? 'js';
}
