import type { Chunk, Compilation, Entrypoint, Module } from 'webpack';
import { installedPackageOf } from '../../../common/installed-package';
import type { EntryFacts } from '../../../common/output';
import { fileNameOf } from '../../../common/output-files';
import { innerModulesOf } from '../inner-modules';

const STYLE_SHEET = /\.(css|s[ac]ss|less|styl|pcss)$/i;

export function readEntryFacts(
  compilation: Compilation,
  name: string,
  entrypoint: Entrypoint,
): EntryFacts {
  const { chunkGraph, moduleGraph, outputOptions } = compilation;
  const entry = compilation.entries.get(name);
  const starts = entry?.dependencies.flatMap((it) => moduleGraph.getResolvedModule(it) ?? []) ?? [];
  const chunkLoading = entry?.options.chunkLoading ?? outputOptions.chunkLoading;
  return {
    name,
    scripts: [...ownChunkOf(entrypoint).files].map(fileNameOf),
    runtime: entrypoint.getRuntimeChunk()?.name ?? name,
    targetsWorker: chunkLoading === 'import-scripts',
    startsFromOwnScript: starts.some(isOwnScript),
    sources: () =>
      entrypoint.chunks
        .flatMap((chunk) => chunkGraph.getChunkModules(chunk))
        .flatMap(innerModulesOf)
        .filter(isOwnScript)
        .map((module) => module.originalSource()?.source().toString() ?? ''),
  };
}

/** A plugin can make an entrypoint by hand, with no entry chunk, as Angular does for `scripts`. */
export function ownChunkOf(entrypoint: Entrypoint): Chunk {
  return entrypoint.getEntrypointChunk() ?? entrypoint.chunks.at(-1);
}

function isOwnScript(module: Module): boolean {
  const file = module.nameForCondition();
  if (!file || !module.type.startsWith('javascript')) return false;
  return !STYLE_SHEET.test(file) && !installedPackageOf(file);
}
