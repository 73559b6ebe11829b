import type { Log } from '../common/build';
import { MESSAGES } from './messages';
import type { Chunk, ChunkGraph, ImportCall, Module, Moves, SplitRoute } from './types';
import { chunkGroupsOf, type GroupVisit } from './visits';

/**
 * Notes where isolated code lies before the user's cache groups move it. The returned function
 * takes it back out of any file that other routes load, as a catch-all `vendors` group would be.
 */
export function guardIsolatedModules(visits: GroupVisit[]): () => Moves {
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
    cascades.set(chunk, chunk.styles);
    for (const module of chunk.modules) {
      const { chunks } = module;
      if (!chunks.some((other) => open.has(other))) homes.set(module, [...chunks]);
    }
  }

  return () => {
    const nowOpen = chunksFor('public');
    const moves: Moves = { removed: [], added: [] };
    for (const [module, chunks] of homes) {
      const leaks = module.chunks.filter((chunk) => nowOpen.has(chunk));
      if (leaks.length === 0) continue;
      moves.removed.push({ module, chunks: leaks });
      moves.added.push({ module, chunks });
    }
    const takenBack = new Set(moves.removed.map(({ module }) => module));
    // A style taken back now loads after the group's file, so those that follow it are repeated.
    for (const [chunk, styles] of cascades) {
      const first = styles.findIndex((style) => takenBack.has(style));
      if (first === -1) continue;
      for (const module of styles.slice(first)) moves.added.push({ module, chunks: [chunk] });
    }
    return moves;
  };
}

/** Tells the user where the app's own imports defeat `isolate`. */
export function checkIsolation(
  graph: ChunkGraph,
  routes: SplitRoute[],
  hasErrors: boolean,
  log: Log,
): void {
  const clashes = chunkNameClashes(routes);
  for (const message of clashes) log.error(message);
  if (!hasErrors && clashes.length === 0) checkIsolationHasEffect(graph, routes, log);
}

/** Pages that the entry imports statically go to every route, whatever the option says. */
function checkIsolationHasEffect(graph: ChunkGraph, routes: SplitRoute[], log: Log): void {
  const isolated = routes.filter((route) => route.isolate);
  const open = routes.filter((route) => !route.isolate);
  const openGroups = new Set(open.flatMap((route) => chunkGroupsOf(route, graph)));
  const hasOwnCode = (route: SplitRoute): boolean =>
    chunkGroupsOf(route, graph).some((group) => !openGroups.has(group) && group.chunks[0]);
  if (!isolated[0] || isolated.some(hasOwnCode)) return;
  log.warn('nothing-to-isolate', MESSAGES.nothingToIsolate(isolated[0].path));
}

/** Imports of one `webpackChunkName` are a single load, which no plan can take apart. */
function chunkNameClashes(routes: SplitRoute[]): string[] {
  const importsOf = (isolate: boolean): (readonly [ImportCall, SplitRoute])[] =>
    routes
      .filter((route) => route.isolate === isolate)
      .flatMap((route) => route.imports.map((call) => [call, route] as const));

  const open = importsOf(false);
  const openTargets = new Set(open.map(([{ target }]) => target));
  const openRoutesByName = new Map(open.map(([{ chunkName }, route]) => [chunkName, route]));
  return importsOf(true).flatMap(([{ chunkName, target }, route]) => {
    const other = openRoutesByName.get(chunkName);
    if (!chunkName || !other || openTargets.has(target)) return [];
    openRoutesByName.delete(chunkName);
    return MESSAGES.chunkNameBreaksIsolation(chunkName, route.path, other.path);
  });
}
