import type { Chunk, Compilation, Compiler, Entrypoint, Module } from 'webpack';
import type { SplitStage, Splitting } from '../../../split';
import type { SplitDecision } from '../../../split/decisions';
import type { ArrangedFile } from '../../../split/types';
import { buildOf } from '../../shared/build';
import { PLUGIN_NAME, type PerBuild } from '../../shared/diagnostics';
import { namesByContent } from '../file-names';
import type { WebpackRoute } from '../../shared/routes/types';
import type { UserConfig } from '../../shared/user-config';
import {
  confineDefaultCacheGroups,
  minSharedStyleBytes,
  tuneDefaultCacheGroups,
} from '../../shared/split/cache-groups';
import { ChunkGraphView } from './chunk-graph';
import { assignChunkGlobal, assignChunkIds, assignModuleIds } from './ids';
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

interface Inputs {
  routes: PerBuild<WebpackRoute[]>;
  withWrittenTags: PerBuild<Entrypoint[]>;
}

export interface Split {
  decisions: PerBuild<SplitDecision<Module>[]>;
  /** The chunks that were cut from entries. */
  parts: PerBuild<ReadonlySet<Chunk>>;
}

export function splitByRoute(
  compiler: Compiler,
  stage: SplitStage | undefined,
  { routes, withWrittenTags }: Inputs,
  user: UserConfig,
): Split {
  if (!stage) return { decisions: () => [], parts: () => new Set() };
  const { options } = compiler;
  // Hot updates need modules to stay in their chunks, and there sizes do not matter.
  const plans = options.mode !== 'development';

  let isLeft: (chunk: Chunk) => boolean;
  if (plans) {
    assignChunkGlobal(compiler, stage);
    confineDefaultCacheGroups(options, user, (chunk) => isLeft(chunk));
  } else {
    tuneDefaultCacheGroups(options, user);
  }

  const outcomes = new WeakMap<Compilation, Outcome>();
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const { hooks } = compilation;
    const logger = compilation.getLogger(PLUGIN_NAME);
    const graph = new ChunkGraphView(compilation);
    // webpack repeats `optimizeChunks` for as long as any plugin asks it to.
    let isDue = false;
    let splitting: Splitting;

    hooks.afterChunks.tap(PLUGIN_NAME, () => (isDue = true));
    hooks.optimizeChunks.tap(BEFORE_CACHE_GROUPS, () => {
      if (!isDue) return;
      logger.time('read visits');
      const input = {
        graph,
        routes: routes(compilation).map((route) => graph.route(route)),
        withWrittenTags: plans ? withWrittenTags(compilation).map((it) => graph.entry(it)) : [],
        hasErrors: compilation.errors.length > 0,
      };
      splitting = stage.start(input, buildOf(compilation).log);
      isLeft = (chunk) => splitting.isLeftToBundler(graph.chunk.of(chunk));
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
  const decisions = arrangement.decisions.map((made) => ({
    ...made,
    modules: made.modules.map(graph.module.originalOf),
  }));
  const parts = [...files.keys()].filter((chunk) => chunk.canBeInitial() && chunk.chunkReason);
  return { files, decisions, parts: new Set(parts) };
}
