import { groupBy, sum, union } from '../../common/collections';
import { MESSAGES } from '../messages';
import { packagesToCutOut } from './cut';
import type { ChunkPlan, Decision, PlannedFile, RouteGraph } from './graph';
import { isOwnPage, visitsOfEachLoad, type Group } from './group';
import type { File } from './layout';

/** A group, and the loads that get it from one place. */
interface Share {
  group: Group;
  loads: number[];
}

/** Turns the layout into lists of modules, cutting very large files while requests are to spare. */
export function finishPlan(
  pages: Group[],
  files: File[],
  graph: RouteGraph,
  spare: number[],
): ChunkPlan {
  const visitsByLoad = visitsOfEachLoad(graph);
  const visitsOf = (loads: number[]): number[] => union(loads.map((load) => visitsByLoad[load]!));
  const copied = files.flatMap((file) => sharesOf(file, 'copied'));
  const copiesByLoad = groupBy(
    copied.flatMap(({ group, loads }) => loads.map((load) => ({ group, loads: [load] }))),
    ({ loads }) => loads[0],
  );
  const isAtLimit = (load: number): boolean => visitsByLoad[load]!.some((v) => spare[v]! <= 0);
  const decisions = copied.map((share) => explainCopy(share, share.loads.filter(isAtLimit).length));
  const plan: ChunkPlan = { files: [], decisions };

  for (const page of pages) {
    const copies = (isOwnPage(page) && copiesByLoad.get(page.loads[0])) || [];
    const { modules, loads } = contentsOf([{ group: page, loads: page.loads }, ...copies]);
    plan.files.push(describe(modules, loads, page, graph));
  }

  for (const shares of files.map((file) => sharesOf(file, 'fetched'))) {
    if (shares.length === 0) continue;
    const { modules, loads } = contentsOf(shares);
    const visits = visitsOf(loads);
    const host = largest(shares.map(({ group }) => group));
    for (const guest of shares.filter(({ group }) => group !== host)) {
      plan.decisions.push(explainMerge(guest.group, visitsOf(guest.loads).length, visits.length));
    }

    const limit = visits.reduce((least, visit) => Math.min(least, spare[visit]!), Infinity);
    const cuts = host.kind === 'vendor' ? packagesToCutOut(modules, graph.modules, limit) : [];
    for (const visit of visits) spare[visit]! -= cuts.length;
    plan.decisions.push(...cuts.map((cut) => explainCut(cut, bytesOf(modules, graph))));

    const cutOut = new Set(cuts.flat());
    for (const part of [modules.filter((module) => !cutOut.has(module)), ...cuts]) {
      plan.files.push(describe(part, loads, host, graph));
    }
  }
  plan.files.sort((a, b) => a.namedAfter - b.namedAfter);
  return plan;
}

function sharesOf({ groups, fetchers }: File, way: 'fetched' | 'copied'): Share[] {
  const fetching = new Set([...fetchers].map(({ load }) => load));
  const isThatWay = (load: number): boolean => fetching.has(load) === (way === 'fetched');
  return [...groups]
    .sort((a, b) => a.modules[0]! - b.modules[0]!)
    .map((group) => ({ group, loads: group.loads.filter(isThatWay) }))
    .filter(({ loads }) => loads.length > 0);
}

function contentsOf(shares: Share[]): Pick<PlannedFile, 'modules' | 'loads'> {
  const withFollowers = ({ group, loads }: Share): number[] =>
    loads.flatMap((load) => [load, ...(group.followers.get(load) ?? [])]);
  return {
    modules: union(shares.map(({ group }) => group.modules)),
    loads: union(shares.map(withFollowers)),
  };
}

function describe(modules: number[], loads: number[], host: Group, graph: RouteGraph): PlannedFile {
  const { kind } = host;
  const namedAfter = moduleToNameAfter(kind === 'vendor' ? modules : host.modules, kind, graph);
  return { modules, loads, kind, bytes: bytesOf(modules, graph), namedAfter };
}

function bytesOf(modules: number[], graph: RouteGraph): number {
  return sum(modules, (module) => graph.modules[module]!.bytes);
}

function moduleToNameAfter(
  modules: number[],
  kind: PlannedFile['kind'],
  graph: RouteGraph,
): number {
  const scripts = modules.map((module) => ({ module, ...graph.modules[module]! }));
  // App code changes size with every edit, so only vendor code is named by size.
  if (kind !== 'vendor') return (scripts.find((script) => script.startsLoad) ?? scripts[0]!).module;
  const packages = [...groupBy(scripts, (script) => script.package).values()];
  return largest(packages.map((all) => ({ ...all[0]!, bytes: sum(all, (s) => s.bytes) }))).module;
}

function largest<T extends { bytes: number }>(items: T[]): T {
  return items.reduce((a, b) => (b.bytes > a.bytes ? b : a));
}

function explainCopy(
  { group: { modules, bytes, loads: all }, loads }: Share,
  atLimit: number,
): Decision {
  const reason = MESSAGES.copied(bytes, loads.length, atLimit, all.length - loads.length);
  return { action: 'copied', modules, reason };
}

function explainMerge({ modules, bytes }: Group, users: number, fetchers: number): Decision {
  return { action: 'merged', modules, reason: MESSAGES.merged(bytes, users, fetchers - users) };
}

function explainCut(modules: number[], bytes: number): Decision {
  return { action: 'cut', modules, reason: MESSAGES.cut(bytes) };
}
