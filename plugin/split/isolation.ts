import type { AsyncDependenciesBlock, Chunk, Compilation, Module } from 'webpack';
import type { Route } from '../routes/types';
import { diagnostic, warn } from '../bundler/webpack/diagnostics';
import { MESSAGES } from './messages';
import { stylesInOrder } from './modules';
import { chunkGroupsOf, type GroupVisit } from './visits';

/**
 * Notes where isolated code lies before the user's cache groups move it. The returned function
 * takes it back out of any file that other routes load, as a catch-all `vendors` group would be.
 */
export function guardIsolatedModules(compilation: Compilation, visits: GroupVisit[]): () => void {
  const { chunkGraph } = compilation;
  const chunksFor = (audience: GroupVisit['audience']): Set<Chunk> =>
    new Set(
      visits
        .filter((visit) => visit.audience === audience)
        .flatMap(({ groups }) => groups.flatMap((group) => group.chunks)),
    );

  const open = chunksFor('public');
  const homes = new Map<Module, Chunk[]>();
  const cascades = new Map<Chunk, Module[]>();
  for (const chunk of chunksFor('isolated')) {
    cascades.set(chunk, stylesInOrder(chunk, compilation));
    for (const module of chunkGraph.getChunkModulesIterable(chunk)) {
      const chunks = chunkGraph.getModuleChunks(module);
      if (!chunks.some((other) => open.has(other))) homes.set(module, [...chunks]);
    }
  }

  return () => {
    const nowOpen = chunksFor('public');
    const takenBack = new Set<Module>();
    for (const [module, chunks] of homes) {
      const leaks = chunkGraph.getModuleChunks(module).filter((chunk) => nowOpen.has(chunk));
      if (leaks.length === 0) continue;
      for (const chunk of leaks) chunkGraph.disconnectChunkAndModule(chunk, module);
      for (const chunk of chunks) chunkGraph.connectChunkAndModule(chunk, module);
      takenBack.add(module);
    }
    // A style taken back now loads after the group's file, so those that follow it are repeated.
    for (const [chunk, styles] of cascades) {
      const first = styles.findIndex((style) => takenBack.has(style));
      if (first === -1) continue;
      for (const style of styles.slice(first)) chunkGraph.connectChunkAndModule(chunk, style);
    }
  };
}

/** Tells the user where the app's own imports defeat `isolate`. */
export function checkIsolation(compilation: Compilation, routes: Route[]): void {
  checkChunkNames(compilation, routes);
  if (compilation.errors.length === 0) checkIsolationHasEffect(compilation, routes);
}

/** Pages that the entry imports statically go to every route, whatever the option says. */
function checkIsolationHasEffect(compilation: Compilation, routes: Route[]): void {
  const isolated = routes.filter((route) => route.isolate);
  const open = routes.filter((route) => !route.isolate);
  const openGroups = new Set(open.flatMap((route) => chunkGroupsOf(route, compilation)));
  const hasOwnCode = (route: Route): boolean =>
    chunkGroupsOf(route, compilation).some((group) => !openGroups.has(group) && group.chunks[0]);
  if (!isolated[0] || isolated.some(hasOwnCode)) return;
  warn(compilation, 'nothing-to-isolate', MESSAGES.nothingToIsolate(isolated[0].path));
}

/** Imports of one `webpackChunkName` are a single load, which no plan can take apart. */
function checkChunkNames(compilation: Compilation, routes: Route[]): void {
  const targetOf = ({ dependencies: [first] }: AsyncDependenciesBlock): Module | null =>
    first ? compilation.moduleGraph.getModule(first) : null;
  const importsOf = (isolate: boolean): (readonly [AsyncDependenciesBlock, Route])[] =>
    routes
      .filter((route) => route.isolate === isolate)
      .flatMap((route) => route.imports.map((block) => [block, route] as const));

  const open = importsOf(false);
  const openTargets = new Set(open.map(([block]) => targetOf(block)));
  const openRoutesByName = new Map(open.map(([block, route]) => [block.chunkName, route]));
  for (const [block, route] of importsOf(true)) {
    const name = block.chunkName;
    const other = openRoutesByName.get(name);
    if (!name || !other || openTargets.has(targetOf(block))) continue;
    openRoutesByName.delete(name);
    const message = MESSAGES.chunkNameBreaksIsolation(name, route.path, other.path);
    compilation.errors.push(diagnostic(compilation, message));
  }
}
