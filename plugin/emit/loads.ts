import type { AsyncDependenciesBlock, Compilation } from 'webpack';
import type { EntryFacts } from '../describe/entry-roles';
import type { WebpackRoute as Route } from '../bundler/webpack/routes/types';
import { fileOfModule } from './asset-modules';
import { ownChunkOf, readEntryFacts } from './entry-facts';
import { readOwnPrefixes } from './entry-urls';
import { fileNameOf, isCode, type OutputFile, type OutputFiles } from './files';

export interface EntryLoad extends EntryFacts {
  /** In loading order, with those of the entries that it depends on. */
  files: OutputFile[];
  /** A page that names one of these files, or is one of them, holds the entry. */
  marks: string[];
  /** It only serves others: they depend on it, or it is a Module Federation container. */
  auxiliary: boolean;
  /** Where its runtime requests files from, if not from the build's public path. */
  prefixes: ReadonlyMap<OutputFile, string>;
}

export interface RouteLoad extends Pick<Route, 'path' | 'hash' | 'entries' | 'budget'> {
  /** What webpack's runtime fetches for the route, then what the route preloads. */
  files: OutputFile[];
}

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
  routes: Route[],
  files: OutputFiles,
): RouteLoad[] {
  const assetsOf = (block: AsyncDependenciesBlock): string[] =>
    compilation.chunkGraph.getBlockChunkGroup(block)?.getFiles() ?? [];
  const fileOf = fileOfModule(compilation, files);

  return routes.map(({ path, hash, entries, budget, imports, preload }) => ({
    path,
    hash,
    entries,
    budget,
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
