import { decodeSegment, rankShapes } from './route-path';
import { withoutQuery } from './url-path';

/** Takes a URL's path, percent-encoded and with or without a query, to the most specific route. */
export type Matcher<T> = (url: string) => T | undefined;

/** In a large trie the time goes to cache misses, so a node's first literal needs no map. */
class Node<T> {
  firstText?: string;
  first?: Node<T>;
  others?: Map<string, Node<T>>;
  param?: Node<T>;
  /** The route that ends here, and the one that ends here with `*`. */
  exact?: T;
  rest?: T;

  literal(text: string): Node<T> | undefined {
    return text === this.firstText ? this.first : this.others?.get(text);
  }

  addLiteral(text: string): Node<T> {
    const child = new Node<T>();
    if (this.first) (this.others ??= new Map()).set(text, child);
    else [this.firstText, this.first] = [text, child];
    return child;
  }
}

/** A match visits no node of the trie twice, so no set of paths can make it slow. */
export function createMatcher<T extends { path: string }>(routes: readonly T[]): Matcher<T> {
  const root = new Node<T>();
  const sharedTexts = new Map<string, string>();
  for (const { shape, route } of rankShapes(routes)) {
    let node = root;
    for (const segment of shape) {
      if (segment.kind === 'param') node = node.param ??= new Node();
      if (segment.kind !== 'literal') continue;
      const text = sharedTexts.get(segment.text) ?? segment.text;
      sharedTexts.set(text, text);
      node = node.literal(text) ?? node.addLiteral(text);
    }
    node[shape.at(-1)?.kind === 'rest' ? 'rest' : 'exact'] ??= route;
  }
  return (url) => descend(root, withoutQuery(url), 0);
}

function descend<T>(node: Node<T>, path: string, start: number): T | undefined {
  while (path[start] === '/') start++;
  if (start >= path.length) return node.exact ?? node.rest;

  const slash = path.indexOf('/', start);
  const end = slash < 0 ? path.length : slash;
  const literal = node.first && node.literal(decodeSegment(path.slice(start, end)).toLowerCase());
  return (
    (literal && descend(literal, path, end)) ??
    (node.param && descend(node.param, path, end)) ??
    node.rest
  );
}
