import { relative } from 'node:path';
import type { AsyncDependenciesBlock, Compilation, Module } from 'webpack';
import type { Route } from '../routes/types';
import { withoutQuery } from '../../manifest/url-path';
import { fileNameOf, isCode, type OutputFile, type OutputFiles } from './files';

export interface EntryLoad {
  name: string;
  /** In loading order, with those of the entries that it depends on. */
  files: OutputFile[];
  /** A page that names one of these files, or is one of them, holds the entry. */
  marks: string[];
  /** It only serves others: they depend on it, or it is a Module Federation container. */
  auxiliary: boolean;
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
    const chunk = entrypoint.getEntrypointChunk();
    const own = pageFiles([...chunk.files], files).filter((file) => !file.blocking);
    // In webpack's own HTML output, the page is what the entry builds.
    const pages = [...chunk.auxiliaryFiles]
      .flatMap((asset) => files.get(fileNameOf(asset)) ?? [])
      .filter((file) => file.kind === 'document' && !file.origin);
    const isContainer = entries.size > 1 && Boolean(entries.get(name)?.options.library);
    return {
      name,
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
  const filesByOrigin = new Map([...files.values()].map((file) => [file.origin, file]));

  // The name that a module chose for its file is out of date if the hash was redone.
  const fileOf = (module: Module): OutputFile | never[] => {
    const resource = withoutQuery(module.nameForCondition() ?? '');
    const origin = relative(compilation.compiler.context, resource).replaceAll('\\', '/');
    const [chosen = module.buildInfo?.filename] = Object.keys(module.buildInfo?.assets ?? {});
    return files.get(fileNameOf(String(chosen))) ?? filesByOrigin.get(origin) ?? [];
  };

  return routes.map(({ path, hash, entries, budget, imports, preload }) => ({
    path,
    hash,
    entries,
    budget,
    files: [...pageFiles(imports.flatMap(assetsOf), files), ...preload.flatMap(fileOf)],
  }));
}

function pageFiles(assetNames: string[], files: OutputFiles): OutputFile[] {
  return [...new Set(assetNames.map(fileNameOf))]
    .flatMap((name) => files.get(name) ?? [])
    .filter((file) => isCode(file) && !file.conditional);
}
