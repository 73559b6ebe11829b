import type { Compilation } from 'webpack';
import type { Output } from '../release/replaces';
import type { WebpackRoute as Route } from '../bundler/webpack/routes/types';
import { readDocuments, type Document } from './documents';
import { readFiles, type OutputFiles } from './files';
import { readEntryLoads, readRouteLoads, type EntryLoad } from './loads';
import { planSite, type Site } from './site';
import { readPublicPath, type PublicPath } from './urls';

/** A compilation's output, as plain data. */
export interface Build {
  files: OutputFiles;
  documents: Document[];
  publicPath: PublicPath;
  entries: EntryLoad[];
  site: Site;
  scriptType: Compilation['outputOptions']['scriptType'];
  crossOriginLoading: Compilation['outputOptions']['crossOriginLoading'];
}

export function readBuild(compilation: Compilation, routes: Route[]): Build {
  const files = readFiles(compilation);
  const configured = readPublicPath(compilation);
  const documents = readDocuments(files, configured);
  const entries = readEntryLoads(compilation, files);

  // With `auto`, the runtime fetches from wherever the page fetched the runtime.
  const entryFiles = new Set(entries.flatMap((entry) => entry.files));
  const tag = documents.flatMap(({ fetches }) => fetches).find(({ file }) => entryFiles.has(file));
  const placed = compilation.outputOptions.publicPath === 'auto' && tag && tag.prefix !== '/';
  const publicPath = placed ? { prefix: tag.prefix, floating: false } : configured;

  const site = planSite({
    routes: readRouteLoads(compilation, routes, files),
    entries,
    documents,
    prefix: publicPath.prefix,
    code: () =>
      [...files.values()]
        .filter(({ kind }) => kind === 'script')
        .map((file) => file.content().toString()),
  });
  const { crossOriginLoading, scriptType } = compilation.outputOptions;
  return { files, documents, publicPath, entries, site, crossOriginLoading, scriptType };
}

export function outputOf({ files, entries, site }: Build): Output {
  const initial = new Set(entries.flatMap((entry) => entry.files));
  const apps = site.routes.flatMap(
    ({ document, entries }) => (entries.length > 0 && document) || [],
  );
  return {
    files: [...files.values()].map((file) => ({
      name: file.name,
      pattern: file.pattern,
      initial: initial.has(file),
    })),
    pages: [...new Set(apps)].map(({ file }) => file.content().toString()),
  };
}
