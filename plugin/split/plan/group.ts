import { groupBy, sum, union } from '../../common/collections';
import type { PlannedFile, RouteGraph, Script } from './graph';

export interface Group {
  modules: number[];
  /** Those that need it, less the followers. */
  loads: number[];
  /** By load: others that need it and only ever happen with that load, as a page with its layout. */
  followers: Map<number, number[]>;
  visits: number[];
  kind: PlannedFile['kind'];
  initial: boolean;
  /** Groups of different zones never share a file. */
  zone: string;
  bytes: number;
  /** What a deploy would change it with: the app, or a package. */
  source: string;
}

export function groupByLoadsThatNeedThem(graph: RouteGraph): Group[] {
  const visitsByLoad = visitsOfEachLoad(graph);
  const leadersByLoad = leadersOfEachLoad(graph, visitsByLoad);

  const script = (module: number): Script => graph.modules[module]!;
  const alike = groupBy(graph.modules.keys(), (module) => {
    return `${script(module).package ? 'vendor' : 'app'} ${script(module).loads}`;
  });

  return [...alike.values()].flatMap((modules) => {
    const { loads, package: isVendor } = script(modules[0]!);
    const visits = union(loads.map((load) => visitsByLoad[load]!));
    const initial = loads.some((load) => graph.loads[load]!.initial);
    const zone = [graph.loads[loads[0]!]!.realm, audienceOf(visits, graph)].join();
    const common = { ...separateFollowers(loads, leadersByLoad), visits, initial, zone };

    if (!isVendor) return { ...common, modules, ...describeAppCode(modules.map(script)) };
    // A page's imports come and go, so its libraries start apart. An entry's change together.
    return (initial ? [modules] : splitIntoLibraries(modules, graph)).map((library) => ({
      ...common,
      modules: library,
      ...describeVendorCode(library.map(script)),
    }));
  });
}

export function visitsOfEachLoad({ loads, visits }: RouteGraph): number[][] {
  const visitsByLoad = loads.map((): number[] => []);
  visits.forEach((visit, index) => visit.loads.forEach((load) => visitsByLoad[load]!.push(index)));
  return visitsByLoad;
}

/** The lazy loads that happen on every visit of a lazy load and on more, outermost first. */
function leadersOfEachLoad({ loads, visits }: RouteGraph, visitsByLoad: number[][]): number[][] {
  const reachOf = (load: number): number => visitsByLoad[load]!.length;
  const isLazy = (load: number): boolean => !loads[load]!.initial;
  return visitsByLoad.map((own, load) =>
    (visits[own[0]!]?.loads ?? [])
      .filter((other) => isLazy(load) && isLazy(other) && reachOf(other) > own.length)
      .filter((other) => own.every((visit) => visits[visit]!.loads.includes(other)))
      .sort((a, b) => reachOf(b) - reachOf(a)),
  );
}

function separateFollowers(
  loads: number[],
  leadersByLoad: number[][],
): Pick<Group, 'loads' | 'followers'> {
  const needers = new Set(loads);
  const leaderOf = (load: number): number =>
    leadersByLoad[load]!.find((leader) => needers.has(leader)) ?? load;
  const following = loads.filter((load) => leaderOf(load) !== load);
  return {
    loads: loads.filter((load) => leaderOf(load) === load),
    followers: groupBy(following, leaderOf),
  };
}

type Description = Pick<Group, 'kind' | 'bytes' | 'source'>;

function describeAppCode(scripts: Script[]): Description {
  const isPage = scripts.some(({ loads, startsLoad }) => startsLoad || loads.length === 1);
  // In coarse steps, so that few edits change the plan.
  const bytes = 2 ** (Math.round(2 * Math.log2(1 + sum(scripts, (s) => s.bytes))) / 2);
  return { kind: isPage ? 'page' : 'shared', bytes: Math.round(bytes), source: '#app' };
}

function describeVendorCode(scripts: Script[]): Description {
  const largest = scripts.reduce((a, b) => (b.bytes > a.bytes ? b : a));
  const bytes = sum(scripts, (script) => script.bytes);
  return { kind: 'vendor', bytes: Math.max(1, bytes), source: largest.package! };
}

function audienceOf(visits: number[], graph: RouteGraph): string {
  const audiences = new Set(visits.map((visit) => graph.visits[visit]!.audience));
  if (audiences.has('public') || !audiences.has('isolated')) return 'public';
  // Anyone may run an import() that no route names, so it must bring no other isolated code along.
  return audiences.has('unknown') ? `isolated and ${visits}` : 'isolated';
}

/** A library is the packages that import each other: webpack can concatenate those. */
function splitIntoLibraries(modules: number[], graph: RouteGraph): number[][] {
  const members = new Set(modules);
  const parents = new Map<string, string>();
  const libraryOf = (module: number): string => {
    let name = graph.modules[module]!.package!;
    while (parents.has(name)) name = parents.get(name)!;
    return name;
  };
  for (const module of modules) {
    for (const imported of graph.modules[module]!.imports.filter((other) => members.has(other))) {
      const [importer, dependency] = [libraryOf(module), libraryOf(imported)];
      if (importer !== dependency) parents.set(dependency, importer);
    }
  }
  return [...groupBy(modules, libraryOf).values()];
}

/** Only the page of one load alone can hold its copies. */
export function isOwnPage({ kind, loads, followers }: Group): boolean {
  return kind === 'page' && loads.length === 1 && followers.size === 0;
}
