import { decodeSegment, rankShapes } from './route-path';
import { withoutQuery } from './url-path';

/** Takes a URL's path, percent-encoded and with or without a query, to the most specific route. */
export type Matcher<T> = (url: string) => T | undefined;

interface Node<T> {
  literals?: Map<string, Node<T>>;
  param?: Node<T>;
  /** The route that ends here, and the one that ends here with `*`. */
  exact?: T;
  rest?: T;
}

/** A match visits no node of the trie twice, so no set of paths can make it slow. */
export function createMatcher<T extends { path: string }>(routes: readonly T[]): Matcher<T> {
  const root: Node<T> = {};
  for (const { shape, route } of rankShapes(routes)) {
    let node = root;
    for (const segment of shape) {
      if (segment.kind === 'literal') node = childOf(node, segment.text);
      else if (segment.kind === 'param') node = node.param ??= {};
    }
    node[shape.at(-1)?.kind === 'rest' ? 'rest' : 'exact'] ??= route;
  }
  return (url) => descend(root, withoutQuery(url), 0);
}

function childOf<T>(node: Node<T>, text: string): Node<T> {
  node.literals ??= new Map();
  if (!node.literals.has(text)) node.literals.set(text, {});
  return node.literals.get(text)!;
}

function descend<T>(node: Node<T>, path: string, start: number): T | undefined {
  while (path[start] === '/') start++;
  if (start >= path.length) return node.exact ?? node.rest;

  const slash = path.indexOf('/', start);
  const end = slash < 0 ? path.length : slash;
  const literal = node.literals?.get(decodeSegment(path.slice(start, end)).toLowerCase());
  return (
    (literal && descend(literal, path, end)) ??
    (node.param && descend(node.param, path, end)) ??
    node.rest
  );
}
