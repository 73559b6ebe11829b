import type { CodeSite } from './evaluator/source';
import type { ImportCall } from './module-graph';

/** A record of a route table, in terms that fit every router. */
export interface RouteNode {
  paths?: TablePath[];
  /** Where the record is written. */
  site?: CodeSite;
  imports?: ImportCall[];
  children?: RouteNode[];
  /** Has a path for its children to build on, but no page of its own. */
  isGroup?: boolean;
  isIndex?: boolean;
  /** Only the running app knows whether its table holds it. */
  isConditional?: boolean;
  /** Its children are a table, of which a URL gets the first record in this order that matches. */
  order?: Order;
  /** The root of a table within a page, which shows only if the page's path ends with `*`. */
  startsTable?: boolean;
  /** Its children show only at URLs that it matches itself. */
  confines?: boolean;
  name?: string;
  redirect?: Redirect;
  unreadable?: Unreadable;
}

/** One way in which a record's path matches, in the manifest's syntax. */
export interface TablePath {
  /** `/a` from the table's root, `a` from the parent, and an empty one for the parent's own. */
  path: string;
  /** The part of `path` that this stands for. It may end with `ONE_OR_MORE`. */
  form: string;
  patterns: Record<string, string>;
  /** In the router's own syntax, by which it ranks the record. */
  written: string;
  /** It is tried after the rest of its table. */
  isFallback?: boolean;
  /** It matches its parent's path only after a trailing slash, which only the root is sure to have. */
  needsSlash?: boolean;
}

/** Like `*`, but for at least one segment. */
export const ONE_OR_MORE = '*+';

/** A record on the way from its table's root, and its place among its siblings. */
export interface Step {
  index: number;
  isIndex?: boolean;
  written?: string;
}

/** Scores a record once, and compares scores as `sort` does. Of equals, the earlier one wins. */
export interface Scoring<Score = unknown> {
  scoreOf(steps: Step[]): Score;
  compare(a: Score, b: Score): number;
}

/** `specific` is the manifest's own order. In any other, children come before their parent. */
export type Order = 'specific' | 'declared' | Scoring;

export interface Redirect {
  to?: string;
  name?: string;
  /** The page shows first, so its layouts load, and a relative path starts from its own. */
  isRendered?: boolean;
  /** `/a` starts from the root of its table, not of the router. */
  isWithinTable?: boolean;
}

export interface Unreadable {
  /** With `table` and `import` the node's other fields hold; with the others, no path is known. */
  what: 'table' | 'import' | 'path' | 'router' | 'mount' | 'code';
  site?: CodeSite;
}

export function importsWithin({ imports = [], children = [] }: RouteNode): ImportCall[] {
  return [...imports, ...children.flatMap(importsWithin)];
}

export function findNamed(nodes: RouteNode[], name: string | undefined): RouteNode | undefined {
  if (name === undefined) return undefined;
  const children = nodes.flatMap((node) => node.children ?? []);
  const found = nodes.find((node) => node.name === name);
  return found ?? (children.length > 0 ? findNamed(children, name) : undefined);
}
