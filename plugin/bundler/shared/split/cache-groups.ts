import type { Chunk, WebpackOptionsNormalized } from 'webpack';
import type { UserConfig } from '../user-config';

const DEFAULT_GROUPS = ['default', 'defaultVendors'];
const DEFAULT_MIN_SIZE = 20_000;

/**
 * The planner takes the place of webpack's two default cache groups, but for the chunks that it
 * leaves to them. The user's own groups stay.
 */
export function confineDefaultCacheGroups(
  options: WebpackOptionsNormalized,
  user: UserConfig,
  isLeft: (chunk: Chunk) => boolean,
): void {
  const groups = cacheGroupsOf(options);
  const { chunks: wanted = 'async' } = options.optimization.splitChunks || {};
  const isWanted = (chunk: Chunk): unknown => {
    if (typeof wanted === 'function') return wanted(chunk);
    return typeof wanted === 'string' || (chunk.name ?? '').search(wanted) >= 0;
  };
  for (const name of untouchedDefaults(user).filter((it) => groups[it])) {
    if (wanted === 'async') delete groups[name];
    else
      Object.assign(groups[name]!, { chunks: (chunk: Chunk) => isLeft(chunk) && isWanted(chunk) });
  }
}

/** For development: webpack's own grouping, with styles left in order. */
export function tuneDefaultCacheGroups(options: WebpackOptionsNormalized, user: UserConfig): void {
  const groups = cacheGroupsOf(options);
  for (const name of untouchedDefaults(user)) {
    if (groups[name]) Object.assign(groups[name], { type: /^javascript|^json/ });
  }
}

/**
 * A repeated stylesheet wins over what was loaded since its first copy, and a shared one does not.
 * So styles that webpack would repeat stay repeated.
 */
export function minSharedStyleBytes({ optimization }: WebpackOptionsNormalized): number {
  if (!optimization.splitChunks) return Infinity;
  const { minSize = 0 } = optimization.splitChunks;
  const sizes =
    typeof minSize === 'number' ? [minSize] : [minSize.css, minSize['css/mini-extract']];
  return Math.max(DEFAULT_MIN_SIZE, ...sizes.map((size) => size ?? 0));
}

function cacheGroupsOf({ optimization }: WebpackOptionsNormalized): Record<string, unknown> {
  return (optimization.splitChunks && optimization.splitChunks.cacheGroups) || {};
}

function untouchedDefaults(user: UserConfig): string[] {
  return DEFAULT_GROUPS.filter((name) => !user.cacheGroups.includes(name));
}
