import { sum } from '../common/collections';
import { isCode, type OutputFile } from '../common/output-files';
import type { BuiltPages } from '../describe/built-pages';
import type { PagedOutput } from '../describe/types';
import type { TransferSizes } from '../release/compress';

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
  pages: BuiltPages,
  sizes: TransferSizes,
  limits?: { budget?: number },
): RouteCost[] {
  return [
    ...pages.routes.map((route) => ({ ...route, hash: false })),
    ...pages.hashRoutes.map((route) => ({ ...route, hash: true })),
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
export function filesToMeasure({ pages, files }: PagedOutput, allCode: boolean): OutputFile[] {
  const listed = new Set([...pages.routes, ...pages.hashRoutes].flatMap((route) => route.files));
  return [...files.values()].filter((file) => listed.has(file) || (allCode && isCode(file)));
}
