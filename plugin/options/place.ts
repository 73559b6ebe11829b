import { routeKey } from '../../manifest/route-path';

export interface Place {
  path: string;
  hash: boolean;
}

/** Equal for two routes that match the same URLs. */
export function keyOf({ path, hash }: Place): string {
  return (hash ? '#' : '') + routeKey(path);
}

export function splitHash(name: string): Place {
  const path = name.replace(/^\/?#(?=\/)/, '');
  return { path, hash: path !== name };
}
