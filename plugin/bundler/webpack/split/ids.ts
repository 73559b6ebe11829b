import type { Chunk } from 'webpack';
import type { SplitStage } from '../../../split';
import type { ArrangedFile } from '../../../split/types';
import type { ChunkGraphView } from '../../shared/split/chunk-graph';

export function assignChunkIds(
  { compilation, context }: ChunkGraphView,
  files: Map<Chunk, ArrangedFile>,
  stage: SplitStage,
): void {
  const { chunks, usedChunkIds } = compilation;
  const nameless = [...files].filter(([it]) => chunks.has(it) && it.id === null && !it.name);
  const reserved = [...[...chunks].flatMap(({ name, id }) => [name, id]), ...(usedChunkIds ?? [])];
  const ids = stage.chooseChunkIds(
    nameless.map(([chunk, file]) => ({ ...file, initial: chunk.canBeInitial() })),
    { context, reserved },
  );
  nameless.forEach(([chunk], index) => {
    chunk.id = ids[index]!;
    chunk.ids = [chunk.id];
  });
}

export function assignModuleIds(view: ChunkGraphView, stage: SplitStage): void {
  const { chunkGraph, entrypoints, usedModuleIds } = view.compilation;
  const modules = [...view.compilation.modules];
  const entries = [...entrypoints.values()];
  const withoutId = modules
    .filter((module) => module.needId && chunkGraph.getModuleId(module) === null)
    .filter((module) => chunkGraph.getNumberOfModuleChunks(module) > 0);
  const given = modules.flatMap((module) => chunkGraph.getModuleId(module) ?? []);

  const { of, originalOf } = view.module;
  const ids = stage.chooseModuleIds(
    withoutId.map(of),
    (module) => entries.every((it) => chunkGraph.isModuleInChunkGroup(originalOf(module), it)),
    { context: view.context, reserved: [...given, ...(usedModuleIds ?? [])] },
  );
  for (const [module, id] of ids) chunkGraph.setModuleId(originalOf(module), id);
}
