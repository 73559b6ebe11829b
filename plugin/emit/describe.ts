import { MANIFEST_VERSION } from '../../manifest/types';
import type { Asset, Manifest, Page, Route } from '../../manifest/types';
import { encodePath } from '../../manifest/url-path';
import type { Build } from './build';
import { hasLegacyCharset } from './charset';
import type { TagFetch } from './documents';
import { isCode, sha256, type OutputFile } from './files';
import type { EntryLoad } from './loads';
import type { SitePage, SiteRoute } from './site';
import { namesHost } from './urls';

type Request = Pick<Asset, 'url' | 'module' | 'crossorigin' | 'integrity'>;

/** The manifest of a build, before compression and earlier releases add to it. */
export function describeBuild(build: Build): Manifest {
  const { site, publicPath } = build;
  const assets = describeAssets(build);
  const describeRoute = (route: SiteRoute): Route => ({
    path: route.path,
    ...describePage(route, build, assets),
  });
  return {
    version: MANIFEST_VERSION,
    publicPath: publicPath.floating && publicPath.prefix === '/' ? 'auto' : publicPath.prefix,
    routes: site.routes.map(describeRoute),
    hashRoutes: site.hashRoutes.length > 0 ? site.hashRoutes.map(describeRoute) : undefined,
    fallback: site.fallback && describePage(site.fallback, build, assets),
    assets,
  };
}

function describePage(page: SitePage, build: Build, assets: Manifest['assets']): Page {
  const { document, files, initial } = page;
  const entries = build.entries.filter(({ name }) => page.entries.includes(name));
  // Entries with different public paths can share a lazy file.
  const urls = files
    .filter((file) => !initial.includes(file) && build.entries.some((it) => it.prefixes.has(file)))
    .filter((file) => !document?.fetches.some((fetch) => fetch.file === file))
    .map((file) => [file.name, runtimeUrl(file, entries, build)] as const)
    .filter(([name, url]) => url !== assets[name]?.url);
  return {
    document: document?.file.name,
    assets: files.map((file) => file.name),
    initial: initial.map((file) => file.name),
    urls: urls.length > 0 ? Object.fromEntries(urls) : undefined,
  };
}

function runtimeUrl(file: OutputFile, entries: EntryLoad[], { publicPath }: Build): string {
  const prefix = entries.find(({ prefixes }) => prefixes.has(file))?.prefixes.get(file);
  return (prefix ?? publicPath.prefix) + encodePath(file.name) + file.query;
}

function describeAssets(build: Build): Record<string, Asset> {
  const files = [...build.files.values()].filter((file) => !isCopy(file.name, build));
  const tags = tagsByFile(build);
  const pageFiles = new Set(build.documents.map(({ file }) => file));
  const initial = new Set(build.site.routes.flatMap((route) => route.initial));
  const successors = successorsByFile(files);

  const describe = (file: OutputFile): Asset => {
    const tag = tags.get(file);
    const request = tag ? requestByTag(tag) : requestByRuntime(file, initial.has(file), build);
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
function isCopy(name: string, { files }: Build): boolean {
  return /\.(br|gz)$/.test(name) && files.has(name.slice(0, -3));
}

function tagsByFile({ documents }: Build): Map<OutputFile, TagFetch> {
  const fetches = documents.flatMap((document) => document.fetches).reverse();
  // The last one wins: the first tag that applies the file, else the first that preloads it.
  fetches.sort((a, b) => Number(a.applies) - Number(b.applies));
  return new Map(fetches.map((fetch) => [fetch.file, fetch]));
}

function requestByTag({ file, prefix, query, module, crossorigin, integrity }: TagFetch): Request {
  return { url: prefix + encodePath(file.name) + query, module, crossorigin, integrity };
}

/** Mirrors webpack's script loader, mini-css-extract-plugin and webpack-subresource-integrity. */
function requestByRuntime(file: OutputFile, initial: boolean, build: Build): Request {
  const url = runtimeUrl(file, initial ? [] : build.entries, build);
  if (!isCode(file)) return { url };
  // import() takes no attributes.
  if (file.module && !initial) return { url, module: true };

  const mode = build.crossOriginLoading || undefined;
  const integrity = initial || file.kind === 'script' ? file.integrity : undefined;
  const always = integrity || (mode === 'use-credentials' && file.kind === 'script');
  const crossorigin = always || namesHost(url) ? mode : undefined;
  // Angular has the runtime write module tags for classic scripts.
  const isModuleTag = !initial && file.kind === 'script' && build.scriptType === 'module';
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
