import type { Compiler, Module } from 'webpack';
import type { SplitStage, Splitting } from '../../../split';
import type { SplitDecision } from '../../../split/decisions';
import type { Arrangement } from '../../../split/types';
import { buildOf } from '../build';
import type { UserConfig } from '../user-config';
import { confineDefaultCacheGroups, tuneDefaultCacheGroups } from './cache-groups';
import { assignChunkGlobal } from './chunk-global';
import type { ChunkGraphView } from './chunk-graph';
import type { SplitInputs } from './types';

export interface Splitter {
  /** Hot updates need modules to stay in their chunks, and there sizes do not matter. */
  plans: boolean;
  /** To be called in each build once there are chunks, and before cache groups change them. */
  start: (graph: ChunkGraphView) => Splitting;
}

/** Sets the options that the split depends on. */
export function prepareSplit(
  compiler: Compiler,
  stage: SplitStage,
  { routes, withWrittenTags }: SplitInputs,
  user: UserConfig,
): Splitter {
  const { options } = compiler;
  const plans = options.mode !== 'development';
  let current: { graph: ChunkGraphView; splitting: Splitting };

  if (plans) {
    assignChunkGlobal(compiler, stage);
    confineDefaultCacheGroups(options, user, (chunk) =>
      current.splitting.isLeftToBundler(current.graph.chunk.of(chunk)),
    );
  } else {
    tuneDefaultCacheGroups(options, user);
  }

  function start(graph: ChunkGraphView): Splitting {
    const { compilation } = graph;
    const input = {
      graph,
      routes: routes(compilation).map((route) => graph.route(route)),
      withWrittenTags: plans ? withWrittenTags(compilation).map((it) => graph.entry(it)) : [],
      hasErrors: compilation.errors.length > 0,
    };
    current = { graph, splitting: stage.start(input, buildOf(compilation).log) };
    return current.splitting;
  }
  return { plans, start };
}

export function decisionsOf(
  graph: ChunkGraphView,
  { decisions }: Arrangement,
): SplitDecision<Module>[] {
  return decisions.map((made) => ({ ...made, modules: made.modules.map(graph.module.originalOf) }));
}
