/**
 * Several configs can write to one folder. Each one's manifest is a *part*, and the folder's
 * manifest is their sum. Nothing names the config that wrote a part, as configs can share a name
 * and their entries' names. So a build knows its own earlier part by what it makes again.
 */
import { posix } from 'node:path';
import { literalSegment, rankShapes, routeKey, routePathProblem } from '../../manifest/route-path';
import { interleave, ranksFor } from '../../manifest/route-ranks';
import { MANIFEST_VERSION } from '../../manifest/types';
import type { Asset, Manifest, Page, Part, Route } from '../../manifest/types';

export function partsIn(manifest: Manifest | undefined): Part[] {
  if (!manifest) return [];
  return manifest.parts ?? [partOf(manifest)];
}

export function partOf({
  publicPath,
  routes,
  hashRoutes,
  fallback,
  assets,
  ...rest
}: Manifest): Part {
  return { publicPath, routes, hashRoutes, fallback, assets, private: rest.private };
}

/** The pages of a part, except those whose HTML file another part has overwritten. */
export function pagesOf(part: Part): Page[] {
  const { routes, hashRoutes = [], fallback = [] } = part;
  return [routes, hashRoutes, fallback].flat().filter((page) => isLive(page, part));
}

/** Whether two are the same release of a config, whatever `overwrittenBy` has done to either. */
export function isSamePart(a: Part, b: Part): boolean {
  const keyOf = ({ routes, assets }: Part): string =>
    JSON.stringify([routes, Object.keys(assets).filter((name) => assets[name]!.as !== 'document')]);
  return keyOf(a) === keyOf(b);
}

/** What is still true of `part` once `newer` has written its files. */
export function overwrittenBy(part: Part, newer: Part): Part {
  const assets = Object.entries(part.assets).flatMap(([name, asset]): [string, Asset][] => {
    const written = Object.hasOwn(newer.assets, name) ? newer.assets[name] : undefined;
    if (!written || written.age || asset.immutable) return [[name, asset]];
    return asset.as === 'document' ? [] : [[name, { ...written, url: asset.url }]];
  });
  return { ...part, assets: Object.fromEntries(assets) };
}

/** Where parts have an equal claim to a path, the first one gets it. */
export function joinParts(parts: Part[]): Manifest {
  if (parts.length === 1) return { version: MANIFEST_VERSION, ...parts[0]! };

  const youngestLast = parts
    .flatMap((part) => Object.entries(part.assets))
    .reverse()
    .sort(([, a], [, b]) => (b.age ?? 0) - (a.age ?? 0));
  const assets = Object.fromEntries(youngestLast);
  const live = <T extends Page>(part: Part, pages: T[]): T[] =>
    pages.filter((page) => isLive(page, part)).map((page) => withOwnUrls(page, part, assets));
  const gather = <T extends Page>(pages: (part: Part) => T[]): T[] =>
    parts.flatMap((part) => live(part, pages(part)));

  const tables = parts.map((part) => live(part, [...part.routes, ...routeByEntryName(part)]));
  const routes = tables.flat();
  const hashRoutes = gather((part) => part.hashRoutes ?? []);
  const hidden = [...new Set(parts.flatMap((part) => part.private ?? []))];
  return {
    version: MANIFEST_VERSION,
    publicPath: commonPublicPath(parts),
    routes: rankedTogether(bestOfEachPath(routes), tables),
    hashRoutes: hashRoutes.length > 0 ? hashRoutes : undefined,
    fallback: fallbackAmong(
      gather((part) => (part.fallback ? [part.fallback] : [])),
      routes,
    ),
    assets,
    private: hidden.length > 0 ? hidden : undefined,
    parts,
  };
}

/** `name`, or `report.2.html` and so on where other configs have taken it. */
export function freeName(name: string, taken: string[]): string {
  const extension = posix.extname(name);
  let free = name;
  for (let number = 2; taken.includes(free); number++) {
    free = `${name.slice(0, name.length - extension.length)}.${number}${extension}`;
  }
  return free;
}

function isLive({ document }: Page, { assets }: Part): boolean {
  return document === undefined || Object.hasOwn(assets, document);
}

/** Configs with different public paths can build the same file. */
function withOwnUrls<T extends Page>(page: T, part: Part, assets: Part['assets']): T {
  const urls = page.assets
    .map((name) => [name, page.urls?.[name] ?? part.assets[name]?.url] as const)
    .filter(([name, url]) => url !== undefined && url !== assets[name]?.url);
  return { ...page, urls: urls.length > 0 ? Object.fromEntries(urls) : undefined };
}

/** A config's only entry is `/`. Beside other configs it also gets the path of its file's name. */
function routeByEntryName({ routes: [route, other], assets }: Part): Route[] {
  if (route?.path !== '/' || route.document || other) return [];
  const script = route.initial?.findLast((name) => assets[name]?.as === 'script');
  const name = script && (assets[script]!.immutable ? assets[script]!.successors : script);
  const stem = name && /^[^.*]*[^.*_~-]/.exec(posix.basename(name))?.[0];
  if (!stem || stem === 'main' || stem === 'index') return [];
  const path = `/${literalSegment(stem)}`;
  return routePathProblem(path) ? [] : [{ ...route, path, ranks: undefined }];
}

function bestOfEachPath(routes: Route[]): Route[] {
  // Every config's only page claims `/`, whatever the file is called.
  const claimOf = ({ path, document }: Route): number =>
    Number(document !== undefined) + Number(path === '/' && document === 'index.html');
  const bestLast = routes.toReversed().sort((a, b) => claimOf(a) - claimOf(b));
  const byKey = new Map(bestLast.map((route) => [routeKey(route.path, route.patterns), route]));
  return [...byKey.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** A rank holds within its part, and must not put a route behind another part's catch-all. */
function rankedTogether(routes: Route[], tables: Route[][]): Route[] {
  if (!routes.some(({ ranks }) => ranks)) return routes;
  const kept = new Set(routes);
  const ranks = ranksFor(
    interleave(tables.map((all) => rankShapes(all.filter((it) => kept.has(it))))),
  );
  return routes.map((route) => ({ ...route, ranks: ranks.get(route) }));
}

/** The index, or else the only page that runs an app. */
function fallbackAmong(fallbacks: Page[], routes: Route[]): Page | undefined {
  const apps = routes.filter(({ document, assets }) => document && assets.length > 0);
  return fallbacks.find(
    ({ document }) => document === 'index.html' || apps.every((it) => it.document === document),
  );
}

/** That of the part with the index, whose folder also holds files such as robots.txt. */
function commonPublicPath(parts: Part[]): string | undefined {
  const { publicPath } = parts.find(({ assets }) => 'index.html' in assets) ?? parts[0]!;
  // `auto` would also move the URLs of a part whose place is fixed.
  return publicPath === 'auto' && parts.some((it) => it.publicPath !== 'auto') ? '/' : publicPath;
}
