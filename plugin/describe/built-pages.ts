import { createMatcher } from '../../manifest/match';
import { routeKey, type Matchable } from '../../manifest/route-path';
import { isWithin } from '../../manifest/url-path';
import type { EntryLoad, RouteLoad } from '../common/output';
import { compareText, type OutputFile } from '../common/output-files';
import type { Document } from '../pages/documents';
import { byLoadingOrder, rolesOfEntries } from './entry-roles';
import { mounted, mountsOf, pathOfEntry, pathsOfDocument } from './page-paths';

export interface BuiltPage {
  document?: Document;
  entries: string[];
  /** In loading order. */
  files: OutputFile[];
  /** Those of `files` that need a tag. */
  initial: OutputFile[];
}

export interface BuiltRoute
  extends BuiltPage, Matchable, Pick<RouteLoad, 'underBase' | 'data' | 'preconnect'> {
  /** The app's route table has the path; other routes stand for a page or an entry. */
  declared: boolean;
  /** Another path of the same page comes first. */
  alias: boolean;
  budget?: number;
}

/** Which page each URL shows, and what it loads. */
export interface BuiltPages {
  routes: BuiltRoute[];
  hashRoutes: BuiltRoute[];
  fallback?: BuiltPage;
}

interface PageSources {
  routes: RouteLoad[];
  entries: EntryLoad[];
  documents: Document[];
  prefix: string;
  /** The text of every script. */
  code: () => string[];
}

interface HtmlPage {
  document: Document;
  paths: string[];
  entries: EntryLoad[];
}

export function assignPages({ routes, entries, documents, prefix, code }: PageSources): BuiltPages {
  const pathRoutes = routes.filter((route) => !route.hash);
  const mounts = mountsOf(
    prefix,
    pathRoutes.map((route) => route.path),
  );
  const pages = documents.map((document) => pageOf(document, entries, mounts));
  const shell = singlePageOf(pages);
  // The only page of an app is its home, whatever the file is called.
  if (shell) shell.paths = unique([...mounts.map((mount) => mounted(mount, '/')), ...shell.paths]);

  const paged = pages.flatMap((page) => page.entries.map((entry) => entry.name));
  const standalone = entries.filter((entry) => !entry.auxiliary && entry.files.length > 0);
  const known = new Set([...routes.flatMap((route) => route.entries), ...paged]);
  const roles = rolesOfEntries(standalone, known, code);
  const companions = standalone
    .filter(({ name }) => roles.get(name) === 'companion')
    .sort(byLoadingOrder);

  const describe = (route: RouteLoad): BuiltRoute => {
    const own = entries.filter((entry) => route.entries.includes(entry.name));
    const page = pageFor(route, own, pages);
    const { path, patterns, ranks, underBase, data, preconnect, budget } = route;
    const loads = loadsOf(page?.document, page?.entries ?? [...companions, ...own], route.files);
    return {
      path,
      patterns,
      ranks,
      underBase,
      data,
      preconnect,
      budget,
      declared: true,
      alias: false,
      ...loads,
    };
  };
  const declared = pathRoutes.map(describe);
  const served = new Set([...pathRoutes.flatMap((route) => route.entries), ...paged]);
  const pageEntries = standalone.filter(({ name }) => roles.get(name) === 'page');
  const pathsOf = ({ name }: EntryLoad): string[] =>
    unique([standalone, pageEntries].flatMap((all) => pathOfEntry(name, all.length === 1) ?? []));

  return {
    routes: firstOfEachPath([
      ...declared,
      ...routesOfPages(pages, declared),
      ...pageEntries
        .filter(({ name }) => !served.has(name))
        .flatMap((entry) => routesOfEntry(pathsOf(entry), [...companions, entry])),
    ]),
    hashRoutes: firstOfEachPath(routes.filter((route) => route.hash).map(describe)),
    fallback: shell && loadsOf(shell.document, shell.entries),
  };
}

function pageOf(document: Document, entries: EntryLoad[], mounts: string[]): HtmlPage {
  const applied = document.fetches.filter((fetch) => fetch.applies).map(({ file }) => file.name);
  const named = new Set([document.file.name, ...applied]);
  return {
    document,
    paths: mounts.flatMap((at) => pathsOfDocument(document.file).map((path) => mounted(at, path))),
    entries: entries.filter((entry) => entry.marks.some((name) => named.has(name))),
  };
}

/** The page of a single-page app. A static `404.html` beside its `index.html` does not count. */
function singlePageOf(pages: HtmlPage[]): HtmlPage | undefined {
  const [page, other] = pages.filter(({ entries }) => entries.length > 0);
  return page && !other && (pages.length === 1 || isIndex(page)) ? page : undefined;
}

/** Of the pages that hold the route's entries: the closest by path, else the index, else any. */
function pageFor(route: RouteLoad, entries: EntryLoad[], pages: HtmlPage[]): HtmlPage | undefined {
  const closeness = (page: HtmlPage): number => {
    const above = route.hash ? [] : page.paths.filter((path) => isWithin(route.path, path));
    return Math.max(Number(isIndex(page)), ...above.map((path) => path.length));
  };
  return pages
    .filter((page) => entries.every((entry) => page.entries.includes(entry)))
    .sort((a, b) => closeness(b) - closeness(a))[0];
}

function isIndex({ document }: HtmlPage): boolean {
  return pathsOfDocument(document.file).includes('/');
}

function loadsOf(
  document: Document | undefined,
  entries: EntryLoad[],
  lazy: OutputFile[] = [],
): BuiltPage {
  const fetches = document?.fetches.filter(({ file }) => !file.conditional) ?? [];
  // A module imports the rest of its entry. A classic file that the page leaves out is inlined.
  const untagged = entries.flatMap(({ files }) => files).filter((file) => !document || file.module);
  const tagged = fetches.filter(({ applies }) => applies).map(({ file }) => file);

  const initial = unique([...tagged, ...untagged]).sort(
    (a, b) => Number(Boolean(b.blocking)) - Number(Boolean(a.blocking)),
  );
  const files = unique([...initial, ...lazy, ...fetches.map(({ file }) => file)]);
  return { document, entries: entries.map((entry) => entry.name), files, initial };
}

/** A page keeps its own paths, unless a route already shows that page there. */
function routesOfPages(pages: HtmlPage[], declared: BuiltRoute[]): BuiltRoute[] {
  const match = createMatcher(declared);
  // `docs/index.html` has the better claim to `/docs`, as `docs.html` has another path.
  return pages
    .toSorted((a, b) => a.paths.length - b.paths.length)
    .flatMap(({ document, paths, entries }) =>
      paths.flatMap((path, index) =>
        match(path)?.document === document
          ? []
          : { path, declared: false, alias: index > 0, ...loadsOf(document, entries) },
      ),
    );
}

function routesOfEntry(paths: string[], entries: EntryLoad[]): BuiltRoute[] {
  const loads = loadsOf(undefined, entries);
  return paths.map((path, index) => ({ path, declared: false, alias: index > 0, ...loads }));
}

function firstOfEachPath(routes: BuiltRoute[]): BuiltRoute[] {
  const byKey = new Map(
    routes.toReversed().map((route) => [routeKey(route.path, route.patterns), route]),
  );
  return [...byKey.values()].sort((a, b) => compareText(a.path, b.path));
}

function unique<T>(items: T[]): T[] {
  return [...new Set(items)];
}
