import type { Module } from 'webpack';
import { installedPackageOf } from '../common/installed-package';
import { resourceOf } from './named-modules';

/** For `@scope/name/file.js`, `@scope/name`. A relative or absolute request has none. */
export function packageOfRequest(request: string): string | undefined {
  return /^(@[^/]+\/)?\w[^/:]*(?=\/|$)/.exec(request)?.[0];
}

/** Externals, modules of a DLL and shared modules have no file, only a request. */
export function packageOfModule(module: Module): string | undefined {
  const file = resourceOf(module);
  if (file) return installedPackageOf(file)?.name;
  const { userRequest, options } = module as {
    userRequest?: string;
    options?: { shareKey?: string; resource?: unknown };
  };
  if (typeof options?.resource === 'string') return installedPackageOf(options.resource)?.name;
  return packageOfRequest(options?.shareKey ?? userRequest ?? '');
}
