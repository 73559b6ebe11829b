import type { RouteLoad } from '../common/output';
import type { OutputFile } from '../common/output-files';
import type { ReportData } from './types';

/**
 * A build's modules as they were before concatenation, read only when a budget or the report asks.
 * A module's name is its source file, relative to the project, so several can have the same.
 */
export interface Modules {
  /** Those that put code into the file. */
  inFile: (file: OutputFile) => ModuleCode[];
  /** With the static imports that tree shaking has left. */
  all: () => { name: string; imports: string[] }[];
  /** What an entry starts with, after the entries that it depends on. */
  rootsOf: (entry: string) => string[];
  /** The `import()` calls that each route runs. */
  routes: () => RouteImports[];
  decisions: () => { action: string; modules: string[]; reason: string }[];
  polyfills: () => ReportData['polyfills'];
}

/** A script's source, or else the bundler's estimate of the size. */
export type ModuleCode = { name: string } & ({ source: string } | { size: number });

export interface RouteImports extends Pick<RouteLoad, 'path' | 'hash'> {
  imports: [importer: string, imported: string][];
}
