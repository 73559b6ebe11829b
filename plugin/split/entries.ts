import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Chunk, Compilation, Compiler, Entrypoint, Module } from 'webpack';
import { isEntrypoint, mayBeInPage, runtimesOf } from '../bundler/webpack/entries';
import { namesByContent, templateOf } from '../bundler/webpack/file-names';
import { canStartLate } from '../bundler/webpack/wrap-startup';
import { sum } from '../common/collections';
import { estimateBytes } from './estimate';
import { isMovableScript } from './modules';

// Fetching and awaiting an entry's other files takes about a kilobyte of code.
const MIN_BYTES_TO_CUT = 10_000;

/**
 * The entries whose code may move to other files. That pays only where those get tags and names
 * that can be cached. Any other entry stays as webpack makes it.
 */
export function entriesToCut(
  compilation: Compilation,
  withWrittenTags: Entrypoint[],
): Entrypoint[] {
  const bytesOf = (chunk: Chunk): number =>
    sum(compilation.chunkGraph.getChunkModules(chunk).filter(isMovableScript), estimateBytes);
  return withWrittenTags.filter(
    (entry) =>
      canStartLate(compilation, entry) &&
      namesByContent(templateOf(compilation, entry.getEntrypointChunk())) &&
      bytesOf(entry.getEntrypointChunk()) >= MIN_BYTES_TO_CUT,
  );
}

export function mayPlan(chunk: Chunk, cut: Entrypoint[]): boolean {
  return [...chunk.groupsIterable].every((group) => !isEntrypoint(group) || cut.includes(group));
}

/** An entry that is not cut gets what webpack's cache groups make of it, if it can load that. */
export function isLeftToWebpack(
  chunk: Chunk,
  compilation: Compilation,
  cut: Entrypoint[],
): boolean {
  const entries = [...chunk.groupsIterable].filter(isEntrypoint);
  return (
    entries.length > 0 &&
    entries.every((entry) => !cut.includes(entry) && mayBeInPage(compilation, entry))
  );
}

/** A runtime names every lazy file, and an ES module its imports, so any edit would rename it. */
export function namesOtherFiles(chunk: Chunk, { outputOptions }: Compilation): boolean {
  if (outputOptions.chunkFormat === 'module') return chunk.canBeInitial();
  return chunk.hasRuntime() && chunk.hasAsyncChunks();
}

/** The runtimes of pages, as against those of workers, libraries and containers. */
export function pageRuntimesOf(compilation: Compilation): Set<string> {
  const pages = [...compilation.entrypoints.values()].filter((it) => mayBeInPage(compilation, it));
  return new Set(pages.flatMap((entry) => runtimesOf(entry.getEntrypointChunk())));
}

/**
 * Every runtime on a page takes in every chunk that arrives, and a module has only the exports that
 * its own runtimes use. So a module stays in its entry if an uncut runtime has it too.
 */
export function modulesOfUncutRuntimes(compilation: Compilation, cut: Entrypoint[]): Set<Module> {
  const own = new Set(cut.map((entry) => entry.getRuntimeChunk()!));
  const others = [...compilation.entrypoints.values()]
    .map((entry) => entry.getRuntimeChunk()!)
    .filter((runtime) => !own.has(runtime))
    .map((runtime) => [...runtime.getAllReferencedChunks()]);
  const chunks = others.filter((all) => all.length > 1).flat();
  return new Set(chunks.flatMap((chunk) => compilation.chunkGraph.getChunkModules(chunk)));
}

/** By default, all builds of a package hand their chunks to each other's runtimes. */
export function separateChunksFromOtherBuilds({ context, options, webpack }: Compiler): void {
  const { output, entry, name } = options;
  const byDefault = `webpackChunk${webpack.Template.toIdentifier(output.uniqueName!)}`;
  if (output.chunkLoadingGlobal !== byDefault) return;

  // Only what stays the same from release to release, since every chunk holds the result.
  const [entryName, { import: requests = [] } = {}] = Object.entries(entry)[0] ?? [];
  const file = path.relative(context, path.resolve(context, requests.at(-1) ?? ''));
  const publicPath = typeof output.publicPath === 'string' && output.publicPath;
  const identity = JSON.stringify([byDefault, name, entryName, file.split(path.sep), publicPath]);
  output.chunkLoadingGlobal = `webpackChunk_${createHash('sha256').update(identity).digest('hex').slice(0, 6)}`;
}
