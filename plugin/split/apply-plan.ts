import type { Chunk, Compilation, Module } from 'webpack';
import { templateForPart } from '../bundler/webpack/file-names';
import { minSharedStyleBytes } from './cache-groups';
import { namesOtherFiles } from './entries';
import { stylesInOrder } from './modules';
import type { PlannedFile } from './plan/graph';
import { planSharedStyles } from './plan/styles';
import type { BoundGraph } from './read-graph';

/** Moves modules as planned, and returns the chunk of each file. */
export function applyPlan(
  compilation: Compilation,
  { graph, chunks, modules }: BoundGraph,
  files: PlannedFile[],
): Map<Chunk, PlannedFile> {
  const { chunkGraph } = compilation;
  graph.modules.forEach(({ loads }, index) => {
    for (const load of loads) chunkGraph.disconnectChunkAndModule(chunks[load]!, modules[index]!);
  });

  const filesByChunk = new Map<Chunk, PlannedFile>();
  for (const file of files) {
    const users = file.loads.map((load) => chunks[load]!);
    const own = users.length === 1 && file.kind === 'page' ? users[0] : undefined;
    const chunk = own && !namesOtherFiles(own, compilation) ? own : addChunkTo(users, compilation);
    for (const index of file.modules) chunkGraph.connectChunkAndModule(chunk, modules[index]!);
    filesByChunk.set(chunk, file);
  }
  return filesByChunk;
}

/** Moves the styles that lazy loads begin with into chunks of their own, which it returns. */
export function shareStyles(compilation: Compilation, { chunks }: BoundGraph): Map<Chunk, Module> {
  const lazy = chunks.filter((chunk) => !chunk.canBeInitial() && chunk.getNumberOfGroups() === 1);
  const stylesByLoad = lazy.map((chunk) => stylesInOrder(chunk, compilation));
  const namesakes = new Map<Chunk, Module>();
  const minBytes = minSharedStyleBytes(compilation.options);
  const shared = planSharedStyles(stylesByLoad, (style) => style.size('css'), minBytes);
  for (const { styles, loads } of shared) {
    const users = loads.map((load) => lazy[load]!);
    const chunk = addChunkTo(users, compilation);
    for (const style of styles) {
      for (const user of users) compilation.chunkGraph.disconnectChunkAndModule(user, style);
      compilation.chunkGraph.connectChunkAndModule(chunk, style);
    }
    namesakes.set(chunk, styles[0]!);
  }
  return namesakes;
}

export function removeEmptyChunks({ chunks, chunkGraph, namedChunks }: Compilation): void {
  for (const chunk of chunks) {
    const holdsCode =
      chunkGraph.getNumberOfChunkModules(chunk) + chunkGraph.getNumberOfEntryModules(chunk) > 0;
    if (holdsCode || chunk.hasRuntime()) continue;
    chunkGraph.disconnectChunk(chunk);
    chunks.delete(chunk);
    if (chunk.name) namedChunks.delete(chunk.name);
  }
}

function addChunkTo(users: Chunk[], compilation: Compilation): Chunk {
  const chunk = compilation.addChunk();
  chunk.chunkReason = 'split by route';
  for (const user of users) user.split(chunk);
  const entry = users.find((user) => user.canBeInitial());
  if (entry) chunk.filenameTemplate = templateForPart(compilation, entry);
  return chunk;
}
