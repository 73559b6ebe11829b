import { groupBy, union } from '../common/collections';
import { mayPlan, modulesOfUncutRuntimes, pageRuntimesOf } from './entries';
import { estimateBytes } from './estimate';
import { packageFinder } from './packages';
import type { Load, RouteGraph, Script, Visit } from './plan/graph';
import type { Chunk, ChunkGraph, Entry, Module } from './types';
import type { GroupVisit } from './visits';

/** The planner's input, and what its indexes stand for. */
export interface BoundGraph {
  graph: RouteGraph;
  chunks: Chunk[];
  modules: Module[];
}

export function readGraph(chunkGraph: ChunkGraph, visits: GroupVisit[], cut: Entry[]): BoundGraph {
  const chunks = chunkGraph.chunks.filter((chunk) => mayPlan(chunk, cut));
  const loads = readLoads(chunkGraph, chunks, cut);
  const { modules, scripts } = readScripts(chunkGraph, chunks, loads, cut);

  const planned = new Set(scripts.flatMap((script) => script.loads));
  const loadsByChunk = new Map([...planned].map((load) => [chunks[load], load]));
  const toVisit = ({ groups, weight, audience }: GroupVisit): Visit => {
    const all = [...new Set(groups.flatMap((group) => group.chunks))];
    const own = union([all.flatMap((chunk) => loadsByChunk.get(chunk) ?? [])]);
    const startUps = own.filter((load) => chunks[load]!.namesOtherFiles);
    const otherRequests = all.length - own.length + startUps.length;
    return { loads: own, weight, audience, otherRequests };
  };
  return { graph: { loads, visits: visits.map(toVisit), modules: scripts }, chunks, modules };
}

function readLoads(chunkGraph: ChunkGraph, chunks: Chunk[], cut: Entry[]): Load[] {
  const cutRuntimes = new Set(cut.map((entry) => entry.runtime));
  const pageRuntimes = pageRuntimesOf(chunkGraph);
  return chunks.map((chunk) => ({
    initial: chunk.initial,
    // On one page, each runtime would take in the other's copy, which lacks the exports that it uses.
    refusesCopies: chunk.initial && cutRuntimes.size > 1,
    realm: chunk.runtimes.filter((runtime) => !pageRuntimes.has(runtime)).join(),
  }));
}

function readScripts(
  chunkGraph: ChunkGraph,
  chunks: Chunk[],
  loads: Load[],
  cut: Entry[],
): { modules: Module[]; scripts: Script[] } {
  const loadsByModule = new Map<Module, number[]>();
  const pinned = modulesOfUncutRuntimes(chunkGraph, cut);
  chunks.forEach((chunk, load) => {
    for (const module of chunk.modules) {
      if (loads[load]!.initial && pinned.has(module)) continue;
      if (!loadsByModule.get(module)?.push(load)) loadsByModule.set(module, [load]);
    }
  });

  // A module that two realms need counts as two.
  const placed = [...loadsByModule]
    .filter(([module]) => module.isMovable)
    .flatMap(([module, all]) =>
      [...groupBy(all, (load) => loads[load]!.realm)].map(([realm, inRealm]) => ({
        module,
        id: `${module.name} ${realm} ${module.identifier}`,
        loads: inRealm,
      })),
    )
    .sort((a, b) => (a.id < b.id ? -1 : 1));

  const indexes = new Map(placed.map(({ module }, index) => [module, index]));
  const requested = new Set(chunkGraph.requested);
  const packageOf = packageFinder(chunkGraph.context);
  const scripts = placed.map(({ module, id, loads: needers }): Script => ({
    id,
    bytes: estimateBytes(module),
    package: packageOf(module),
    loads: needers,
    imports: module.imports.flatMap((other) => indexes.get(other) ?? []),
    startsLoad: requested.has(module),
  }));
  return { modules: placed.map(({ module }) => module), scripts };
}
