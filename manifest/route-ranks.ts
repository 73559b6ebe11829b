/*
 * Turns the order in which routers try their routes into `ranks`. A reader sorts by rank, and then
 * by how specific a path is, so a shape needs a rank only where it must give way to a less specific
 * one: React Router tries `/:region/contact` before `/help/*`, and the latter gets rank 1. Most apps
 * need none, and a page that is added later still wins at its own path.
 */
import { compareShapes, inOwnCase, literalSegment, overlap, rankShapes } from './route-path';
import { routeKey, shapeKey, shapesOf, type Matchable, type Shape } from './route-path';

export interface RouteShape<T> {
  shape: Shape;
  route: T;
}

/** One list of several. Each keeps its own order, and between them the more specific goes first. */
export function interleave<T extends { shape: Shape }>(lists: T[][]): T[] {
  const [longest = [], ...others] = lists.toSorted((a, b) => b.length - a.length);
  const all = [...longest];
  for (const list of others) {
    const own = new Set(list);
    for (const item of list) {
      const isRival = (it: T): boolean => overlap(it.shape, item.shape);
      const start = all.findLastIndex((it) => own.has(it) && isRival(it));
      const index = all.findIndex(
        (it, at) => at > start && isRival(it) && compareShapes(item.shape, it.shape) < 0,
      );
      all.splice(index < 0 ? all.length : index, 0, item);
    }
  }
  return all;
}

/** The `ranks` of each route that needs them for its shapes to be tried in this order. */
export function ranksFor<T extends Matchable>(order: RouteShape<T>[]): Map<T, Matchable['ranks']> {
  const ranksByRoute = new Map<T, Record<string, number>>();
  const keys = new Map<T, Set<string>>();
  const distinct = order.flatMap(({ shape, route }) => {
    if (keys.get(route)?.has(shapeKey(shape))) return [];
    keys.set(route, (keys.get(route) ?? new Set<string>()).add(shapeKey(shape)));
    const path = pathOfShape(shape, route);
    ranksByRoute.set(route, { ...ranksByRoute.get(route), [path]: 0 });
    return { shape, route, path, rank: 0 };
  });

  const placeOf = placesAtEqualRank(ranksByRoute);
  const earlier = new ShapeIndex<(typeof distinct)[number]>();
  for (const next of distinct) {
    for (const rival of earlier.overlapping(next.shape)) {
      const wouldWin = rival.route !== next.route && placeOf(next) < placeOf(rival);
      next.rank = Math.max(next.rank, rival.rank + Number(wouldWin));
    }
    ranksByRoute.get(next.route)![next.path] = next.rank;
    earlier.add(next.shape, next);
  }

  const isNeeded = ([route, ranks]: [T, Record<string, number>]): boolean =>
    Object.values(ranks).some(Boolean) ||
    [...keys.get(route)!].sort().join('//') !== routeKey(route.path, route.patterns);
  return new Map([...ranksByRoute].filter(isNeeded));
}

function placesAtEqualRank<T extends Matchable>(
  ranksByRoute: Map<T, Record<string, number>>,
): (item: RouteShape<T>) => number {
  const places = new Map([...ranksByRoute.keys()].map((it) => [it, new Map<string, number>()]));
  const routes = [...ranksByRoute].map(([own, ranks]) => ({ ...own, ranks, own }));
  rankShapes(routes).forEach(({ shape, route }, index) => {
    places.get(route.own)!.set(shapeKey(shape), index);
  });
  return ({ shape, route }) => places.get(route)!.get(shapeKey(shape))!;
}

/** A path that has just this one of a route's shapes. */
export function pathOfShape(shape: Shape, { path, patterns }: Matchable): string {
  // The shape may come from another record of the same path, whose parameters have other names.
  const own = shapesOf(path, patterns).find((it) => shapeKey(it) === shapeKey(shape)) ?? shape;
  const parts = inOwnCase(own, path).map((segment) => {
    if (segment.kind === 'literal') return literalSegment(segment.text);
    return segment.name ? `:${segment.name}` : '*';
  });
  return `/${parts.join('/')}`;
}

/** Spares a table of thousands the comparison of each shape with every other. */
class ShapeIndex<T> {
  readonly #literals = new Map<string, ShapeIndex<T>>();
  #param?: ShapeIndex<T>;
  readonly #exact: T[] = [];
  readonly #rest: T[] = [];
  readonly #all: T[] = [];

  add([segment, ...others]: Shape, item: T): void {
    this.#all.push(item);
    if (!segment) this.#exact.push(item);
    else if (segment.kind === 'rest') this.#rest.push(item);
    else if (segment.kind === 'param') (this.#param ??= new ShapeIndex()).add(others, item);
    else {
      if (!this.#literals.has(segment.text)) this.#literals.set(segment.text, new ShapeIndex());
      this.#literals.get(segment.text)!.add(others, item);
    }
  }

  overlapping([segment, ...others]: Shape): T[] {
    if (!segment) return [...this.#exact, ...this.#rest];
    if (segment.kind === 'rest') return this.#all;
    const literals =
      segment.kind === 'param' ? this.#literals.values() : [this.#literals.get(segment.text)];
    const below = [...literals, this.#param].flatMap((it) => it?.overlapping(others) ?? []);
    return [...this.#rest, ...below];
  }
}
