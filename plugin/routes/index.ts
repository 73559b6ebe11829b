import type { Compilation, Compiler } from 'webpack';
import type { H2SplitOptions } from '../options';
import { readRouteOption, type RouteSetting } from '../options/routes';
import type { WarningCode } from '../options/warning-codes';
import { diagnostic, PLUGIN_NAME, warn, type PerBuild } from '../bundler/webpack/diagnostics';
import { combine, followRedirects, openGaps, placeFor } from './combine';
import { discover, type Discovery, type FoundGap } from './discover';
import { ImportGraph } from './import-graph';
import { preloadInPage } from './in-page';
import { applySettings } from './marks';
import * as messages from './messages';
import { findNamedModules, nameOf } from './named-modules';
import { completeLoad, resolveLoad } from './named-routes';
import { originalPlace } from './original-place';
import type { Route, RouteLoad } from './types';

interface Findings {
  routes: Route[];
  errors: string[];
  warnings: [WarningCode, string][];
}

/** The result is ready from `finishModules` on. */
export function findRoutes(compiler: Compiler, options: H2SplitOptions): PerBuild<Route[]> {
  const settings = readRouteOption(options.routes);
  const routesByBuild = new WeakMap<Compilation, Route[]>();

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    compilation.hooks.finishModules.tapPromise(PLUGIN_NAME, async () => {
      const logger = compilation.getLogger(PLUGIN_NAME);
      logger.time('find routes');
      const { routes, errors, warnings } = await collectRoutes(compilation, settings);
      logger.timeEnd('find routes');

      routesByBuild.set(compilation, routes);
      // A module that failed hides its imports, and messages about those would bury the cause.
      if (hasFailed(compilation)) return;
      compilation.errors.push(...errors.map((text) => diagnostic(compilation, text)));
      for (const [code, text] of warnings) warn(compilation, code, text);
    });
  });
  const routesOf: PerBuild<Route[]> = (compilation) => routesByBuild.get(compilation) ?? [];
  preloadInPage(compiler, options.preloadInPage, routesOf);
  return routesOf;
}

async function collectRoutes(compilation: Compilation, options: RouteSetting[]): Promise<Findings> {
  const graph = new ImportGraph(compilation);
  const discovery = discover(compilation, graph);
  const named = await findNamedModules(
    compilation,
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

    const result = load && resolveLoad(name, load, { compilation, graph, named });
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
  for (const gap of gaps) warnings.push(['run-time-routes', describeGap(compilation, graph, gap)]);
  return { routes: followRedirects(routes), errors, warnings };
}

function commentedRoutes(discovery: Discovery, graph: ImportGraph): RouteLoad[] {
  return discovery.commented
    .filter(({ block }) => graph.entriesReaching(graph.importerOf(block)).length > 0)
    .map(({ block, ...place }) =>
      placeFor({ ...place, ...completeLoad(graph, [[block]]) }, discovery),
    );
}

function describeGap(compilation: Compilation, graph: ImportGraph, gap: FoundGap): string {
  const { what, path, hash, site, imports } = gap;
  const example = what === 'import' ? path : `${path.replace(/\/\*?$/, '')}/path`;
  const module = imports[0] && graph.targetOf(imports[0]);
  return messages.unreadable(
    originalPlace(compilation, site),
    what,
    (hash ? '#' : '') + example,
    module ? nameOf(compilation, module) : undefined,
  );
}

function hasFailed({ errors, modules }: Compilation): boolean {
  return errors.length > 0 || [...modules].some((module) => module.getNumberOfErrors() > 0);
}
