import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const CORE_JS = dirname(require.resolve('core-js/package.json'));
const CORE_JS_VERSION: string = JSON.parse(
  readFileSync(join(CORE_JS, 'package.json'), 'utf8'),
).version;

export const CORE_JS_LICENCE = `/*! core-js ${CORE_JS_VERSION} | (c) Denis Pushkarev | MIT License */\n`;

const REQUIRE = /(?<![.\w])require\('(\.[^']+)'\)/g;
// The second form is a getter for Node's own modules, and must stay as it is.
const EXPORTS = /\bmodule\.exports\b|^exports(?=\.)/gm;

/**
 * One ES5 script that installs these modules. core-js has no cycles and requires nothing lazily, so
 * each file can become a variable. esbuild wraps each in a function instead, which comes out 10-26%
 * larger once minified, and 2-4% under brotli.
 */
export function bundlePolyfills(modules: string[]): string {
  const variables = new Map<string, string>();
  const parts: string[] = [];

  function include(file: string): string {
    let variable = variables.get(file);
    if (variable) return variable;
    variables.set(file, (variable = `$$${variables.size}`));
    const source = readFileSync(file, 'utf8');
    const code = source
      .replace(REQUIRE, (_, request: string) => include(join(dirname(file), `${request}.js`)))
      .replace(EXPORTS, () => variable as string);
    const initial = /^exports\./m.test(source) || !source.includes('module.exports =');
    parts.push(`var ${variable}${initial ? ' = {}' : ''};\n(function () {\n${code}})();`);
    return variable;
  }

  modules.forEach((name) => include(join(CORE_JS, 'modules', `${name}.js`)));
  return `(function () {\n'use strict';\n${parts.join('\n')}\n})();\n`;
}
