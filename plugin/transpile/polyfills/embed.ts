import { compileForBrowser } from '../../common/compile';
import { declaration, type LoweredFile } from '../lower/lower-files';

/** Has `body` run, in a function of its own, before anything else in the file. */
export function embedAtTop(file: LoweredFile, body: string, prefix = ';'): void {
  const { shell } = file.cut;
  const { top = 0, shadowed = [] } = file.results.get(shell) ?? {};
  // In a module, the entry's own declarations are in scope, and may hide globals.
  const hidden = shell.kind === 'module' ? shadowed : [];
  const globals = hidden.map((name) => `globalThis.${name}`);
  const code = `${prefix}(function (${hidden}) {\n${body}})(${globals});`;
  const afterHashbang = /^(#!.*\n)?/.exec(file.content.text())?.[0].length ?? 0;
  file.edits.unshift(declaration(shell.kind === 'bootstrap' ? afterHashbang : top, code));
}

/** A statement that runs `polyfills`, which is one call, unless `test` passes. */
export function unlessPassing(test: string, polyfills: string): string {
  const frame = compileForBrowser('install-polyfills', 'installIfMissing');
  return `${frame}();\n`.replace(/\bHAS_FEATURES\b|\bPOLYFILLS\(\)/g, (slot) =>
    slot === 'HAS_FEATURES' ? `(${test})` : polyfills.replace(/;\s*$/, ''),
  );
}
