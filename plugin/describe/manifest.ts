import { MANIFEST_VERSION } from '../../manifest/types';
import type { Asset, Manifest, Page, Route } from '../../manifest/types';
import { encodePath } from '../../manifest/url-path';
import type { EntryLoad } from '../common/output';
import { isCode, sha256, type OutputFile } from '../common/output-files';
import { namesHost } from '../common/urls';
import type { TagFetch } from '../pages/documents';
import type { BuiltPage, BuiltRoute } from './built-pages';
import { hasLegacyCharset } from './charset';
import type { PagedOutput } from './types';

type FetchSettings = Pick<Asset, 'url' | 'module' | 'crossorigin' | 'integrity'>;

/** The manifest of a build, before compression and earlier releases add to it. */
export function manifestOf(output: PagedOutput): Manifest {
  const { pages, publicPath } = output;
  const assets = describeAssets(output);
  const describeRoute = (route: BuiltRoute): Route => ({
    path: route.path,
    patterns: route.patterns,
    ranks: route.ranks,
    ...describePage(route, output, assets),
    data: route.data,
    preconnect: route.preconnect,
  });
  return {
    version: MANIFEST_VERSION,
    publicPath: publicPath.floating && publicPath.prefix === '/' ? 'auto' : publicPath.prefix,
    routes: pages.routes.map(describeRoute),
    hashRoutes: pages.hashRoutes.length > 0 ? pages.hashRoutes.map(describeRoute) : undefined,
    fallback: pages.fallback && describePage(pages.fallback, output, assets),
    assets,
  };
}

function describePage(page: BuiltPage, output: PagedOutput, assets: Manifest['assets']): Page {
  const { document, files, initial } = page;
  const entries = output.entries.filter(({ name }) => page.entries.includes(name));
  // Entries with different public paths can share a lazy file.
  const urls = files
    .filter((file) => !initial.includes(file) && output.entries.some((it) => it.prefixes.has(file)))
    .filter((file) => !document?.fetches.some((fetch) => fetch.file === file))
    .map((file) => [file.name, runtimeUrl(file, entries, output)] as const)
    .filter(([name, url]) => url !== assets[name]?.url);
  return {
    document: document?.file.name,
    assets: files.map((file) => file.name),
    initial: initial.map((file) => file.name),
    urls: urls.length > 0 ? Object.fromEntries(urls) : undefined,
  };
}

function runtimeUrl(file: OutputFile, entries: EntryLoad[], { publicPath }: PagedOutput): string {
  const prefix = entries.find(({ prefixes }) => prefixes.has(file))?.prefixes.get(file);
  return (prefix ?? publicPath.prefix) + encodePath(file.name) + file.query;
}

function describeAssets(output: PagedOutput): Record<string, Asset> {
  const files = [...output.files.values()].filter((file) => !isCopy(file.name, output));
  const tags = tagsByFile(output);
  const pageFiles = new Set(output.documents.map(({ file }) => file));
  const initial = new Set(output.pages.routes.flatMap((route) => route.initial));
  const successors = successorsByFile(files);

  const describe = (file: OutputFile): Asset => {
    const tag = tags.get(file);
    const request = tag ? requestByTag(tag) : requestByRuntime(file, initial.has(file), output);
    // A page is also served at its routes, where it must not be cached for good.
    const immutable = Boolean(file.pattern) && !pageFiles.has(file);
    return {
      url: request.url,
      as: file.kind,
      module: request.module || undefined,
      blocking: file.blocking || undefined,
      crossorigin: request.crossorigin ?? (file.kind === 'font' ? 'anonymous' : undefined),
      integrity: request.integrity,
      size: file.size,
      legacyCharset: hasLegacyCharset(file) || undefined,
      immutable: immutable || undefined,
      sha256: immutable ? sha256(file.content()) : undefined,
      successors: successors.get(file),
    };
  };
  return Object.fromEntries(files.map((file) => [file.name, describe(file)]));
}

/** A precompressed copy that another plugin wrote. */
function isCopy(name: string, { files }: PagedOutput): boolean {
  return /\.(br|gz)$/.test(name) && files.has(name.slice(0, -3));
}

function tagsByFile({ documents }: PagedOutput): Map<OutputFile, TagFetch> {
  const fetches = documents.flatMap((document) => document.fetches).reverse();
  // The last one wins: the first tag that applies the file, else the first that preloads it.
  fetches.sort((a, b) => Number(a.applies) - Number(b.applies));
  return new Map(fetches.map((fetch) => [fetch.file, fetch]));
}

function requestByTag({
  file,
  prefix,
  query,
  module,
  crossorigin,
  integrity,
}: TagFetch): FetchSettings {
  return { url: prefix + encodePath(file.name) + query, module, crossorigin, integrity };
}

/** Mirrors webpack's script loader, mini-css-extract-plugin and webpack-subresource-integrity. */
function requestByRuntime(file: OutputFile, initial: boolean, output: PagedOutput): FetchSettings {
  const url = runtimeUrl(file, initial ? [] : output.entries, output);
  if (!isCode(file)) return { url };
  // import() takes no attributes.
  if (file.module && !initial) return { url, module: true };

  const mode = output.crossorigin;
  const isLikeScript = file.kind === 'script' || (!initial && output.stylesLikeScripts);
  const integrity = initial || isLikeScript ? file.integrity : undefined;
  const always = integrity || (mode === 'use-credentials' && isLikeScript);
  const crossorigin = always || namesHost(url) ? mode : undefined;
  // Angular has the runtime write module tags for classic scripts.
  const isModuleTag = !initial && file.kind === 'script' && output.moduleTags;
  return { url, module: file.module || isModuleTag, crossorigin, integrity };
}

/** A pattern that two files share, such as `*.js`, cannot tell a file's successor. */
function successorsByFile(files: OutputFile[]): Map<OutputFile, string> {
  const owners = new Map<string, OutputFile | undefined>();
  for (const file of files) {
    const { pattern, name } = file;
    if (!pattern || name.includes('*') || !isCode(file)) continue;
    owners.set(pattern, owners.has(pattern) ? undefined : file);
  }
  return new Map([...owners].flatMap(([pattern, file]) => (file ? [[file, pattern]] : [])));
}
