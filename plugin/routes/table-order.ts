import {
  compareShapes,
  routeKey,
  shapeKey,
  type Matchable,
  type Shape,
} from '../../manifest/route-path';
import { interleave, pathOfShape } from '../../manifest/route-ranks';
import { groupBy } from '../common/collections';
import type { Order, Step } from './route-node';

interface Candidate extends Matchable {
  imports: unknown[];
  /** Equal for two records whose paths match the same URLs. */
  key: string;
  shape: Shape;
}

/** A record of a table, with all that a URL can get once it has matched that record, in order. */
export interface Branch<T> {
  steps: Step[];
  isConditional: boolean;
  isFallback: boolean;
  candidates: T[];
}

/** What a part of a tree holds: records of the table around it, and whole tables of its own. */
export interface Found<T> {
  branches: Branch<T>[];
  tables: T[][];
}

/** The candidates in the order in which a URL tries them, less those that it can never get. */
export function inTableOrder<T extends Candidate>(
  { branches, tables }: Found<T>,
  order: Order,
): T[] {
  // A catch-all for strangers may stand first, and must not hide the pages that users get.
  const isLoose = ({ isConditional }: Branch<T>): boolean =>
    order === 'specific' || (order === 'declared' && isConditional);
  const loose = branches.filter(isLoose).map(({ candidates }) => candidates);
  const singles = loose.filter(({ length }) => length === 1).flat();
  const ordered = sorted(
    branches.filter((it) => !isLoose(it)),
    order,
  );
  return interleave([
    keptApart(withoutRepeats(ordered)).flatMap(({ candidates }) => candidates),
    singles.sort((a, b) => compareShapes(a.shape, b.shape)),
    ...loose.filter(({ length }) => length > 1),
    ...tables,
  ]);
}

function sorted<T>(branches: Branch<T>[], order: Order): Branch<T>[] {
  const scoring = typeof order === 'object' ? order : undefined;
  return branches
    .map((branch) => ({ branch, score: scoring?.scoreOf(branch.steps) }))
    .sort(
      (a, b) =>
        Number(a.branch.isFallback) - Number(b.branch.isFallback) ||
        (scoring?.compare(a.score, b.score) ?? 0),
    )
    .map(({ branch }) => branch);
}

function withoutRepeats<T extends Candidate>(branches: Branch<T>[]): Branch<T>[] {
  const taken = new Set<string>();
  const idOf = ({ key, shape }: T): string => `${key} ${shapeKey(shape)}`;
  return branches.map((branch) => {
    const candidates = branch.candidates.filter((it) => !taken.has(idOf(it)));
    if (!branch.isConditional) candidates.forEach((it) => taken.add(idOf(it)));
    return { ...branch, candidates };
  });
}

/** `/*` and `/:page?/*` are one route to a manifest, but each wins somewhere: name them by that. */
function keptApart<T extends Candidate>(branches: Branch<T>[]): Branch<T>[] {
  const certain = branches.flatMap((it) => (it.isConditional ? [] : it.candidates));
  const isRival = (a: T, b: T): boolean =>
    shapeKey(a.shape) !== shapeKey(b.shape) && a.imports.at(-1) !== b.imports.at(-1);
  const clashing = [...groupBy(certain, ({ key }) => key).values()].filter((alike) =>
    alike.some((it) => isRival(it, alike[0]!)),
  );
  const renamed = new Set(clashing.flat());
  if (renamed.size === 0) return branches;
  const byShape = (it: T): T => {
    const path = pathOfShape(it.shape, it);
    return { ...it, path, key: routeKey(path, it.patterns) };
  };
  const apart = branches.map((branch) => ({
    ...branch,
    candidates: branch.candidates.map((it) => (renamed.has(it) ? byShape(it) : it)),
  }));
  return keptApart(withoutRepeats(apart));
}
