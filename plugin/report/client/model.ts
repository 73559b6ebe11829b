import { sum } from '../../common/collections';
import type { ReportData, ReportFile, ReportRoute } from '../types';

export const data = JSON.parse(document.getElementById('data')!.textContent!) as ReportData;

export const REACH_NAMES = { all: 'On every route', some: 'Shared', one: 'One route only' };
export type Reach = keyof typeof REACH_NAMES;

export interface PackageShare {
  name: string;
  bytes: number;
  modules: [module: number, bytes: number][];
}

const routesByFile = new Map(data.files.map((file): [ReportFile, ReportRoute[]] => [file, []]));
for (const route of data.routes) {
  for (const file of filesOf(route)) routesByFile.get(file)!.push(route);
}

export function filesOf(route: ReportRoute): ReportFile[] {
  return route.files.map((index) => data.files[index]!);
}

export function routesOf(file: ReportFile): ReportRoute[] {
  return routesByFile.get(file)!;
}

export function reachOf(file: ReportFile): Reach {
  const { length } = routesOf(file);
  if (length === data.routes.length) return 'all';
  return length > 1 ? 'some' : 'one';
}

export function byReach(a: ReportFile, b: ReportFile): number {
  return routesOf(b).length - routesOf(a).length || b.bytes - a.bytes;
}

export function updateOf(files: ReportFile[], way: 'delta' | 'whole'): number {
  return sum(files, (file) => file.update?.[way] ?? 0);
}

export function excessOf({ bytes, budget = Infinity }: ReportRoute): number {
  return Math.max(0, bytes - budget);
}

/** Largest first. */
export function packagesOf(files: ReportFile[]): PackageShare[] {
  const packages = new Map<string, PackageShare>();
  for (const [module, bytes] of files.flatMap((file) => file.shares)) {
    const name = data.modules[module]!.package;
    if (!packages.has(name)) packages.set(name, { name, bytes: 0, modules: [] });
    packages.get(name)!.bytes += bytes;
    packages.get(name)!.modules.push([module, bytes]);
  }
  for (const { modules } of packages.values()) modules.sort((a, b) => b[1] - a[1]);
  return [...packages.values()].sort((a, b) => b.bytes - a.bytes);
}

export interface Step {
  module: number;
  /** Reached by `import()`. */
  lazy: boolean;
}

/** A shortest chain of imports from the route's entry to `target`; none if it does not need it. */
export function chainTo(target: number, route: ReportRoute): Step[] | undefined {
  const chains = new Map(route.roots.map((module) => [module, [{ module, lazy: false }]]));
  // A map's iterator also visits what is added on the way, which makes this breadth first.
  for (const [importer, chain] of chains) {
    if (importer === target) return chain;
    const steps = [
      ...data.modules[importer]!.imports.map((module) => ({ module, lazy: false })),
      ...route.imports.flatMap(([from, module]) =>
        from === importer ? { module, lazy: true } : [],
      ),
    ];
    for (const step of steps) {
      if (!chains.has(step.module)) chains.set(step.module, [...chain, step]);
    }
  }
  return undefined;
}
