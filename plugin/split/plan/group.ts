import { groupBy, sum, union } from '../../collections';
import { CHURN, PAGE_BYTES } from './cost';
import type { PlannedFile, RouteGraph, Script } from './graph';

export interface Group {
  modules: number[];
  loads: number[];
  visits: number[];
  kind: PlannedFile['kind'];
  initial: boolean;
  /** Groups of different zones never share a file. */
  zone: string;
  bytes: number;
  /** What a deploy would change it with: its page, the app's shared code, or a package. */
  source: string;
  churn: number;
}

export function groupByLoadsThatNeedThem(graph: RouteGraph): Group[] {
  const visitsByLoad = graph.loads.map((): number[] => []);
  graph.visits.forEach(({ loads }, visit) => loads.forEach((l) => visitsByLoad[l]!.push(visit)));

  const script = (module: number): Script => graph.modules[module]!;
  const alike = groupBy(graph.modules.keys(), (module) => {
    return `${script(module).package ? 'vendor' : 'app'} ${script(module).loads}`;
  });

  return [...alike.values()].flatMap((modules) => {
    const { loads, package: isVendor } = script(modules[0]!);
    const visits = union(loads.map((load) => visitsByLoad[load]!));
    const initial = loads.some((load) => graph.loads[load]!.initial);
    const zone = [graph.loads[loads[0]!]!.realm, initial, audienceOf(visits, graph)].join();
    const common = { loads, visits, initial, zone };

    if (!isVendor) return { ...common, modules, ...describeAppCode(modules.map(script)) };
    // A page's imports come and go, so its libraries start apart. An entry's change together.
    return (initial ? [modules] : splitIntoLibraries(modules, graph)).map((library) => ({
      ...common,
      modules: library,
      ...describeVendorCode(library.map(script)),
    }));
  });
}

type Description = Pick<Group, 'kind' | 'bytes' | 'source' | 'churn'>;

function describeAppCode(scripts: Script[]): Description {
  if (scripts.some(({ loads, startsLoad }) => startsLoad || loads.length === 1)) {
    return { kind: 'page', bytes: PAGE_BYTES, source: '#page', churn: CHURN.page };
  }
  // In coarse steps, so that few edits change the plan.
  const bytes = 2 ** (Math.round(2 * Math.log2(1 + sum(scripts, (s) => s.bytes))) / 2);
  return { kind: 'shared', bytes, source: '#shared', churn: CHURN.shared };
}

function describeVendorCode(scripts: Script[]): Description {
  const largest = scripts.reduce((a, b) => (b.bytes > a.bytes ? b : a));
  const bytes = sum(scripts, (script) => script.bytes);
  return { kind: 'vendor', bytes, source: largest.package!, churn: CHURN.package };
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
