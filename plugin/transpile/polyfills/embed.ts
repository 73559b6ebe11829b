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
