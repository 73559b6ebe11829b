import type { Chunk, Compilation, Compiler, Module } from 'webpack';
import { digest } from '../../../common/digest';
import type { SplitStage, Splitting } from '../../../split';
import type { SplitDecision } from '../../../split/decisions';
import type { ArrangedFile } from '../../../split/types';
import { PLUGIN_NAME, warn } from '../../shared/diagnostics';
import { namesByContent, templateOf } from '../../shared/file-names';
import { decisionsOf, prepareSplit } from '../../shared/split';
import { minSharedStyleBytes } from '../../shared/split/cache-groups';
import { ChunkGraphView } from '../../shared/split/chunk-graph';
import { isFromSplit, SPLIT_REASON, type Split, type SplitInputs } from '../../shared/split/types';
import type { UserConfig } from '../../shared/user-config';
import { messages } from '../messages';
import { planRounds, type Round } from './rounds';

// Each round calls into JavaScript once for every module.
const ROUNDS = 6;
const AFTER_USERS_GROUPS = -1_000_000;

interface Plan {
  graph: ChunkGraphView;
  rounds: Round[];
  names: Map<ArrangedFile, string>;
  decisions: SplitDecision<Module>[];
}

export function splitByRoute(
  compiler: Compiler,
  stage: SplitStage,
  inputs: SplitInputs,
  user: UserConfig,
): Split {
  const minStyleBytes = minSharedStyleBytes(compiler.options);
  const { plans, start } = prepareSplit(compiler, stage, inputs, user);
  const made = new WeakMap<Compilation, Plan>();
  let currentPlan: () => Plan;

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const graph = new ChunkGraphView(compilation, (it) => isNamedByContent(compilation, it));
    let splitting: Splitting;
    compilation.hooks.afterOptimizeModules.tap(PLUGIN_NAME, () => void (splitting = start(graph)));

    // No hook follows the user's cache groups, so the first question to ours stands for one.
    currentPlan = () => {
      if (!made.has(compilation)) {
        const logger = compilation.getLogger(PLUGIN_NAME);
        logger.time('plan chunks');
        checkIsolation(compilation, splitting);
        made.set(compilation, plan(graph, splitting, stage, minStyleBytes));
        logger.timeEnd('plan chunks');
      }
      return made.get(compilation)!;
    };
  });
  if (plans) addCacheGroups(compiler, () => currentPlan());

  return {
    decisions: (compilation) => made.get(compilation)?.decisions ?? [],
    parts: ({ chunks }) =>
      new Set([...chunks].filter((it) => isFromSplit(it) && it.canBeInitial())),
  };
}

function addCacheGroups({ options: { optimization } }: Compiler, planOf: () => Plan): void {
  const groups = Array.from({ length: ROUNDS }, (_, index) => {
    const fileOf = (module: Module): ArrangedFile | undefined => {
      const { rounds, graph } = planOf();
      return rounds[index]!.files.get(graph.module.of(module));
    };
    const picks = (chunk: Chunk): boolean =>
      planOf().rounds[index]!.from.has(planOf().graph.chunk.of(chunk));
    const group = {
      priority: AFTER_USERS_GROUPS - index,
      enforce: true,
      usedExports: false,
      test: (module: Module) => fileOf(module) !== undefined,
      chunks: index === 0 ? 'all' : picks,
      name: (module: Module) => planOf().names.get(fileOf(module)!),
    };
    return [`${SPLIT_REASON} ${index}`, group];
  });
  const own = optimization.splitChunks || {};
  const cacheGroups = { ...own.cacheGroups, ...Object.fromEntries(groups) };
  optimization.splitChunks = { ...own, cacheGroups };
}

function plan(
  graph: ChunkGraphView,
  splitting: Splitting,
  stage: SplitStage,
  minStyleBytes: number,
): Plan {
  const arrangement = splitting.arrange(minStyleBytes);
  const files = withOneStyleSheetEach(arrangement.files.filter(({ chunk }) => !chunk));
  return {
    graph,
    rounds: planRounds(files, ROUNDS),
    names: namesOf(files, graph, stage),
    decisions: decisionsOf(graph, arrangement),
  };
}

/** Rspack orders a load's new chunks by size, so a second shared sheet could upset the cascade. */
function withOneStyleSheetEach(files: ArrangedFile[]): ArrangedFile[] {
  const served = new Set<unknown>();
  return files.filter(({ namedAfter, users }) => {
    if (namedAfter.isMovable) return true;
    const isFirst = !users.some((user) => served.has(user));
    users.forEach((user) => served.add(user));
    return isFirst;
  });
}

/** A cache group tells its chunks apart by name, so each needs one, and none that could be an id. */
function namesOf(
  files: ArrangedFile[],
  { compilation, context }: ChunkGraphView,
  stage: SplitStage,
): Map<ArrangedFile, string> {
  const nameless = files.map((it) => ({ ...it, initial: it.users.some((user) => user.initial) }));
  const reserved = [...compilation.chunks].map(({ name }) => name);
  const ids = stage.chooseChunkIds(nameless, { context, reserved });
  // Without a hash, a readable name could be that of another build's file, or of a copied one.
  const { chunkFilename, chunkLoadingGlobal = '' } = compilation.outputOptions;
  const suffix = namesByContent(chunkFilename)
    ? ''
    : `-${digest(chunkLoadingGlobal).replace(/\W/g, '').slice(0, 4)}`;
  return new Map(
    files.map((file, index) => {
      const id = ids[index]!;
      const name = typeof id === 'number' ? `shared-${id}` : id;
      return [file, nameless[index]!.initial ? name : name + suffix];
    }),
  );
}

/** A part takes `output.filename`, whatever names the entry that it is cut from. */
function isNamedByContent(compilation: Compilation, entry: Chunk): boolean {
  return [entry, { name: 'app' } as Chunk].every((it) =>
    namesByContent(templateOf(compilation, it)),
  );
}

function checkIsolation(compilation: Compilation, splitting: Splitting): void {
  const [leak] = splitting.restoreIsolation().removed;
  if (leak) warn(compilation, 'not-isolated', messages.notIsolated(leak.module.name));
}
