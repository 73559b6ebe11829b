import { sum } from '../common/collections';
import type { Build } from './build';
import type { TransferSizes } from './compress';
import { isCode, type OutputFile } from './files';
import type { Site } from './site';

/** What a first visit to a route downloads, the page itself aside. */
export interface RouteCost {
  label: string;
  entries: string[];
  files: OutputFile[];
  bytes: number;
  budget?: number;
}

export interface Measurements {
  files: OutputFile[];
  sizes: TransferSizes;
  costs: RouteCost[];
}

/** Without `limits`, no route has a budget. A route's own wins over the one in `limits`. */
export function routeCosts(
  site: Site,
  sizes: TransferSizes,
  limits?: { budget?: number },
): RouteCost[] {
  return [
    ...site.routes.map((route) => ({ ...route, hash: false })),
    ...site.hashRoutes.map((route) => ({ ...route, hash: true })),
  ]
    .filter(({ alias, files }) => !alias && files.length > 0)
    .map((route) => ({
      label: labelOf(route),
      entries: route.entries,
      files: route.files,
      bytes: sum(route.files, (file) => sizes.get(file.name)!),
      budget: limits && (route.budget ?? limits.budget),
    }));
}

export function labelOf({ path, hash }: { path: string; hash: boolean }): string {
  return hash ? `#${path}` : path;
}

/** The files of all routes; with `allCode`, also the scripts and styles that no route lists. */
export function filesToMeasure({ site, files }: Build, allCode: boolean): OutputFile[] {
  const listed = new Set([...site.routes, ...site.hashRoutes].flatMap((route) => route.files));
  return [...files.values()].filter((file) => listed.has(file) || (allCode && isCode(file)));
}
