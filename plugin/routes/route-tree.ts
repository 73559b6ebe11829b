import { routeKey, routePathProblem, shapesOf, type Shape } from '../../manifest/route-path';
import { interleave } from '../../manifest/route-ranks';
import type { ImportCall } from './module-graph';
import { isAtOrUnder } from './paths';
import { importsWithin, ONE_OR_MORE } from './route-node';
import type { RouteNode, Step, TablePath, Unreadable } from './route-node';
import { inTableOrder, type Found } from './table-order';

export interface TreeRoute {
  path: string;
  patterns?: Record<string, string>;
  imports: ImportCall[];
  /** A path, for the route that matches it to be loaded too. */
  redirectsTo?: string;
  /** The shapes by which it matches, each with its place in the router's order. */
  shapes: { shape: Shape; place: number }[];
}

export interface Gap extends Unreadable {
  /** The nearest path that is known. */
  path: string;
  /** The `import()` calls that are left without a route. */
  imports: ImportCall[];
}

type FullPath = Pick<TablePath, 'path' | 'form' | 'patterns'>;

interface Position {
  root: FullPath;
  at: FullPath;
  imports: ImportCall[];
  confines: string[];
  steps: Step[];
  isConditional: boolean;
}

interface Candidate extends Omit<TreeRoute, 'shapes'> {
  key: string;
  shape: Shape;
  isLeaf: boolean;
  redirectName?: string;
}

export function flattenTree(nodes: RouteNode[], base = ''): { routes: TreeRoute[]; gaps: Gap[] } {
  const gaps: Gap[] = [];
  const pathsByName = new Map<string, string>();

  function visitAll(siblings: RouteNode[] = [], above: Position): Found<Candidate> {
    return together(siblings.map((node, index) => visit(node, index, above)));
  }

  function visit(node: RouteNode, index: number, above: Position): Found<Candidate> {
    const { unreadable, paths, isIndex } = node;
    if (unreadable && unreadable.what !== 'import') {
      gaps.push({ ...unreadable, path: above.at.path, imports: importsWithin(node) });
      if (unreadable.what !== 'table') return together([]);
    }
    const position = (written?: string): Position => ({
      ...above,
      imports: [...new Set([...above.imports, ...(node.imports ?? [])])],
      steps: [...above.steps, { index, isIndex, written }],
      isConditional: above.isConditional || Boolean(node.isConditional),
    });
    if (node.order) return { branches: [], tables: [visitTable(node, position())] };
    if (paths) return together(paths.map((own) => visitRecord(node, own, position(own.written))));
    if (unreadable?.what === 'import')
      gaps.push({ ...unreadable, path: above.at.path, imports: [] });
    return visitAll(node.children, position());
  }

  function visitTable({ order, startsTable, children }: RouteNode, above: Position): Candidate[] {
    const { at, root } = above;
    const isOpen = !startsTable || at.path.endsWith('*') || at.path === root.path;
    const found = visitAll(children, {
      ...above,
      root: startsTable ? extend(at, HERE) : root,
      confines: isOpen ? above.confines : [],
      steps: [],
      isConditional: false,
    });
    if (startsTable && at.form.endsWith(ONE_OR_MORE)) {
      for (const branch of found.branches) {
        branch.candidates = branch.candidates.flatMap((it) =>
          longerThan(extend(at, HERE).form, it),
        );
      }
    }
    return inTableOrder(found, order!).filter(({ path }) => isOpen || path === at.path);
  }

  function visitRecord(node: RouteNode, own: TablePath, above: Position): Found<Candidate> {
    const at =
      own.path === '' ? above.at : extend(own.path.startsWith('/') ? above.root : above.at, own);
    const { path } = at;
    const { unreadable, redirect } = node;
    if (!above.confines.every((area) => isAtOrUnder(path, area))) return together([]);
    if (routePathProblem(path)) {
      gaps.push({
        what: 'path',
        site: node.site,
        path: above.at.path,
        imports: importsWithin(node),
      });
      return together([]);
    }
    if (unreadable?.what === 'import') gaps.push({ ...unreadable, path, imports: [] });
    if (node.name && !pathsByName.has(node.name)) pathsByName.set(node.name, path);

    const confines = node.confines ? [...above.confines, path] : above.confines;
    const { branches, tables } = visitAll(node.children, { ...above, at, confines });
    const candidates = interleave(tables);
    const descendants = [...branches.flatMap((it) => it.candidates), ...candidates];
    const patterns = Object.keys(at.patterns).length > 0 ? at.patterns : undefined;
    const key = routeKey(path, patterns);

    if (!node.isGroup && !descendants.some((it) => it.key === key)) {
      const from = redirect?.isRendered ? path : above.at.path;
      const top = redirect?.isWithinTable ? above.root.path : base;
      const self = {
        key,
        path,
        patterns,
        imports: redirect && !redirect.isRendered ? [] : above.imports,
        isLeaf: descendants.length === 0 || redirect !== undefined,
        redirectsTo: redirect?.to && join(redirect.to.startsWith('/') ? top : from, redirect.to),
        redirectName: redirect?.name,
      };
      const shapes = shapesOf(at.form.replace(ONE_OR_MORE, ':rest/*'), patterns);
      candidates.push(...shapes.map((shape) => ({ ...self, shape })));
    }
    const { steps, isConditional } = above;
    const isFallback = Boolean(
      own.isFallback || (own.needsSlash && !matchesRoot(path, above.root.path)),
    );
    const branch = { steps, isConditional, isFallback, candidates };
    return { branches: [...branches, branch], tables: [] };
  }

  const root = { path: join('/', base), form: join('/', base), patterns: {} };
  const candidates = visitTable(
    { order: 'specific', children: nodes },
    { root, at: root, imports: [], confines: [], steps: [], isConditional: false },
  );
  for (const candidate of candidates) {
    if (candidate.redirectName) candidate.redirectsTo = pathsByName.get(candidate.redirectName);
  }
  return { routes: settleRivals(candidates), gaps };
}

