import { routePathProblem } from '../../manifest/route-path';
import { keyOf } from '../options/place';
import type { CodeSite } from './evaluator/source';
import type { ImportCall } from './module-graph';
import { isAtOrUnder } from './paths';

/** A record of a route table, in terms that fit every router. */
export interface RouteNode {
  /** `/a` from the table's root, `a` from the parent, and an empty one for an index route. */
  paths?: string[];
  imports?: ImportCall[];
  children?: RouteNode[];
  /** Has a path for its children to build on, but no page of its own. */
  isGroup?: boolean;
  /** The root of a table within a page, which shows only if the page's path ends with `*`. */
  startsTable?: boolean;
  /** Its children show only at URLs that it matches itself. */
  confines?: boolean;
  name?: string;
  redirect?: Redirect;
  unreadable?: Unreadable;
}

export interface Redirect {
  to?: string;
  name?: string;
  /** The page shows first, so its layouts load, and a relative path starts from its own. */
  isRendered?: boolean;
}

export interface Unreadable {
  /** With `table` and `import` the node's other fields hold; with the others, no path is known. */
  what: 'table' | 'import' | 'path' | 'router' | 'mount';
  site?: CodeSite;
}

export interface TreeRoute {
  path: string;
  imports: ImportCall[];
  /** A path, for the route that matches it to be loaded too. */
  redirectsTo?: string;
}

export interface Gap extends Unreadable {
  /** The nearest path that is known. */
  path: string;
  /** The `import()` calls that are left without a route. */
  imports: ImportCall[];
}

interface Position {
  root: string;
  path: string;
  imports: ImportCall[];
  confines: string[];
}

type Candidate = TreeRoute & { key: string; isLeaf: boolean; redirectName?: string };

export function flattenTree(nodes: RouteNode[], base = ''): { routes: TreeRoute[]; gaps: Gap[] } {
  const gaps: Gap[] = [];
  const pathsByName = new Map<string, string>();

  function visit(node: RouteNode, above: Position): Candidate[] {
    const { unreadable, paths, children = [] } = node;
    if (unreadable && unreadable.what !== 'import') {
      gaps.push({ ...unreadable, path: above.path, imports: importsWithin(node) });
      if (unreadable.what !== 'table') return [];
    }
    const imports = [...new Set([...above.imports, ...(node.imports ?? [])])];
    const below = (position: Position): Candidate[] =>
      children.flatMap((child) => visit(child, position));
    if (node.startsTable) {
      const isOpen = above.path.endsWith('*') || above.path === above.root;
      const confines = isOpen ? above.confines : [];
      const found = below({ ...above, root: join(above.path, ''), imports, confines });
      return isOpen ? found : found.filter(({ path }) => path === above.path);
    }
    if (!paths) return below({ ...above, imports });

    return paths.flatMap((own) => {
      const path = resolve(own, above.root, above.path);
      const isReachable = above.confines.every((area) => isAtOrUnder(path, area));
      if (routePathProblem(path) || !isReachable) return [];
      if (unreadable?.what === 'import') gaps.push({ ...unreadable, path, imports: [] });
      if (node.name && !pathsByName.has(node.name)) pathsByName.set(node.name, path);

      const confines = node.confines ? [...above.confines, path] : above.confines;
      const descendants = below({ root: above.root, path, imports, confines });
      const key = keyOf({ path, hash: false });
      if (node.isGroup || descendants.some((it) => it.key === key)) return descendants;

      const { redirect: { to, name, isRendered } = {}, redirect } = node;
      const self: Candidate = {
        key,
        path,
        imports: redirect && !isRendered ? [] : imports,
        isLeaf: descendants.length === 0 || redirect !== undefined,
        redirectsTo: to && resolve(to, base, isRendered ? path : above.path),
        redirectName: name,
      };
      return [self, ...descendants];
    });
  }

  const root = join('/', base);
  const candidates = nodes.flatMap((it) =>
    visit(it, { root, path: root, imports: [], confines: [] }),
  );
  for (const candidate of candidates) {
    if (candidate.redirectName) candidate.redirectsTo = pathsByName.get(candidate.redirectName);
  }
  return { routes: settleRivals(candidates), gaps };
}

/** Which of two records for one path shows may depend on the visitor: keep what both load. */
function settleRivals(candidates: Candidate[]): TreeRoute[] {
  const byKey = new Map<string, Candidate>();
  for (const next of candidates) {
    const held = byKey.get(next.key);
    if (!held || (next.isLeaf && !held.isLeaf)) byKey.set(next.key, next);
    else if (held.isLeaf === next.isLeaf) {
      held.imports = held.imports.filter((importCall) => next.imports.includes(importCall));
      if (held.redirectsTo !== next.redirectsTo) held.redirectsTo = undefined;
    }
  }
  return [...byKey.values()].map(({ path, imports, redirectsTo }) => ({
    path,
    imports,
    redirectsTo,
  }));
}

export function importsWithin({ imports = [], children = [] }: RouteNode): ImportCall[] {
  return [...imports, ...children.flatMap(importsWithin)];
}

function resolve(path: string, root: string, parent: string): string {
  return join(path.startsWith('/') ? root : parent, path);
}

function join(parent: string, child: string): string {
  const segments = parent.split('/').filter((segment) => segment !== '' && segment !== '*');
  for (const segment of child.split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '' && segment !== '.') segments.push(segment);
  }
  return `/${segments.join('/')}`;
}
