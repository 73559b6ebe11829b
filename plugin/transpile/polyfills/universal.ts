/**
 * A polyfill that even current browsers need would make all of them fail the feature test, and
 * fetch every other polyfill with it. So it goes at the top of each file that uses it.
 */
import type { Compilation } from 'webpack';
import { declaration, type LoweredFile } from '../lower/lower-files';
import { CORE_JS_VERSION, bundlePolyfills } from './bundle';
import { importTest } from './imported';
import { selectPolyfills, type Policy } from './select';
import { installSetImmediate } from './set-immediate';

export function embedUniversalPolyfills(
  compilation: Compilation,
  files: LoweredFile[],
  policy: Policy,
): void {
  for (const file of files) {
    const modules = universalPolyfillsOf(compilation, file, policy);
    if (modules.length === 0) continue;
    const { shell } = file.cut;
    const { top = 0, shadowed = [] } = file.results.get(shell) ?? {};
    // In a module, the entry's own declarations are in scope, and may hide globals.
    const hidden = shell.kind === 'module' ? shadowed : [];
    const globals = hidden.map((name) => `globalThis.${name}`);
    const code = `;(function (${hidden}) {\n${sourceOf(modules)}})(${globals});`;
    const afterHashbang = /^(#!.*\n)?/.exec(file.source.source().toString())?.[0].length ?? 0;
    file.edits.unshift(declaration(shell.kind === 'bootstrap' ? afterHashbang : top, code));
  }
}

export function universalPolyfillsOf(
  compilation: Compilation,
  { chunk, usage }: LoweredFile,
  { universal, added }: Policy,
): string[] {
  const policy = { allowed: universal, universal, added: chunk?.hasRuntime() ? added : [] };
  const modules = selectPolyfills(usage, policy);
  if (!chunk || modules.length === 0) return modules;

  const isImported = importTest(compilation);
  return modules.filter((name) => !isImported(name, chunk));
}

function sourceOf(modules: string[]): string {
  const ofCoreJs = modules.filter((name) => name !== 'web.immediate');
  const licence = `/*! core-js ${CORE_JS_VERSION} | (c) Denis Pushkarev | MIT License */\n`;
  return [
    ofCoreJs.length > 0 ? licence + bundlePolyfills(ofCoreJs) : '',
    ofCoreJs.length < modules.length
      ? `(${installSetImmediate})(typeof self !== 'undefined' ? self : globalThis);\n`
      : '',
  ].join('');
}
