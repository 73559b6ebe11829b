/**
 * A polyfill that even current browsers need would make all of them fail the feature test, and
 * fetch every other polyfill with it. So it goes at the top of each file that uses it.
 */
import { compileForBrowser } from '../../common/compile';
import type { LoweredFile } from '../lower/lower-files';
import { CORE_JS_LICENCE, bundlePolyfills } from './bundle';
import { embedAtTop } from './embed';
import type { ImportTest } from './imported';
import { selectPolyfills, type Policy } from './select';

export function embedUniversalPolyfills(
  files: LoweredFile[],
  policy: Policy,
  isImported: ImportTest,
): void {
  for (const file of files) {
    const modules = universalPolyfillsOf(file, policy, isImported);
    if (modules.length > 0) embedAtTop(file, sourceOf(modules));
  }
}

export function universalPolyfillsOf(
  file: LoweredFile,
  { universal, added }: Policy,
  isImported: ImportTest,
): string[] {
  const policy = { allowed: universal, universal, added: file.runtime ? added : [] };
  return selectPolyfills(file.usage, policy).filter((name) => !isImported(name, file));
}

function sourceOf(modules: string[]): string {
  const ofCoreJs = modules.filter((name) => name !== 'web.immediate');
  return [
    ofCoreJs.length > 0 ? CORE_JS_LICENCE + bundlePolyfills(ofCoreJs) : '',
    ofCoreJs.length < modules.length ? setImmediateCode() : '',
  ].join('');
}

export function setImmediateCode(): string {
  const install = compileForBrowser('set-immediate', 'installSetImmediate');
  return `${install}(typeof self != 'undefined' ? self : globalThis);\n`;
}
