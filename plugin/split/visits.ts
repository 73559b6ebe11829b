import type { ChunkGroup, Compilation } from 'webpack';
import type { Route } from '../routes/types';
import type { Visit } from './plan/graph';

export interface GroupVisit extends Pick<Visit, 'weight' | 'audience'> {
  groups: ChunkGroup[];
}

// An import() that no route names, such as a dialog's, runs on only some visits.
const UNROUTED_IMPORT_WEIGHT = 0.5;

/** One visit for each route, and one for each entry or `import()` that no route names. */
export function readVisits(compilation: Compilation, routes: Route[]): GroupVisit[] {
  const routed = routes.map((route): GroupVisit => ({
    groups: chunkGroupsOf(route, compilation),
    weight: route.weight,
    audience: route.isolate ? 'isolated' : 'public',
  }));
  const named = new Set(routed.flatMap((visit) => visit.groups));
  const open = groupsOpenToAll(compilation, routed, named);
  const unrouted = compilation.chunkGroups
    .filter((group) => !named.has(group))
    .map((group): GroupVisit => ({
      groups: [group],
      weight: group.isInitial() ? 1 : UNROUTED_IMPORT_WEIGHT,
      audience: !open.has(group) ? 'isolated' : group.isInitial() ? 'public' : 'unknown',
    }));
  return [...routed, ...unrouted];
}

export function chunkGroupsOf(
  route: Route,
  { entrypoints, chunkGraph }: Compilation,
): ChunkGroup[] {
  const entries = new Set<ChunkGroup>(route.entries.flatMap((name) => entrypoints.get(name) ?? []));
  // The parents of an entry are those that it `dependOn`s.
  for (const entry of entries) for (const parent of entry.parentsIterable) entries.add(parent);
  const imports = route.imports.flatMap((block) => chunkGraph.getBlockChunkGroup(block) ?? []);
  return [...entries, ...imports];
}

/** What a visitor can come to load without entering an isolated route. */
function groupsOpenToAll(
  { entrypoints }: Compilation,
  routed: GroupVisit[],
  named: Set<ChunkGroup>,
): Set<ChunkGroup> {
  const open = new Set([
    ...routed.flatMap((visit) => (visit.audience === 'public' ? visit.groups : [])),
    ...[...entrypoints.values()].filter((entry) => entrypoints.size === 1 || !named.has(entry)),
  ]);
  for (const group of open) {
    for (const child of [...group.childrenIterable, ...group.asyncEntrypointsIterable]) {
      if (!named.has(child)) open.add(child);
    }
  }
  return open;
}
