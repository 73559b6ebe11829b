import type { Matchable } from '../../manifest/route-path';
import type { Asset, Route } from '../../manifest/types';
import type { OutputFile, OutputFiles } from './output-files';
import type { PublicPath } from './urls';

/** What stands for the bundler's own code in a list of modules. */
export const RUNTIME_MODULE = 'webpack runtime';

/** What a build is about to write, and which of it each entry and route loads. */
export interface Output {
  files: OutputFiles;
  publicPath: PublicPath;
  /** The runtime fetches from wherever the page fetched the runtime. */
  autoPublicPath: boolean;
  entries: EntryLoad[];
  routes: RouteLoad[];
  /** The runtime loads even classic scripts with module tags. */
  moduleTags: boolean;
  /** How the runtime requests files from another origin. */
  crossorigin?: Asset['crossorigin'];
  /** It requests style sheets as it does scripts, as Rspack's does. */
  stylesLikeScripts?: boolean;
}

export interface EntryFacts {
  name: string;
  /** The names of its own scripts. */
  scripts: string[];
  /** The name of the chunk that holds its runtime. */
  runtime?: string;
  /** The config builds it for a worker's scope. */
  targetsWorker: boolean;
  /** It starts from a script of the project, and not only from styles or packages. */
  startsFromOwnScript: boolean;
  /** The text of the project's own modules in it. */
  sources: () => string[];
}

export interface EntryLoad extends EntryFacts {
  /** In loading order, with those of the entries that it depends on. */
  files: OutputFile[];
  /** A page that names one of these files, or is one of them, holds the entry. */
  marks: string[];
  /** It only serves others: they depend on it, or it is a Module Federation container. */
  auxiliary: boolean;
  /** Where its runtime requests files from, if not from the build's public path. */
  prefixes: ReadonlyMap<OutputFile, string>;
}

export interface RouteLoad extends Matchable, Pick<Route, 'data' | 'preconnect'> {
  /** The router has a base other than `/`. */
  underBase?: boolean;
  /** The path stands after the `#`. */
  hash: boolean;
  entries: string[];
  budget?: number;
  /** What the runtime fetches for the route, then what the route preloads. */
  files: OutputFile[];
}
