import type { Chunk, Entrypoint, Module } from 'webpack';
import type { SplitDecision } from '../../../split/decisions';
import type { PerBuild } from '../diagnostics';
import type { WebpackRoute } from '../routes/types';

/** The `chunkReason` of the chunks that the split adds. */
export const SPLIT_REASON = 'split by route';

export interface SplitInputs {
  routes: PerBuild<WebpackRoute[]>;
  withWrittenTags: PerBuild<Entrypoint[]>;
}

export interface Split {
  decisions: PerBuild<SplitDecision<Module>[]>;
  /** The chunks that were cut from entries. */
  parts: PerBuild<ReadonlySet<Chunk>>;
}

export function isFromSplit({ chunkReason }: Chunk): boolean {
  return Boolean(chunkReason?.includes(SPLIT_REASON));
}
