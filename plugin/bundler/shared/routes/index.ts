import type { Compilation, Compiler } from 'webpack';
import type { RoutesStage } from '../../../routes';
import { buildOf } from '../build';
import { PLUGIN_NAME, type PerBuild } from '../diagnostics';
import type { ModuleGraphView } from './module-graph';
import type { WebpackRoute } from './types';

/** The result is ready from `finishModules` on. */
export function findRoutes(
  compiler: Compiler,
  stage: RoutesStage,
  View: new (compilation: Compilation) => ModuleGraphView,
): PerBuild<WebpackRoute[]> {
  const routesByBuild = new WeakMap<Compilation, WebpackRoute[]>();

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    compilation.hooks.finishModules.tapPromise(PLUGIN_NAME, async () => {
      const logger = compilation.getLogger(PLUGIN_NAME);
      logger.time('find routes');
      const graph = new View(compilation);
      const found = await stage(graph, buildOf(compilation).log);
      const routes = found.map((route) => ({
        ...route,
        imports: route.imports.map(graph.importCall.originalOf),
        preload: route.preload.map(graph.module.originalOf),
      }));
      routesByBuild.set(compilation, routes);
      logger.timeEnd('find routes');
    });
  });
  return (compilation) => routesByBuild.get(compilation) ?? [];
}
