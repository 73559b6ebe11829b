import type { Module } from 'webpack';

/** The modules that were concatenated into `module`, or else the module itself. */
export function innerModulesOf(module: Module): Module[] {
  return (module as { modules?: Module[] }).modules ?? [module];
}
