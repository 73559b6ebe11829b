import type { Log } from '../common/build';
import type { H2SplitOptions } from '../options';
import { DEFAULTS } from '../options/defaults';
import { arrange } from './arrange';
import { nameChunkGlobal } from './chunk-global';
import { entriesToCut, isLeftToBundler } from './entries';
import { chooseChunkIds, chooseModuleIds } from './ids';
import { checkIsolation, guardIsolatedModules } from './isolation';
import { COSTS_BY_PROTOCOL } from './plan/cost';
import { readGraph } from './read-graph';
import type { Arrangement, Chunk, ChunkGraph, Entry, Moves, SplitRoute } from './types';
import { readVisits } from './visits';

export interface SplitStage {
  nameChunkGlobal: typeof nameChunkGlobal;
  /** Once there are chunks, and before cache groups change them. */
  start: (input: SplitInput, log: Log) => Splitting;
  chooseModuleIds: typeof chooseModuleIds;
  chooseChunkIds: typeof chooseChunkIds;
}

export interface SplitInput {
  graph: ChunkGraph;
  routes: SplitRoute[];
  /** The entries whose tags follow the build. */
  withWrittenTags: Entry[];
  hasErrors: boolean;
}

/** The steps of one build, in order. Each sees the answer to the one before applied. */
export interface Splitting {
  /** Whether the bundler's default cache groups may take modules from the chunk. */
  isLeftToBundler: (chunk: Chunk) => boolean;
  /** After the cache groups. */
  restoreIsolation: () => Moves;
  arrange: (minSharedStyleBytes: number) => Arrangement;
}

/** A module graph and routes in, a chunk plan out. Nothing, where splitting is turned off. */
export function splitStage({ split = true }: H2SplitOptions): SplitStage | undefined {
  if (split === false) return undefined;
  const costs = COSTS_BY_PROTOCOL[(split !== true && split.protocol) || DEFAULTS.protocol];

  function start({ graph, routes, withWrittenTags, hasErrors }: SplitInput, log: Log): Splitting {
    checkIsolation(graph, routes, hasErrors, log);
    const visits = readVisits(graph, routes);
    const cut = entriesToCut(withWrittenTags);
    return {
      isLeftToBundler: (chunk) => isLeftToBundler(chunk, cut),
      restoreIsolation: guardIsolatedModules(visits),
      // The config's own cache groups may have left too little of an entry to cut.
      arrange: (minStyleBytes) =>
        arrange(readGraph(graph, visits, entriesToCut(cut)), costs, minStyleBytes),
    };
  }
  return { nameChunkGlobal, start, chooseModuleIds, chooseChunkIds };
}
