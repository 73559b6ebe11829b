import { sum } from '../common/collections';
import { estimateBytes } from './estimate';
import type { Chunk, ChunkGraph, ChunkGroup, Entry, Module } from './types';

// Fetching and awaiting an entry's other files takes about a kilobyte of code.
const MIN_BYTES_TO_CUT = 10_000;

/**
 * The entries whose code may move to other files. That pays only where those get tags and names
 * that can be cached. Any other entry stays as the bundler makes it.
 */
export function entriesToCut(withWrittenTags: Entry[]): Entry[] {
  return withWrittenTags.filter(
    (entry) =>
      entry.canStartLate && entry.isNamedByContent && movableBytes(entry.chunk) >= MIN_BYTES_TO_CUT,
  );
}

export function mayPlan(chunk: Chunk, cut: ChunkGroup[]): boolean {
  return !chunk.isFromCacheGroup && entriesOf(chunk).every((entry) => cut.includes(entry));
}

/** An entry that is not cut gets what the default cache groups make of it, if it can load that. */
export function isLeftToBundler(chunk: Chunk, cut: Entry[]): boolean {
  const entries = entriesOf(chunk);
  return entries.length > 0 && entries.every((entry) => !cut.includes(entry) && entry.mayBeInPage);
}

/** The runtimes of pages, as against those of workers, libraries and containers. */
export function pageRuntimesOf({ entries }: ChunkGraph): Set<string> {
  const pages = [...entries.values()].filter((entry) => entry.mayBeInPage);
  return new Set(pages.flatMap((entry) => entry.chunk.runtimes));
}

/**
 * Every runtime on a page takes in every chunk that arrives, and a module has only the exports that
 * its own runtimes use. So a module stays in its entry if an uncut runtime has it too.
 */
export function modulesOfUncutRuntimes({ entries }: ChunkGraph, cut: Entry[]): Set<Module> {
  const own = new Set(cut.map((entry) => entry.runtime));
  const chunks = [...entries.values()]
    .filter((entry) => !own.has(entry.runtime))
    .map((entry) => entry.chunksOfRuntime)
    .filter((all) => all.length > 1)
    .flat();
  return new Set(chunks.flatMap((chunk) => chunk.modules));
}

function entriesOf({ groups }: Chunk): Entry[] {
  return groups.filter((group): group is Entry => group.isEntry);
}

function movableBytes({ modules }: Chunk): number {
  const movable = modules.filter((module) => module.isMovable);
  return sum(movable, estimateBytes);
}
