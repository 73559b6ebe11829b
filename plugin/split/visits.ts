import type { Visit } from './plan/graph';
import type { ChunkGraph, ChunkGroup, SplitRoute } from './types';

export interface GroupVisit extends Pick<Visit, 'weight' | 'audience'> {
  groups: ChunkGroup[];
}

// An import() that no route names, such as a dialog's, runs on only some visits.
const UNROUTED_IMPORT_WEIGHT = 0.5;

/** One visit for each route, and one for each entry or `import()` that no route names. */
export function readVisits(graph: ChunkGraph, routes: SplitRoute[]): GroupVisit[] {
  const routed = routes.map((route): GroupVisit => ({
    groups: chunkGroupsOf(route, graph),
    weight: route.weight,
    audience: route.isolate ? 'isolated' : 'public',
  }));
  const named = new Set(routed.flatMap((visit) => visit.groups));
  const open = groupsOpenToAll(graph, routed, named);
  const unrouted = graph.groups
    .filter((group) => !named.has(group))
    .map((group): GroupVisit => ({
      groups: [group],
      weight: group.initial ? 1 : UNROUTED_IMPORT_WEIGHT,
      audience: !open.has(group) ? 'isolated' : group.initial ? 'public' : 'unknown',
    }));
  return [...routed, ...unrouted];
}

export function chunkGroupsOf(route: SplitRoute, graph: ChunkGraph): ChunkGroup[] {
  const entries = new Set<ChunkGroup>(
    route.entries.flatMap((name) => graph.entries.get(name) ?? []),
  );
  for (const entry of entries) for (const parent of entry.parents) entries.add(parent);
  const imports = route.imports.flatMap(({ group }) => group ?? []);
  return [...entries, ...imports];
}

/** What a visitor can come to load without entering an isolated route. */
function groupsOpenToAll(
  { entries }: ChunkGraph,
  routed: GroupVisit[],
  named: Set<ChunkGroup>,
): Set<ChunkGroup> {
  const open = new Set([
    ...routed.flatMap((visit) => (visit.audience === 'public' ? visit.groups : [])),
    ...[...entries.values()].filter((entry) => entries.size === 1 || !named.has(entry)),
  ]);
  for (const group of open) {
    for (const child of group.children) {
      if (!named.has(child)) open.add(child);
    }
  }
  return open;
}
