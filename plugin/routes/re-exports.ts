import type { AnyNode } from 'acorn';
import type { SourceModule, Target } from './evaluator/source';
import { dottedName, keyName } from './evaluator/syntax';

/** Saves parsing a module that cannot pass an import on. */
export const MAY_REEXPORT =
  /\bexport\s*(\*|\{|(default|(const|let|var)\s+[\w$]+\s*=)\s*[\w$.]+\s*(;|$))/m;

/**
 * Whether the module exports something that it takes from a wanted one. If so, gives those of the
 * names that are new, as `Page` is in `export { Route as Page } from 'wouter'`.
 */
export function reexportedAs(
  module: SourceModule,
  isWanted: (target: Target) => boolean,
): string[] | undefined {
  const isFromWanted = (node: AnyNode): boolean =>
    'source' in node &&
    node.source?.type === 'Literal' &&
    isWanted(module.resolve(String(node.source.value)));
  const originals = new Map<string | undefined, string>();
  for (const node of module.ast.body) {
    if (node.type !== 'ImportDeclaration' || !isFromWanted(node)) continue;
    for (const it of node.specifiers) {
      originals.set(it.local.name, it.type === 'ImportSpecifier' ? keyName(it.imported) : '');
    }
  }
  const pair = (value: AnyNode | null | undefined, name: string): [string, string][] => {
    const original = originals.get(value ? dottedName(value)?.[0] : undefined);
    return original === undefined ? [] : [[original, name]];
  };

  const pairs = module.ast.body.flatMap((node): [string, string][] => {
    if (node.type === 'ExportAllDeclaration') return isFromWanted(node) ? [['*', '*']] : [];
    if (node.type === 'ExportDefaultDeclaration') return pair(node.declaration, 'default');
    if (node.type !== 'ExportNamedDeclaration') return [];
    if (node.declaration?.type === 'VariableDeclaration') {
      return node.declaration.declarations.flatMap(({ id, init }) => pair(init, keyName(id)));
    }
    return node.specifiers.flatMap(({ local, exported }): [string, string][] => {
      if (!node.source) return pair(local, keyName(exported));
      return isFromWanted(node) ? [[keyName(local), keyName(exported)]] : [];
    });
  });
  return pairs.length > 0 ? pairs.flatMap(([from, to]) => (from === to ? [] : to)) : undefined;
}
