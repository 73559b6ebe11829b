import { MESSAGES } from '../messages';
import { groupBy, sum, union } from '../../collections';
import type { CostModel } from './cost';
import { packagesToCutOut } from './cut';
import type { ChunkPlan, Decision, PlannedFile, RouteGraph } from './graph';
import type { Group } from './group';
import type { File, Layout } from './layout';

/** Turns the layout into lists of modules, cutting very large files while requests are to spare. */
export function finishPlan(layout: Layout, graph: RouteGraph, model: CostModel): ChunkPlan {
  const copiesByPage = groupBy(
    layout.copied.flatMap((group) => group.loads.map((load) => ({ group, load }))),
    ({ load }) => layout.pageOf(load),
  );
  const spare = graph.visits.map((_, visit) =>
    model.spareRequests(visit, layout.filesOn(visit).size),
  );
  const plan: ChunkPlan = { files: [], decisions: layout.copied.map(explainCopy) };

  for (const file of [...layout.files].sort((a, b) => a.rank - b.rank)) {
    const host = file.kind === 'page' ? file.groups[0]! : largest(file.groups);
    const copies = (copiesByPage.get(host) ?? []).map(({ group }) => group);
    const modules = union([...file.groups, ...copies].map((group) => group.modules));
    const loads = union(file.groups.map((group) => group.loads));
    const guests = file.groups.filter((group) => group !== host);
    plan.decisions.push(...guests.map((guest) => explainMerge(guest, file)));

    const limit = file.visits.reduce((least, visit) => Math.min(least, spare[visit]!), Infinity);
    const cuts = file.kind === 'vendor' ? packagesToCutOut(modules, graph.modules, limit) : [];
    for (const visit of file.visits) spare[visit]! -= cuts.length;
    plan.decisions.push(...cuts.map((cut) => explainCut(cut, file)));

    const cutOut = new Set(cuts.flat());
    for (const part of [modules.filter((module) => !cutOut.has(module)), ...cuts]) {
      const namesake = namesakeOf(file.kind === 'page' ? host.modules : part, file.kind, graph);
      const bytes = sum(part, (module) => graph.modules[module]!.bytes);
      plan.files.push({ modules: part, loads, kind: file.kind, bytes, namesake });
    }
  }
  return plan;
}

function namesakeOf(modules: number[], kind: PlannedFile['kind'], graph: RouteGraph): number {
  const scripts = modules.map((module) => ({ module, ...graph.modules[module]! }));
  // App code changes size with every edit, so only vendor code is named by size.
  if (kind !== 'vendor') return (scripts.find((script) => script.startsLoad) ?? scripts[0]!).module;
  const packages = [...groupBy(scripts, (script) => script.package).values()];
  return largest(packages.map((all) => ({ ...all[0]!, bytes: sum(all, (s) => s.bytes) }))).module;
}

function largest<T extends { bytes: number }>(items: T[]): T {
  return items.reduce((a, b) => (b.bytes > a.bytes ? b : a));
}

function explainCopy({ modules, bytes, loads }: Group): Decision {
  return { action: 'copied', modules, reason: MESSAGES.copied(bytes, loads.length) };
}

function explainMerge({ modules, bytes, visits }: Group, file: File): Decision {
  const bystanders = file.visits.length - visits.length;
  return { action: 'merged', modules, reason: MESSAGES.merged(bytes, visits.length, bystanders) };
}

function explainCut(modules: number[], file: File): Decision {
  return { action: 'cut', modules, reason: MESSAGES.cut(file.bytes) };
}
