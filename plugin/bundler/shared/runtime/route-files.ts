import type { Chunk, Compilation, Module } from 'webpack';
import { escapeRegExp } from '../../../common/escape-regexp';
import type { FileKind, PreloadedRoute, RouteFile } from '../../../runtime/types';
import type { WebpackRoute as Route } from '../routes/types';
import { templateOf } from '../file-names';
import { assetNameOf } from './asset-names';

const KINDS_BY_SOURCE_TYPE: Record<string, FileKind> = {
  'css/mini-extract': 'extracted-style',
  css: 'style',
  javascript: 'script',
};

/** The routes of the entries that `runtime` serves, with the files that their chunk groups hold. */
export function routesOfRuntime(
  compilation: Compilation,
  runtime: Chunk,
  routes: Route[],
): PreloadedRoute[] {
  const served = [...compilation.entrypoints]
    .filter(([, entrypoint]) => entrypoint.getRuntimeChunk() === runtime)
    .map(([name]) => name);
  const patterns = new Map(served.map((name) => [name, scriptPatternOf(compilation, name)]));
  const isTelling = (name: string): boolean =>
    served.every((other) => other === name || patterns.get(other) !== patterns.get(name));

  return routes.flatMap((route): PreloadedRoute[] => {
    const entries = route.entries.filter((name) => served.includes(name));
    const found = (page?: string): PreloadedRoute[] => [
      { ...route, files: filesOf(compilation, route), page },
    ];
    if (entries.length === 0) return [];
    if (entries.length === served.length) return found();
    const telling = entries.filter(isTelling).map((name) => patterns.get(name));
    return telling.length > 0 ? found(telling.join('|')) : [];
  });
}

function filesOf(compilation: Compilation, route: Route): RouteFile[] {
  const { chunkGraph, entrypoints } = compilation;
  const initial = new Set(route.entries.flatMap((name) => entrypoints.get(name)?.chunks ?? []));
  const chunks = route.imports
    .flatMap((block) => chunkGraph.getBlockChunkGroup(block)?.chunks ?? [])
    .filter((chunk) => !initial.has(chunk) && chunk.id !== null);

  const code = Object.entries(KINDS_BY_SOURCE_TYPE).flatMap(([type, kind]) =>
    chunks
      .filter(
        (chunk) => [...(chunkGraph.getChunkModulesIterableBySourceType(chunk, type) ?? [])][0],
      )
      .map((chunk) => ({ kind, id: chunk.id! })),
  );
  return [...code, ...route.preload.map((module) => assetFileOf(compilation, module))];
}

function assetFileOf(compilation: Compilation, module: Module): RouteFile {
  const id = assetNameOf(compilation, module);
  return { kind: /\.(woff2?|[ot]tf)\b/.test(id) ? 'font' : 'image', id };
}

/** The entry's file name, with a wildcard for the hash, which is not known yet. */
function scriptPatternOf(compilation: Compilation, entry: string): string {
  const chunk = compilation.entrypoints.get(entry)!.getEntrypointChunk();
  const hash = '\0';
  const name = compilation.getPath(
    templateOf(compilation, chunk) || compilation.outputOptions.filename,
    {
      hash,
      chunk: {
        id: chunk.id!,
        name: chunk.name ?? undefined,
        hash,
        contentHash: { javascript: hash },
      },
      contentHashType: 'javascript',
    },
  );
  const escaped = escapeRegExp(encodeURI(name));
  return `/${escaped.replaceAll('%00', '[\\w-]+')}(\\?|$)`;
}
