import type { Chunk, Compilation, Compiler, Entrypoint, Module } from 'webpack';
import { namesByContent } from '../bundler/webpack/file-names';
import type { UserConfig } from '../bundler/webpack/user-config';
import type { H2SplitOptions } from '../options';
import { DEFAULTS } from '../options/defaults';
import type { Route } from '../routes/types';
import { PLUGIN_NAME, type PerBuild } from '../bundler/webpack/diagnostics';
import { applyPlan, removeEmptyChunks, shareStyles } from './apply-plan';
import { confineDefaultCacheGroups, tuneDefaultCacheGroups } from './cache-groups';
import type { SplitDecision } from './decisions';
import { entriesToCut, isLeftToWebpack, separateChunksFromOtherBuilds } from './entries';
import { assignChunkIds, assignModuleIds, type Namesake } from './ids';
import { checkIsolation, guardIsolatedModules } from './isolation';
import { planChunks } from './plan';
import { COSTS_BY_PROTOCOL, type Costs } from './plan/cost';
import { readGraph } from './read-graph';
import { slimRuntime } from './slim-runtime';
import { readVisits, type GroupVisit } from './visits';

// webpack applies cache groups at stage 10 of `optimizeChunks`, and federation follows at 11.
const BEFORE_CACHE_GROUPS = { name: PLUGIN_NAME, stage: 9 };
const AFTER_CACHE_GROUPS = { name: PLUGIN_NAME, stage: 12 };

interface Outcome {
  namesakes: Map<Chunk, Namesake>;
  decisions: SplitDecision[];
  parts: Set<Chunk>;
}

interface Inputs {
  routes: PerBuild<Route[]>;
  withWrittenTags: PerBuild<Entrypoint[]>;
}

export interface Split {
  decisions: PerBuild<SplitDecision[]>;
  /** The chunks that were cut from entries. */
  parts: PerBuild<ReadonlySet<Chunk>>;
}

export function splitByRoute(
  compiler: Compiler,
  split: H2SplitOptions['split'] = true,
  { routes, withWrittenTags }: Inputs,
  user: UserConfig,
): Split {
  if (split === false) return { decisions: () => [], parts: () => new Set() };
  const { options } = compiler;
  const costs = COSTS_BY_PROTOCOL[(split !== true && split.protocol) || DEFAULTS.protocol];
  // Hot updates need modules to stay in their chunks, and there sizes do not matter.
  const plans = options.mode !== 'development';

  let isLeft: (chunk: Chunk) => boolean;
  if (plans) {
    separateChunksFromOtherBuilds(compiler);
    confineDefaultCacheGroups(options, user, (chunk) => isLeft(chunk));
  } else {
    tuneDefaultCacheGroups(options, user);
  }

  const outcomes = new WeakMap<Compilation, Outcome>();
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const { hooks } = compilation;
    const logger = compilation.getLogger(PLUGIN_NAME);
    // webpack repeats `optimizeChunks` for as long as any plugin asks it to.
    let isDue = false;
    let visits: GroupVisit[];
    let cut: Entrypoint[];
    let restoreIsolation: () => void;

    hooks.afterChunks.tap(PLUGIN_NAME, () => (isDue = true));
    hooks.optimizeChunks.tap(BEFORE_CACHE_GROUPS, () => {
      if (!isDue) return;
      logger.time('read visits');
      checkIsolation(compilation, routes(compilation));
      visits = readVisits(compilation, routes(compilation));
      restoreIsolation = guardIsolatedModules(compilation, visits);
      cut = plans ? entriesToCut(compilation, withWrittenTags(compilation)) : [];
      isLeft = (chunk) => isLeftToWebpack(chunk, compilation, cut);
      logger.timeEnd('read visits');
    });
    hooks.optimizeChunks.tap(AFTER_CACHE_GROUPS, () => {
      if (!isDue) return;
      isDue = false;
      logger.time('plan chunks');
      restoreIsolation();
      if (plans) outcomes.set(compilation, rearrange(compilation, visits, cut, costs));
      removeEmptyChunks(compilation);
      logger.timeEnd('plan chunks');
    });

    if (!plans) return;
    hooks.afterRuntimeRequirements.tap(PLUGIN_NAME, () => {
      const { parts, namesakes } = outcomes.get(compilation)!;
      const app = [...parts].find((chunk) => namesakes.get(chunk)!.kind === 'page');
      slimRuntime(compilation, app);
    });
    if (!user.moduleIds) hooks.beforeModuleIds.tap(PLUGIN_NAME, () => assignModuleIds(compilation));
    // Without a hash, a readable name could be that of another build's file, or of a copied one.
    if (user.chunkIds || !namesByContent(options.output.chunkFilename)) return;
    hooks.beforeChunkIds.tap(PLUGIN_NAME, () => {
      assignChunkIds(compilation, outcomes.get(compilation)!.namesakes);
    });
  });
  return {
    decisions: (compilation) => outcomes.get(compilation)?.decisions ?? [],
    parts: (compilation) => outcomes.get(compilation)?.parts ?? new Set(),
  };
}

function rearrange(
  compilation: Compilation,
  visits: GroupVisit[],
  cut: Entrypoint[],
  costs: Costs,
): Outcome {
  const bound = readGraph(compilation, visits, cut);
  const plan = planChunks(bound.graph, costs);
  const moduleAt = (index: number): Module => bound.modules[index]!;

  const namesakes = new Map<Chunk, Namesake>();
  for (const [chunk, { kind, bytes, namesake }] of applyPlan(compilation, bound, plan.files)) {
    namesakes.set(chunk, { kind, bytes, module: moduleAt(namesake) });
  }
  for (const [chunk, module] of shareStyles(compilation, bound)) {
    namesakes.set(chunk, { kind: 'shared', bytes: 0, module });
  }
  const decisions = plan.decisions.map((made) => ({
    ...made,
    modules: made.modules.map(moduleAt),
  }));
  const parts = [...namesakes.keys()].filter((chunk) => chunk.canBeInitial() && chunk.chunkReason);
  return { namesakes, decisions, parts: new Set(parts) };
}
