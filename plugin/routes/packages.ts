import type { Module } from 'webpack';
import { resourceOf } from './named-modules';

/** For `@scope/name/file.js`, `@scope/name`. A relative or absolute request has none. */
export function packageOfRequest(request: string): string | undefined {
  return /^(@[^/]+\/)?\w[^/:]*(?=\/|$)/.exec(request)?.[0];
}

/** The installed package that holds the file. */
export function packageOfFile(file: string): string | undefined {
  const at = file.lastIndexOf('node_modules');
  const within = at < 0 ? '' : file.slice(at + 'node_modules/'.length);
  return packageOfRequest(within.replaceAll('\\', '/'));
}

/** Externals, modules of a DLL and shared modules have no file, only a request. */
export function packageOfModule(module: Module): string | undefined {
  const file = resourceOf(module);
  if (file) return packageOfFile(file);
  const { userRequest, options } = module as {
    userRequest?: string;
    options?: { shareKey?: string; resource?: unknown };
  };
  if (typeof options?.resource === 'string') return packageOfFile(options.resource);
  return packageOfRequest(options?.shareKey ?? userRequest ?? '');
}
