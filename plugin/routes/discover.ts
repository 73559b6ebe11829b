import { routePathProblem } from '../../manifest/route-path';
import { invalidPath } from '../options/errors';
import { splitHash, type Place } from '../options/place';
import { App } from './app';
import type { CodeSite } from './evaluator/source';
import { readImportComments } from './import-comments';
import type { ImportGraph } from './import-graph';
import * as messages from './messages';
import type { ImportCall, ModuleGraph } from './module-graph';
import { moduleOf } from './module-source';
import { originalPlace } from './original-place';
import { READERS } from './readers';
import { flattenTree, type Gap, type TreeRoute } from './route-tree';
import type { RouteLoad } from './types';

export interface FoundRoute extends RouteLoad {
  redirectsTo?: string;
  /** Absent where no router has the route. */
  order?: { router: object; shapes: TreeRoute['shapes'] };
}

export interface FoundGap extends Gap, Place {
  site: CodeSite;
}

export interface Discovery {
  routers: { hash: boolean; entries: string[] }[];
  routes: FoundRoute[];
  /** The paths that comments give to `import()` calls. */
  commented: (Place & { importCall: ImportCall })[];
  gaps: FoundGap[];
  errors: string[];
  warnings: string[];
}

/** Reads what the app's own code says about its routes. */
export function discover(modules: ModuleGraph, graph: ImportGraph): Discovery {
  const discovery: Discovery = {
    routers: [],
    routes: [],
    commented: [],
    gaps: [],
    errors: [],
    warnings: [],
  };
  const app = new App(
    modules,
    graph,
    READERS.flatMap(({ packages }) => packages),
  );
  try {
    addRouters(app, graph, discovery);
  } catch (error) {
    // The app may well run, and a build without hints is better than none.
    discovery.warnings.push(messages.discoveryFailed(error));
  }
  addComments(app, discovery);
  return discovery;
}

function addRouters(app: App, graph: ImportGraph, discovery: Discovery): void {
  app.prepare();
  const routers = READERS.flatMap((reader) => reader.read(app));
  // A router, or a part of its table, may be in code that the evaluator could not get through.
  const unread = [
    ...app.unparsed().map((module): CodeSite => ({ module, node: module.ast })),
    ...(app.evaluator.exhaustedAt ? [app.evaluator.exhaustedAt] : []),
  ];
  discovery.gaps.push(
    ...unread.map((site): FoundGap => ({
      what: 'code',
      site,
      path: '/',
      hash: false,
      imports: [],
    })),
  );

  for (const { site, hash, base, nodes } of routers) {
    const entries = app.entriesOf(site.module);
    if (entries.length === 0) continue;
    const { routes, gaps } = flattenTree(nodes, base);
    const toRouter = graph.chainTo(moduleOf(site.module), [], entries) ?? [];

    if (nodes[0]?.unreadable?.what !== 'mount') discovery.routers.push({ hash, entries });
    for (const { shapes, ...route } of routes) {
      const imports = withChains(graph, [...toRouter, ...route.imports], entries);
      discovery.routes.push({
        ...route,
        ...(/[^/]/.test(base) && { underBase: true }),
        hash,
        entries,
        imports,
        order: { router: nodes, shapes },
      });
    }
    discovery.gaps.push(...gaps.map((gap) => ({ ...gap, hash, site: gap.site ?? site })));
  }
}

function addComments(app: App, discovery: Discovery): void {
  for (const { site, paths, importCalls } of readImportComments(app)) {
    const fail = (message: (place: string) => string): void =>
      void discovery.errors.push(message(originalPlace(site)));
    if (!paths) fail(messages.malformedComment);
    for (const name of paths ?? []) {
      const place = splitHash(name);
      const problem = routePathProblem(place.path);
      if (problem) fail((at) => `${at}: ${invalidPath(name, problem)}`);
      else discovery.commented.push(...importCalls.map((importCall) => ({ ...place, importCall })));
    }
  }
}

/** A table that `addRoute` adds may itself be in a lazy module. */
function withChains(
  graph: ImportGraph,
  importCalls: ImportCall[],
  entries: string[],
): ImportCall[] {
  const imports: ImportCall[] = [];
  for (const importCall of importCalls) {
    if (imports.includes(importCall)) continue;
    imports.push(...(graph.chainTo(importCall.importer, imports, entries) ?? []), importCall);
  }
  return imports;
}
