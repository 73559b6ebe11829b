import { groupBy, sum } from '../../common/collections';
import type { Script } from './graph';

// Each cut costs about a kilobyte of compression, so only a file this large is worth one.
const VERY_LARGE_BYTES = 1_000_000;
const LARGE_PACKAGE_BYTES = 80_000;

/** The largest packages of a very large file, at most `limit`: each is to get a file of its own. */
export function packagesToCutOut(modules: number[], scripts: Script[], limit: number): number[][] {
  const bytesOf = (part: number[]): number => sum(part, (module) => scripts[module]!.bytes);
  if (bytesOf(modules) < VERY_LARGE_BYTES) return [];

  const packages = [...groupBy(modules, (module) => scripts[module]!.package).values()];
  return packages
    .sort((a, b) => bytesOf(b) - bytesOf(a))
    .slice(0, Math.max(0, Math.min(limit, packages.length - 1)))
    .filter((part) => bytesOf(part) >= LARGE_PACKAGE_BYTES);
}
