import type { Compilation, Compiler, Module } from 'webpack';
import { parseByteSize } from '../byte-size';
import type { H2SplitOptions } from '../options';
import { diagnostic, PLUGIN_NAME, type PerBuild } from '../stage';
import { ImportGraph } from './import-graph';
import { indexSettings } from './marks';
import * as messages from './messages';
import { findNamedModules } from './named-modules';
import { resolveLoad } from './named-routes';
import { readRouteOption, type RouteSetting } from './route-option';
import type { Route, RouteLoad } from './types';

/** The result is ready from `finishModules` on. */
export function findRoutes(compiler: Compiler, options: H2SplitOptions): PerBuild<Route[]> {
  const settings = readRouteOption(options.routes);
  const routesByBuild = new WeakMap<Compilation, Route[]>();

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    compilation.hooks.finishModules.tapPromise(PLUGIN_NAME, async () => {
      routesByBuild.set(compilation, await collectRoutes(compilation, settings));
    });
  });
  return (compilation) => routesByBuild.get(compilation) ?? [];
}

async function collectRoutes(compilation: Compilation, settings: RouteSetting[]): Promise<Route[]> {
  // A module that failed hides its imports, and messages about those would bury the cause.
  const isBroken =
    compilation.errors.length > 0 ||
    [...compilation.modules].some((module) => module.getNumberOfErrors() > 0);
  const fail = (message: string): void => {
    if (!isBroken) compilation.errors.push(diagnostic(compilation, message));
  };
  const graph = new ImportGraph(compilation);
  const named = await findNamedModules(
    compilation,
    settings.flatMap(({ load = [], preload = [] }) => [
      ...load.filter((name) => !graph.entries.includes(name)),
      ...preload,
    ]),
  );

  const loads: RouteLoad[] = [];
  for (const { name, path, hash, load, preload = [] } of settings) {
    for (const file of preload) {
      if (named.get(file)!.modules.length === 0) fail(messages.noSuchAsset(name, file));
    }
    if (!load) continue;
    const result = resolveLoad(name, load, { compilation, graph, named });
    if (typeof result === 'string') fail(result);
    else loads.push({ path, hash, ...result });
  }

  const settingsFor = indexSettings(settings);
  const unused = new Set(settings.filter(({ load }) => !load));
  const routes = loads.map((load): Route => {
    const marks = settingsFor(load);
    marks.forEach((mark) => unused.delete(mark));
    const strongest = <K extends keyof RouteSetting>(key: K): RouteSetting[K] | undefined =>
      marks.find((mark) => mark[key] !== undefined)?.[key];
    const budget = strongest('budget');
    return {
      ...load,
      isolate: strongest('isolate') ?? false,
      weight: strongest('weight') ?? 1,
      preload: (strongest('preload') ?? []).flatMap((file): Module[] => named.get(file)!.modules),
      ...(budget !== undefined && { budget: parseByteSize(budget) }),
    };
  });
  for (const { name } of unused)
    fail(
      messages.marksNothing(
        name,
        loads.map(({ path }) => path),
      ),
    );
  return routes;
}
