import { installedPackageOf } from '../common/installed-package';
import type { Module } from './module-graph';

/** For `@scope/name/file.js`, `@scope/name`. A relative or absolute request has none. */
export function packageOfRequest(request: string): string | undefined {
  return /^(@[^/]+\/)?\w[^/:]*(?=\/|$)/.exec(request)?.[0];
}

export function packageOfModule({ resource, external }: Module): string | undefined {
  const file = resource || external?.file;
  return file ? installedPackageOf(file)?.name : packageOfRequest(external?.request ?? '');
}
