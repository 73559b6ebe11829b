/** Apps from Vue CLI, Angular and Create React App import polyfills of their own. */
import type { Chunk, ChunkGroup, Compilation } from 'webpack';
import type { LoweredFile } from '../lower/lower-files';
import { isAngular } from '../toolchains';
import { MODULES_BY_BUILT_IN, OPTIONAL_ITERATION } from './catalog';
import type { Policy } from './select';

const POLYFILL = /[\\/](?:core-js[\\/]modules[\\/](.+)|setimmediate[\\/]setImmediate)\.js$/;

/** The policy without the modules that the app has loaded wherever it uses their feature. */
export function withoutImported(
  compilation: Compilation,
  files: LoweredFile[],
  policy: Policy,
): Policy {
  const isImported = importTest(compilation);
  const missing = new Set(policy.added);
  for (const { chunk, usage } of files) {
    const modules = new Set(
      [...usage]
        .flatMap((name) => (name === OPTIONAL_ITERATION ? ['Symbol', 'Symbol.iterator'] : name))
        .flatMap((name) => MODULES_BY_BUILT_IN.get(name) ?? []),
    );
    for (const name of modules) {
      if (policy.allowed.has(name) && !(chunk && isImported(name, chunk))) missing.add(name);
    }
  }
  return { ...policy, allowed: new Set([...policy.allowed].filter((name) => missing.has(name))) };
}

/** Tells whether a polyfill is loaded with a chunk, or ahead of it, on every way to it. */
export function importTest(compilation: Compilation): (module: string, chunk: Chunk) => boolean {
  const byChunk = new Map<Chunk, Set<string>>();
  function importsOf(chunk: Chunk): Set<string> {
    const names =
      byChunk.get(chunk) ??
      new Set(
        compilation.chunkGraph.getChunkModules(chunk).flatMap((module) => {
          const found = POLYFILL.exec(module.nameForCondition() ?? '');
          return found ? (found[1] ?? 'web.immediate') : [];
        }),
      );
    byChunk.set(chunk, names);
    return names;
  }
  // Angular puts this entry on the page ahead of the others.
  const first = isAngular(compilation.options) && compilation.entrypoints.get('polyfills');

  return (name, chunk) => {
    const holds = ({ chunks }: ChunkGroup): boolean =>
      chunks.some((own) => importsOf(own).has(name));
    const groups = new Set(chunk.groupsIterable);
    for (const group of groups) {
      if (holds(group)) continue;
      const parents = group.getParents();
      const isPage = compilation.entrypoints.get(group.name ?? '') === group;
      if (parents.length === 0 && !(first && isPage && holds(first))) return false;
      parents.forEach((parent) => groups.add(parent));
    }
    return true;
  };
}
