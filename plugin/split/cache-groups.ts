import type { Chunk, WebpackOptionsNormalized } from 'webpack';
import type { UserConfig } from '../defaults';

const DEFAULT_GROUPS = ['default', 'defaultVendors'];

/** The planner takes the place of webpack's two default cache groups. The user's own stay. */
export function dropDefaultCacheGroups(options: WebpackOptionsNormalized, user: UserConfig): void {
  const groups = cacheGroupsOf(options);
  for (const name of untouchedDefaults(user)) delete groups[name];
}

/** For development: webpack's own grouping, with vendor code apart and styles left in order. */
export function tuneDefaultCacheGroups(
  options: WebpackOptionsNormalized,
  user: UserConfig,
  maySplit: (chunk: Chunk) => boolean,
): void {
  const groups = cacheGroupsOf(options);
  for (const name of untouchedDefaults(user)) {
    if (groups[name]) Object.assign(groups[name], { chunks: maySplit, type: /^javascript|^json/ });
  }
}

function cacheGroupsOf({ optimization }: WebpackOptionsNormalized): Record<string, unknown> {
  return (optimization.splitChunks && optimization.splitChunks.cacheGroups) || {};
}

function untouchedDefaults(user: UserConfig): string[] {
  return DEFAULT_GROUPS.filter((name) => !user.cacheGroups.includes(name));
}