/** The candidate, for those of its URLs that go on after `path`. */
function longerThan(path: string, candidate: Candidate): Candidate[] {
  const { length } = shapesOf(path)[0]!;
  const next = candidate.shape[length];
  if (next?.kind !== 'rest') return next ? [candidate] : [];
  const segment = { kind: 'param', name: 'rest', optional: false } as const;
  return [{ ...candidate, shape: candidate.shape.toSpliced(length, 0, segment) }];
}

function matchesRoot(path: string, root: string): boolean {
  return shapesOf(path)[0]!.length === shapesOf(root)[0]!.length + 1;
}

function together(parts: Found<Candidate>[]): Found<Candidate> {
  return {
    branches: parts.flatMap(({ branches }) => branches),
    tables: parts.flatMap(({ tables }) => tables),
  };
}

/** Which of two records for one path shows may depend on the visitor: keep what both load. */
function settleRivals(candidates: Candidate[]): TreeRoute[] {
  const byKey = new Map<string, Candidate & TreeRoute>();
  candidates.forEach((next, place) => {
    const held = byKey.get(next.key);
    const shapes = [...(held?.shapes ?? []), { shape: next.shape, place }];
    if (!held) return void byKey.set(next.key, { ...next, shapes });
    held.shapes = shapes;
    if (next.isLeaf && !held.isLeaf) {
      Object.assign(held, { isLeaf: true, imports: next.imports, redirectsTo: next.redirectsTo });
    } else if (held.isLeaf === next.isLeaf) {
      held.imports = held.imports.filter((importCall) => next.imports.includes(importCall));
      if (held.redirectsTo !== next.redirectsTo) held.redirectsTo = undefined;
    }
  });
  return [...byKey.values()].map(({ path, patterns, imports, redirectsTo, shapes }) => ({
    path,
    ...(patterns && { patterns }),
    imports,
    redirectsTo,
    shapes,
  }));
}

const HERE: FullPath = { path: '.', form: '.', patterns: {} };

function extend(parent: FullPath, child: FullPath): FullPath {
  const inherited = Object.entries(parent.patterns).filter(([name]) => name !== '*');
  return {
    path: join(parent.path, child.path),
    form: join(parent.form, child.form),
    patterns: { ...Object.fromEntries(inherited), ...child.patterns },
  };
}

function join(parent: string, child: string): string {
  const segments = parent.split('/').filter((it) => it && it !== '*' && it !== ONE_OR_MORE);
  for (const segment of child.split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '' && segment !== '.') segments.push(segment);
  }
  return `/${segments.join('/')}`;
}
