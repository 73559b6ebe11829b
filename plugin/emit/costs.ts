import type { TransferSizes } from './compress';
import type { OutputFile } from './files';
import type { Site } from './site';

/** What a first visit to a route downloads, the page itself aside. */
export interface RouteCost {
  /** The path, after a `#` if it is a hash route. */
  label: string;
  files: OutputFile[];
  bytes: number;
  budget?: number;
}

export function routeCosts(site: Site, sizes: TransferSizes, budget?: number): RouteCost[] {
  const labelled = [
    ...site.routes.filter((route) => !route.alias).map((route) => ({ route, mark: '' })),
    ...site.hashRoutes.map((route) => ({ route, mark: '#' })),
  ];
  return labelled
    .filter(({ route }) => route.files.length > 0)
    .map(({ route, mark }) => ({
      label: mark + route.path,
      files: route.files,
      bytes: sum(route.files.map((file) => sizes.get(file.name) ?? file.size)),
      budget: route.budget ?? budget,
    }));
}

export function filesOfRoutes({ routes, hashRoutes }: Site): OutputFile[] {
  return [...new Set([...routes, ...hashRoutes].flatMap((route) => route.files))];
}

export function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
