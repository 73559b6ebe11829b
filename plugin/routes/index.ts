import type { Log } from '../common/build';
import type { H2SplitOptions } from '../options';
import { readRouteOption, type RouteSetting } from '../options/routes';
import type { WarningCode } from '../options/warning-codes';
import { combine, followRedirects, openGaps, placeFor, withRanks } from './combine';
import { discover, type Discovery, type FoundGap } from './discover';
import { ImportGraph } from './import-graph';
import { applySettings } from './marks';
import * as messages from './messages';
import type { ModuleGraph } from './module-graph';
import { findNamedModules } from './named-modules';
import { completeLoad, resolveLoad } from './named-routes';
import { originalPlace } from './original-place';
import type { Route, RouteLoad } from './types';

interface Findings {
  routes: Route[];
  errors: string[];
  warnings: [WarningCode, string][];
}

export type RoutesStage = (modules: ModuleGraph, log: Log) => Promise<Route[]>;

/** Sources and imports in, routes out. */
export function routesStage(options: H2SplitOptions): RoutesStage {
  const settings = readRouteOption(options.routes);
  return async (modules, log) => {
    const { routes, errors, warnings } = await collectRoutes(modules, settings);
    // A module that failed hides its imports, and messages about those would bury the cause.
    if (modules.hasErrors) return routes;
    for (const text of errors) log.error(text);
    for (const [code, text] of warnings) log.warn(code, text);
    return routes;
  };
}

async function collectRoutes(modules: ModuleGraph, options: RouteSetting[]): Promise<Findings> {
  const graph = new ImportGraph(modules.entries);
  const discovery = discover(modules, graph);
  const named = await findNamedModules(
    modules,
    options.flatMap(({ load = [], preload = [] }) => [
      ...load.filter((name) => !graph.entries.includes(name)),
      ...preload,
    ]),
  );

  const errors = [...discovery.errors];
  const given: RouteLoad[] = [];
  const settings = options.map((setting) => {
    const { name, path, hash, load, preload = [] } = setting;
    const missing = preload.filter((file) => named.get(file)!.modules.length === 0);
    errors.push(...missing.map((file) => messages.noSuchAsset(name, file)));

    const result = load && resolveLoad(name, load, { graph, named });
    if (typeof result === 'string') errors.push(result);
    if (typeof result !== 'object') return setting;
    given.push(placeFor({ path, hash, ...result }, discovery));
    return { ...setting, hash: given.at(-1)!.hash };
  });
  const commented = commentedRoutes(discovery, graph);

  const loads = combine(discovery.routes, commented, given);
  const { routes, unused } = applySettings(loads, settings, (file) => named.get(file)!.modules);
  const paths = loads.map(({ path }) => path);
  errors.push(...unused.map(({ name }) => messages.marksNothing(name, paths)));

  const gaps = openGaps(discovery.gaps, discovery.routes, [...commented, ...given]);
  const warnings: Findings['warnings'] = [];
  for (const text of discovery.warnings) warnings.push(['discovery-failed', text]);
  for (const gap of gaps) warnings.push(['run-time-routes', describeGap(gap)]);
  return { routes: followRedirects(withRanks(routes)), errors, warnings };
}

function commentedRoutes(discovery: Discovery, graph: ImportGraph): RouteLoad[] {
  return discovery.commented
    .filter(({ importCall }) => graph.entriesReaching(importCall.importer).length > 0)
    .map(({ importCall, ...place }) =>
      placeFor({ ...place, ...completeLoad(graph, [[importCall]]) }, discovery),
    );
}

function describeGap(gap: FoundGap): string {
  const { what, path, hash, site, imports } = gap;
  const example = what === 'import' ? path : `${path.replace(/\/\*?$/, '')}/path`;
  return messages.unreadable(
    originalPlace(site),
    what,
    (hash ? '#' : '') + example,
    imports[0]?.target?.name,
  );
}
