/*
 * Rspack's chunk graph can only be changed by cache groups. A group picks modules with one function
 * and chunks with another, and moves each of those modules out of each of those chunks. So a move
 * that leaves a copy behind needs a group that does not pick the copy's chunk:
 *
 *     table.js    from a, b              round 0, which picks every chunk
 *     format.js   from a, b; c keeps it  round 1, which picks a and b
 *     icons.js    from b, c; a keeps it  round 2, as round 1 picks a
 */
import { sum } from '../../../common/collections';
import type { ArrangedFile, Chunk, Module } from '../../../split/types';

/** What one cache group moves. */
export interface Round {
  files: Map<Module, ArrangedFile>;
  from: Set<Chunk>;
  /** Those that hold one of its modules, and must go on doing so. */
  spared: Set<Chunk>;
}

interface Move {
  module: Module;
  file: ArrangedFile;
  from: Chunk[];
  spared: Chunk[];
}

/**
 * `files` are those without a chunk. A module that fits into no round stays in all of its chunks,
 * which is always right, and costs only visitors who see several of them.
 */
export function planRounds(files: ArrangedFile[], count: number): Round[] {
  const rounds = Array.from({ length: count }, (): Round => ({
    files: new Map(),
    from: new Set(),
    spared: new Set(),
  }));
  const moves = files.flatMap(movesOf);
  const saving = ({ module, from }: Move): number => module.size * from.length;

  for (const { module, file } of moves.filter(({ spared }) => spared.length === 0))
    rounds[0]!.files.set(module, file);

  const partial = moves.filter(({ spared }) => spared.length > 0);
  const savings = new Map(
    files.map((it) => [
      it,
      sum(
        partial.filter(({ file }) => file === it),
        saving,
      ),
    ]),
  );
  for (const move of partial.sort((a, b) => savings.get(b.file)! - savings.get(a.file)!)) {
    const round = rounds.slice(1).find((it) => fits(move, it));
    round?.files.set(move.module, move.file);
    for (const chunk of move.from) round?.from.add(chunk);
    for (const chunk of move.spared) round?.spared.add(chunk);
  }
  return rounds;
}

function movesOf(file: ArrangedFile): Move[] {
  const users = new Set(file.users);
  return file.modules.map((module) => {
    const { chunks } = module;
    const from = chunks.filter((chunk) => users.has(chunk));
    return { module, file, from, spared: chunks.filter((chunk) => !users.has(chunk)) };
  });
}

function fits({ module, from, spared }: Move, round: Round): boolean {
  return (
    !round.files.has(module) &&
    !from.some((chunk) => round.spared.has(chunk)) &&
    !spared.some((chunk) => round.from.has(chunk))
  );
}
