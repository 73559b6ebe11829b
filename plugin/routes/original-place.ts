import fs from 'node:fs';
import { originalPositionFor, TraceMap, type SourceMapInput } from '@jridgewell/trace-mapping';
import { getLineInfo } from 'acorn';
import type { Compilation } from 'webpack';
import { moduleOf } from './app';
import type { Site } from './evaluator/source';
import { nameOf, resourceOf } from './named-modules';

/** Such as `./src/router.jsx:12`: the line before the loaders, as well as it can be had. */
export function originalPlace(compilation: Compilation, site: Site): string {
  const module = moduleOf(site.module);
  const { text } = site.module;
  const position = getLineInfo(text, site.node.start);
  const original = readFile(resourceOf(module)!.replace(/\?.*/, ''));
  if (original === undefined || original === text) {
    return `${nameOf(compilation, module)}:${position.line}`;
  }

  // Without a map from the loaders, webpack makes one that leads to their output.
  const map = module.useSourceMap ? module.originalSource()?.map() : undefined;
  const isFromLoader = map && !map.sourcesContent?.includes(text);
  const mapped = isFromLoader && originalPositionFor(new TraceMap(map as SourceMapInput), position);
  const line = (mapped && mapped.line) || lineBySearch(site, original) || position.line;
  return `${nameOf(compilation, module)}:${line}`;
}

function readFile(file: string): string | undefined {
  try {
    return fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  } catch {
    return undefined;
  }
}

/** Compilers keep names and their order, so the nth use of a name in the output is its nth use. */
function lineBySearch({ module: { text }, node }: Site, original: string): number | undefined {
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
