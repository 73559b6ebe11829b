import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { getLineInfo } from 'acorn';
import type { CodeSite } from './evaluator/source';
import { moduleOf } from './module-source';

/** Such as `./src/router.jsx:12`: the line before the loaders, as well as it can be had. */
export function originalPlace(site: CodeSite): string {
  const module = moduleOf(site.module);
  const { text } = site.module;
  const position = getLineInfo(text, site.node.start);
  const { original } = module;
  if (original === undefined || original === text) return `${module.name}:${position.line}`;

  const { sourceMap } = module;
  const mapped = sourceMap && originalPositionFor(new TraceMap(sourceMap), position);
  const line = (mapped && mapped.line) || lineBySearch(site, original) || position.line;
  return `${module.name}:${line}`;
}

/** Compilers keep names and their order, so the nth use of a name in the output is its nth use. */
function lineBySearch({ module: { text }, node }: CodeSite, original: string): number | undefined {
  const words = [...text.slice(node.start, node.end).matchAll(/[A-Za-z_]\w+/g)].slice(0, 20);
  for (const { 0: word, index } of words) {
    const usesIn = (code: string): number[] =>
      // The name in a closing tag is gone from the output.
      [...code.matchAll(new RegExp(`(?<!\\w|</)${word}\\b`, 'g'))].map((use) => use.index);
    const [before, after] = [usesIn(original), usesIn(text)];
    const at = before[after.indexOf(node.start + index)];
    if (before.length === after.length && at !== undefined) return getLineInfo(original, at).line;
  }
  return undefined;
}
