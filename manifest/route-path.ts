import { canMatchSlash } from './segment-pattern';
import type { Route } from './types';

const MAX_LENGTH = 2000;
// Every optional parameter that stands apart from the others doubles a path's shapes.
const MAX_SHAPES = 64;
const PARAMETER = /^:([\p{L}\p{N}_$-]+)(\?)?$/u;

export type Segment =
  | { kind: 'literal'; text: string }
  | { kind: 'param'; name: string; optional: boolean; pattern?: string }
  | { kind: 'rest'; name?: string; pattern?: string };

/** All that decides which URLs go to a route. */
export type Matchable = Pick<Route, 'path' | 'patterns' | 'ranks'>;

/**
 * One way for a path to match: each optional parameter is either there or not, and literals are
 * in lower case. `/:lang?/About` has the shapes `/about` and `/:lang/about`.
 */
export type Shape = Segment[];

/** Why `path` is no route path, as a clause such as `it must start with "/"`; or nothing. */
export function routePathProblem(path: string): string | undefined {
  if (!path.startsWith('/')) return 'it must start with "/"';
  if (path.length > MAX_LENGTH) return `it is longer than ${MAX_LENGTH} characters`;

  const parts = partsOf(path);
  if (parts.slice(0, -1).includes('*')) return '"*" can only be its last segment';
  if (parts.some((part) => /^\.\.?$/.test(decodeSegment(part)))) {
    return 'no URL keeps a "." or ".." segment';
  }
  const malformed = parts.find((part) => part.startsWith(':') && !PARAMETER.test(part));
  if (malformed) {
    return `"${malformed}" is neither ":name" nor ":name?" (write a literal colon as "%3A")`;
  }
  if (shapesOf(path).length > MAX_SHAPES) {
    return `its optional parameters combine in more than ${MAX_SHAPES} ways`;
  }
  return undefined;
}

/** The segments of a valid path. Literals are percent-decoded, so they can hold any character. */
export function parseRoutePath(path: string): Segment[] {
  return partsOf(path).map((part): Segment => {
    if (part === '*') return { kind: 'rest' };
    const [, name, optional] = PARAMETER.exec(part) ?? [];
    return name
      ? { kind: 'param', name, optional: Boolean(optional) }
      : { kind: 'literal', text: decodeSegment(part) };
  });
}

/** Writes `text` as a segment that means just that text, even if it is `*` or starts with `:`. */
export function literalSegment(text: string): string {
  return text.replace(/^:|^\*$|[%/]/g, (mark) => (mark === '*' ? '%2A' : encodeURIComponent(mark)));
}

/** Equal for two paths that match the same URLs, such as `/Blog/:id/` and `/blog/:slug`. */
export function routeKey(path: string, patterns?: Matchable['patterns']): string {
  return shapesOf(path, patterns).map(shapeKey).sort().join('//');
}

/** A total order for `sort`, most specific first: a literal, then a parameter, then `*`. */
export function compareRoutePaths(a: string, b: string): number {
  const [shapesA, shapesB] = [shapesOf(a), shapesOf(b)];
  return (
    compareShapes(shapesA[0]!, shapesB[0]!) ||
    shapesA.length - shapesB.length ||
    Number(a > b) - Number(a < b)
  );
}

/** Every shape of every route, in the order in which a URL must try them. */
export function rankShapes<T extends Matchable>(
  routes: readonly T[],
): { shape: Shape; route: T }[] {
  return routes
    .flatMap((route) => {
      const all = Object.entries(route.ranks ?? { [route.path]: 0 }).flatMap(([path, rank]) =>
        shapesOf(path, route.patterns).map((shape) => ({ shape, rank })),
      );
      return all.map(({ shape, rank }) => ({ shape, rank, route, count: all.length }));
    })
    .sort(
      (a, b) =>
        a.rank - b.rank ||
        compareShapes(a.shape, b.shape) ||
        a.count - b.count ||
        compareRoutePaths(a.route.path, b.route.path),
    )
    .map(({ shape, route }) => ({ shape, route }));
}

