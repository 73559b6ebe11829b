import type { Chunk, Compilation, Entrypoint, Module } from 'webpack';
import { runtimesOf } from '../bundler/webpack/entries';
import { mayPlan, modulesOfUncutRuntimes, namesOtherFiles, pageRuntimesOf } from './entries';
import { estimateBytes } from './estimate';
import { isMovableScript, packageFinder, stableNameOf } from './modules';
import { groupBy, union } from '../common/collections';
import type { Load, RouteGraph, Script, Visit } from './plan/graph';
import type { GroupVisit } from './visits';

/** The planner's input, and what its indexes stand for in webpack. */
export interface BoundGraph {
  graph: RouteGraph;
  chunks: Chunk[];
  modules: Module[];
}

export function readGraph(
  compilation: Compilation,
  visits: GroupVisit[],
  cut: Entrypoint[],
): BoundGraph {
  // A chunk with a reason is the work of one of the user's cache groups.
  const chunks = [...compilation.chunks].filter(
    (chunk) => !chunk.chunkReason && mayPlan(chunk, cut),
  );
  const loads = readLoads(compilation, chunks, cut);
  const { modules, scripts } = readScripts(compilation, chunks, loads, cut);

  const planned = new Set(scripts.flatMap((script) => script.loads));
  const loadsByChunk = new Map([...planned].map((load) => [chunks[load], load]));
  const toVisit = ({ groups, weight, audience }: GroupVisit): Visit => {
    const all = [...new Set(groups.flatMap((group) => group.chunks))];
    const own = union([all.flatMap((chunk) => loadsByChunk.get(chunk) ?? [])]);
    const startUps = own.filter((load) => namesOtherFiles(chunks[load]!, compilation));
    const otherRequests = all.length - own.length + startUps.length;
    return { loads: own, weight, audience, otherRequests };
  };
  return { graph: { loads, visits: visits.map(toVisit), modules: scripts }, chunks, modules };
}

function readLoads(compilation: Compilation, chunks: Chunk[], cut: Entrypoint[]): Load[] {
  const cutRuntimes = new Set(cut.map((entry) => entry.getRuntimeChunk()));
  const pageRuntimes = pageRuntimesOf(compilation);
  return chunks.map((chunk) => ({
    initial: chunk.canBeInitial(),
    // On one page, each runtime would take in the other's copy, which lacks the exports that it uses.
    refusesCopies: chunk.canBeInitial() && cutRuntimes.size > 1,
    realm: runtimesOf(chunk)
      .filter((runtime) => !pageRuntimes.has(runtime))
      .join(),
  }));
}

function readScripts(
  compilation: Compilation,
  chunks: Chunk[],
  loads: Load[],
  cut: Entrypoint[],
): { modules: Module[]; scripts: Script[] } {
  const { chunkGraph, moduleGraph } = compilation;
  const loadsByModule = new Map<Module, number[]>();
  const pinned = modulesOfUncutRuntimes(compilation, cut);
  chunks.forEach((chunk, load) => {
    for (const module of chunkGraph.getChunkModulesIterable(chunk)) {
      if (loads[load]!.initial && pinned.has(module)) continue;
      if (!loadsByModule.get(module)?.push(load)) loadsByModule.set(module, [load]);
    }
  });

  // A module that two realms need counts as two.
  const placed = [...loadsByModule]
    .filter(([module]) => isMovableScript(module))
    .flatMap(([module, all]) =>
      [...groupBy(all, (load) => loads[load]!.realm)].map(([realm, inRealm]) => ({
        module,
        id: `${stableNameOf(module, compilation)} ${realm} ${module.identifier()}`,
        loads: inRealm,
      })),
    )
    .sort((a, b) => (a.id < b.id ? -1 : 1));

  const indexes = new Map(placed.map(({ module }, index) => [module, index]));
  const starters = modulesThatStartLoads(compilation);
  const packageOf = packageFinder(compilation);
  const scripts = placed.map(({ module, id, loads: needers }): Script => {
    const imported = moduleGraph.getOutgoingConnectionsByModule(module)?.keys() ?? [];
    return {
      id,
      bytes: estimateBytes(module),
      package: packageOf(module),
      loads: needers,
      imports: [...imported].flatMap((other) => (other && indexes.get(other)) ?? []),
      startsLoad: starters.has(module),
    };
  });
  return { modules: placed.map(({ module }) => module), scripts };
}

function modulesThatStartLoads(compilation: Compilation): Set<Module | null> {
  const dependencies = [
    ...[...compilation.entries.values()].flatMap((entry) => entry.dependencies),
    ...compilation.chunkGroups.flatMap((group) =>
      group.getBlocks().flatMap((block) => block.dependencies),
    ),
  ];
  return new Set(dependencies.map((dependency) => compilation.moduleGraph.getModule(dependency)));
}
