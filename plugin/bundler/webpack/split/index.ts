import type { Chunk, Compilation, Compiler, Module } from 'webpack';
import type { SplitStage, Splitting } from '../../../split';
import type { SplitDecision } from '../../../split/decisions';
import type { ArrangedFile } from '../../../split/types';
import { PLUGIN_NAME } from '../../shared/diagnostics';
import { namesByContent, templateOf } from '../../shared/file-names';
import { decisionsOf, prepareSplit } from '../../shared/split';
import { minSharedStyleBytes } from '../../shared/split/cache-groups';
import { ChunkGraphView } from '../../shared/split/chunk-graph';
import type { Split, SplitInputs } from '../../shared/split/types';
import type { UserConfig } from '../../shared/user-config';
import { assignChunkIds, assignModuleIds } from './ids';
import { applyArrangement, moveModules, removeEmptyChunks } from './move-modules';
import { slimRuntime } from './slim-runtime';

// webpack applies cache groups at stage 10 of `optimizeChunks`, and federation follows at 11.
const BEFORE_CACHE_GROUPS = { name: PLUGIN_NAME, stage: 9 };
const AFTER_CACHE_GROUPS = { name: PLUGIN_NAME, stage: 12 };

interface Outcome {
  files: Map<Chunk, ArrangedFile>;
  decisions: SplitDecision<Module>[];
  parts: Set<Chunk>;
}

export function splitByRoute(
  compiler: Compiler,
  stage: SplitStage,
  inputs: SplitInputs,
  user: UserConfig,
): Split {
  const { options } = compiler;
  const { plans, start } = prepareSplit(compiler, stage, inputs, user);

  const outcomes = new WeakMap<Compilation, Outcome>();
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const { hooks } = compilation;
    const logger = compilation.getLogger(PLUGIN_NAME);
    const graph = new ChunkGraphView(compilation, (entry) =>
      namesByContent(templateOf(compilation, entry)),
    );
    // webpack repeats `optimizeChunks` for as long as any plugin asks it to.
    let isDue = false;
    let splitting: Splitting;

    hooks.afterChunks.tap(PLUGIN_NAME, () => (isDue = true));
    hooks.optimizeChunks.tap(BEFORE_CACHE_GROUPS, () => {
      if (!isDue) return;
      logger.time('read visits');
      splitting = start(graph);
      logger.timeEnd('read visits');
    });
    hooks.optimizeChunks.tap(AFTER_CACHE_GROUPS, () => {
      if (!isDue) return;
      isDue = false;
      logger.time('plan chunks');
      moveModules(graph, splitting.restoreIsolation());
      if (plans) outcomes.set(compilation, rearrange(graph, splitting));
      removeEmptyChunks(compilation);
      logger.timeEnd('plan chunks');
    });

    if (!plans) return;
    hooks.afterRuntimeRequirements.tap(PLUGIN_NAME, () => {
      const { parts, files } = outcomes.get(compilation)!;
      const app = [...parts].find((chunk) => files.get(chunk)!.kind === 'page');
      slimRuntime(compilation, app);
    });
    if (!user.moduleIds)
      hooks.beforeModuleIds.tap(PLUGIN_NAME, () => assignModuleIds(graph, stage));
    // Without a hash, a readable name could be that of another build's file, or of a copied one.
    if (user.chunkIds || !namesByContent(options.output.chunkFilename)) return;
    hooks.beforeChunkIds.tap(PLUGIN_NAME, () => {
      assignChunkIds(graph, outcomes.get(compilation)!.files, stage);
    });
  });
  return {
    decisions: (compilation) => outcomes.get(compilation)?.decisions ?? [],
    parts: (compilation) => outcomes.get(compilation)?.parts ?? new Set(),
  };
}

function rearrange(graph: ChunkGraphView, splitting: Splitting): Outcome {
  const arrangement = splitting.arrange(minSharedStyleBytes(graph.compilation.options));
  const files = applyArrangement(graph, arrangement);
  const decisions = decisionsOf(graph, arrangement);
  const parts = [...files.keys()].filter((chunk) => chunk.canBeInitial() && chunk.chunkReason);
  return { files, decisions, parts: new Set(parts) };
}
