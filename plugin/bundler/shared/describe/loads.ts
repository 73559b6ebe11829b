import type { AsyncDependenciesBlock, Compilation } from 'webpack';
import type { EntryLoad, RouteLoad } from '../../../common/output';
import {
  fileNameOf,
  isCode,
  type OutputFile,
  type OutputFiles,
} from '../../../common/output-files';
import type { WebpackRoute } from '../routes/types';
import { fileOfModule } from './asset-modules';
import { ownChunkOf, readEntryFacts } from './entry-facts';
import { readOwnPrefixes } from './entry-urls';

export function readEntryLoads(compilation: Compilation, files: OutputFiles): EntryLoad[] {
  const { entries, entrypoints } = compilation;
  const parentsOf = (name: string): string[] => entries.get(name)?.options.dependOn ?? [];
  const dependedOn = new Set([...entries.keys()].flatMap(parentsOf));
  const assetsOf = (name: string): string[] => [
    ...parentsOf(name).flatMap(assetsOf),
    ...(entrypoints.get(name)?.getFiles() ?? []),
  ];

  return [...entrypoints].map(([name, entrypoint]) => {
    const chunk = ownChunkOf(entrypoint);
    const own = pageFiles([...chunk.files], files).filter((file) => !file.blocking);
    // In webpack's own HTML output, the page is what the entry builds.
    const pages = [...chunk.auxiliaryFiles]
      .flatMap((asset) => files.get(fileNameOf(asset)) ?? [])
      .filter((file) => file.kind === 'document' && !file.origin);
    const isContainer = entries.size > 1 && Boolean(entries.get(name)?.options.library);
    return {
      ...readEntryFacts(compilation, name, entrypoint),
      prefixes: readOwnPrefixes(compilation, entrypoint, files),
      files: pageFiles(assetsOf(name), files),
      marks: [...own, ...pages].map((file) => file.name),
      auxiliary: dependedOn.has(name) || isContainer,
    };
  });
}

export function readRouteLoads(
  compilation: Compilation,
  routes: WebpackRoute[],
  files: OutputFiles,
): RouteLoad[] {
  const assetsOf = (block: AsyncDependenciesBlock): string[] =>
    compilation.chunkGraph.getBlockChunkGroup(block)?.getFiles() ?? [];
  const fileOf = fileOfModule(compilation, files);

  return routes.map(({ imports, preload, ...route }) => ({
    ...route,
    files: [
      ...pageFiles(imports.flatMap(assetsOf), files),
      ...preload.flatMap((it) => fileOf(it) ?? []),
    ],
  }));
}

function pageFiles(assetNames: string[], files: OutputFiles): OutputFile[] {
  return [...new Set(assetNames.map(fileNameOf))]
    .flatMap((name) => files.get(name) ?? [])
    .filter((file) => isCode(file) && !file.conditional);
}