/** Whether some URL could match both. Any pattern is taken to match. */
export function overlap(a: Shape, b: Shape): boolean {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const left = a[index];
    const right = b[index];
    if (left?.kind === 'rest' || right?.kind === 'rest') return true;
    if (!left || !right) return false;
    if (left.kind === 'literal' && right.kind === 'literal' && left.text !== right.text) {
      return false;
    }
  }
  return true;
}

/** A shape of `path` with its literals in the letter case that `path` gives them. */
export function inOwnCase(shape: Shape, path: string): Shape {
  const literals = parseRoutePath(path).filter(({ kind }) => kind === 'literal');
  return shape.map((segment) => (segment.kind === 'literal' ? literals.shift()! : segment));
}

/** A segment that is not valid percent-encoding, such as `100%`, stands for itself. */
export function decodeSegment(segment: string): string {
  if (!segment.includes('%')) return segment;
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

function partsOf(path: string): string[] {
  return path.split('/').filter(Boolean);
}

/** Shortest first. Stops growing past the limit, so that no path is slow to refuse. */
export function shapesOf(path: string, patterns?: Matchable['patterns']): Shape[] {
  const segments = parseRoutePath(path).map((it) => (patterns ? withPattern(it, patterns) : it));
  let shapes: Shape[] = [[]];
  for (const segment of withoutIdleOptionals(segments)) {
    const longer = shapes.map((shape) => [...shape, asRequired(segment)]);
    shapes = isOptional(segment) ? distinct([...shapes, ...longer]) : longer;
    if (shapes.length > MAX_SHAPES) break;
  }
  return patterns ? shapes.map(withSpanningEnd) : shapes;
}

function withPattern(segment: Segment, patterns: Record<string, string>): Segment {
  if (segment.kind === 'literal') return segment;
  const name = segment.kind === 'param' ? segment.name : '*';
  return Object.hasOwn(patterns, name) ? { ...segment, pattern: patterns[name] } : segment;
}

/** A last parameter whose pattern can match a slash takes the rest of the path. */
function withSpanningEnd(shape: Shape): Shape {
  const last = shape.at(-1);
  if (last?.kind !== 'param' || !last.pattern || !canMatchSlash(last.pattern)) return shape;
  return shape.with(-1, { kind: 'rest', name: last.name, pattern: last.pattern });
}

/** `/docs/:page?/*` matches nothing that `/docs/*` does not. */
function withoutIdleOptionals(segments: Segment[]): Segment[] {
  if (segments.at(-1)?.kind !== 'rest' || segments.some(patternOf)) return segments;
  const lastLiteral = segments.findLastIndex(({ kind }) => kind === 'literal');
  return segments.filter((segment, index) => index < lastLiteral || !isOptional(segment));
}

function isOptional(segment: Segment): boolean {
  return segment.kind === 'param' && segment.optional;
}

function asRequired(segment: Segment): Segment {
  if (segment.kind === 'literal') return { ...segment, text: segment.text.toLowerCase() };
  return segment.kind === 'param' ? { ...segment, optional: false } : segment;
}

function distinct(shapes: Shape[]): Shape[] {
  return [...new Map(shapes.map((shape) => [shapeKey(shape), shape])).values()];
}

export function shapeKey(shape: Shape): string {
  const parts = shape.map((segment) => {
    if (segment.kind === 'literal') return literalSegment(segment.text);
    return (segment.kind === 'param' ? ':' : '*') + encodeURIComponent(patternOf(segment));
  });
  return `/${parts.join('/')}`;
}

function patternOf(segment: Segment | undefined): string {
  return (segment?.kind !== 'literal' && segment?.pattern) || '';
}

const KINDS = { end: 0, literal: 1, param: 2, rest: 3 };

/** The more specific shape first. */
export function compareShapes(a: Shape, b: Shape): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const [left, right] = [a[index], b[index]];
    const order = KINDS[left?.kind ?? 'end'] - KINDS[right?.kind ?? 'end'];
    if (order) return order;
    if (left?.kind === 'literal' && right?.kind === 'literal' && left.text !== right.text) {
      return left.text < right.text ? -1 : 1;
    }
    // Any pattern comes before none.
    if (patternOf(left) !== patternOf(right)) return patternOf(left) > patternOf(right) ? -1 : 1;
  }
  return 0;
}
