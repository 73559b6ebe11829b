import type { Chunk, Compiler } from 'webpack';
import type { SplitStage } from '../../../split';
import type { ArrangedFile } from '../../../split/types';
import type { ChunkGraphView } from './chunk-graph';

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

/** Unless the user has named it. */
export function assignChunkGlobal(
  { context, options, webpack }: Compiler,
  stage: SplitStage,
): void {
  const { output, entry, name } = options;
  const defaultGlobal = `webpackChunk${webpack.Template.toIdentifier(output.uniqueName!)}`;
  if (output.chunkLoadingGlobal !== defaultGlobal) return;

  const [first] = Object.entries(entry);
  output.chunkLoadingGlobal = stage.nameChunkGlobal({
    defaultGlobal,
    context,
    configName: name,
    firstEntry: first && { name: first[0], request: first[1].import?.at(-1) },
    publicPath: typeof output.publicPath === 'string' ? output.publicPath : undefined,
  });
}
