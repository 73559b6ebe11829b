import type { Chunk, Compilation } from 'webpack';
import type { ArrangedFile, Arrangement, Moves } from '../../../split/types';
import { SPLIT_REASON } from '../../shared/split/types';
import { templateForPart } from '../file-names';
import type { ChunkGraphView } from '../../shared/split/chunk-graph';

export function moveModules(view: ChunkGraphView, { removed, added }: Moves): void {
  const { chunkGraph } = view.compilation;
  for (const { module, chunks } of removed) {
    for (const chunk of chunks.map(view.chunk.originalOf)) {
      chunkGraph.disconnectChunkAndModule(chunk, view.module.originalOf(module));
    }
  }
  for (const { module, chunks } of added) {
    for (const chunk of chunks.map(view.chunk.originalOf)) {
      chunkGraph.connectChunkAndModule(chunk, view.module.originalOf(module));
    }
  }
}

/** Returns the file that each chunk has become. */
export function applyArrangement(
  view: ChunkGraphView,
  { removed, files }: Arrangement,
): Map<Chunk, ArrangedFile> {
  const chunkFor = ({ chunk, users }: ArrangedFile): Chunk =>
    chunk
      ? view.chunk.originalOf(chunk)
      : addChunkTo(users.map(view.chunk.originalOf), view.compilation);
  const placed = files.map((file) => [chunkFor(file), file] as const);
  const added = placed.flatMap(([chunk, { modules }]) =>
    modules.map((module) => ({ module, chunks: [view.chunk.of(chunk)] })),
  );
  moveModules(view, { removed, added });
  return new Map(placed);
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
  chunk.chunkReason = SPLIT_REASON;
  for (const user of users) user.split(chunk);
  const entry = users.find((user) => user.canBeInitial());
  if (entry) chunk.filenameTemplate = templateForPart(compilation, entry);
  return chunk;
}
