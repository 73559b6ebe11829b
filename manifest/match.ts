import { decodeSegment, rankShapes, type Matchable, type Shape } from './route-path';
import { compilePattern } from './segment-pattern';
import { withoutQuery } from './url-path';

/** Takes a URL's path, percent-encoded and with or without a query, to its route. */
export type Matcher<T> = (url: string) => T | undefined;

/** A shape that ends at a node. Several can, if patterns tell them apart. */
interface Ending<T> {
  route: T;
  shape: Shape;
  /** Its place in the order in which a URL tries the shapes. */
  order: number;
  fits?: (path: string) => boolean;
  next?: Ending<T>;
}

/** In a large trie the time goes to cache misses, so a node's first literal needs no map. */
class Node<T> {
  firstText?: string;
  first?: Node<T>;
  others?: Map<string, Node<T>>;
  param?: Node<T>;
  /** The shapes that end here, and those that end here with `*`. */
  exact?: Ending<T>;
  rest?: Ending<T>;

  /** `earliest` is the lowest order at or below this node. */
  constructor(readonly earliest: number) {}

  literal(text: string): Node<T> | undefined {
    return text === this.firstText ? this.first : this.others?.get(text);
  }

  addLiteral(text: string, order: number): Node<T> {
    const child = new Node<T>(order);
    if (this.first) (this.others ??= new Map()).set(text, child);
    else [this.firstText, this.first] = [text, child];
    return child;
  }

  addEnding(kind: 'exact' | 'rest', ending: Ending<T>): void {
    let last = this[kind];
    while (last?.next) last = last.next;
    if (!last) this[kind] = ending;
    else if (last.fits) last.next = ending;
  }
}

/**
 * Finds the first of `rankShapes` that matches, without trying each: a match visits no node of the
 * trie twice, so no set of paths can make it slow.
 */
export function createMatcher<T extends Matchable>(routes: readonly T[]): Matcher<T> {
  const match = createShapeMatcher(routes);
  return (url) => match(url)?.route;
}

/** Also tells which of the route's shapes matched. */
export function createShapeMatcher<T extends Matchable>(
  routes: readonly T[],
): Matcher<{ route: T; shape: Shape }> {
  const root = new Node<T>(0);
  const sharedTexts = new Map<string, string>();
  rankShapes(routes).forEach(({ shape, route }, order) => {
    let node = root;
    for (const segment of shape) {
      if (segment.kind === 'param') node = node.param ??= new Node(order);
      if (segment.kind !== 'literal') continue;
      const text = sharedTexts.get(segment.text) ?? segment.text;
      sharedTexts.set(text, text);
      node = node.literal(text) ?? node.addLiteral(text, order);
    }
    const kind = shape.at(-1)?.kind === 'rest' ? 'rest' : 'exact';
    node.addEnding(kind, { route, shape, order, fits: patternTest(shape), next: undefined });
  });
  return (url) => descend(root, withoutQuery(url), 0, undefined);
}

function patternTest(shape: Shape): Ending<unknown>['fits'] {
  const tests = shape.flatMap((segment, index) => {
    if (segment.kind === 'literal' || !segment.pattern) return [];
    const end = segment.kind === 'rest' ? undefined : index + 1;
    const test = compilePattern(segment.pattern);
    return (segments: string[]) => test(segments.slice(index, end).join('/'));
  });
  if (tests.length === 0) return undefined;
  return (path) => {
    const segments = path.split('/').filter(Boolean);
    return tests.every((test) => test(segments));
  };
}

function descend<T>(
  node: Node<T>,
  path: string,
  start: number,
  best: Ending<T> | undefined,
): Ending<T> | undefined {
  if (best && best.order < node.earliest) return best;
  while (path[start] === '/') start++;
  if (start >= path.length) return earlier(node.rest, path, earlier(node.exact, path, best));

  const slash = path.indexOf('/', start);
  const end = slash < 0 ? path.length : slash;
  const literal = node.first && node.literal(decodeSegment(path.slice(start, end)).toLowerCase());
  if (literal) best = descend(literal, path, end, best);
  if (node.param) best = descend(node.param, path, end, best);
  return earlier(node.rest, path, best);
}

function earlier<T>(
  first: Ending<T> | undefined,
  path: string,
  best: Ending<T> | undefined,
): Ending<T> | undefined {
  for (let it = first; it && !(best && best.order < it.order); it = it.next) {
    if (!it.fits || it.fits(path)) return it;
  }
  return best;
}
