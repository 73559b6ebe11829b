import { posix } from 'node:path';
import { createMatcher, type Matcher } from './match';
import { messages } from './messages';
import { decodeSegment, literalSegment, parseRoutePath } from './route-path';
import { MANIFEST_FILE, type Asset, type Manifest, type Route } from './types';
import {
  asFolder,
  encodePath,
  encodeUnsafe,
  folderOf,
  isWithin,
  originOf,
  pathOf,
} from './url-path';
import { userError } from './user-error';

/** Where a build is deployed, if that was not known when it was built. */
export interface Placement {
  /** The sub-path that the site lives under, such as `/app`. */
  base?: string;
  /** The prefix of every file's URL, in place of the one that the build had. */
  publicPath?: string;
}

/** Who gets a route's page at a URL that ends like a file's name, such as `/packages/chart.js`. */
export type FileLikeAccess = 'anyone' | 'navigation' | 'nobody';

export const HIDDEN_PATH = /\/\.(?!well-known\/)/;

/** A manifest in its place: every server and every config asks this what a URL means. */
export class Site {
  /** The site's own folder. Like `prefix` and `mounts`, it starts and ends with a slash. */
  readonly base: string;
  /** What precedes each route's path: the base, unless the routes hold it already. */
  readonly prefix: string;
  /** The decoded URL paths under which the output folder is served. */
  readonly mounts: string[];
  /** By decoded path, the files that a longer mount would hide. */
  readonly shadowedFiles = new Map<string, string>();
  readonly publicPath: string;
  /** In lower case, as some file systems do not tell cases apart. */
  readonly privateFiles: Set<string>;
  /** Unless some file has one, a path with no dot needs no look-up. */
  readonly hasNameWithoutDot: boolean;
  private readonly index: RouteIndex;
  private readonly builtPublicPath: string;

  constructor(
    readonly manifest: Manifest,
    { base = '/', publicPath }: Placement = {},
    manifestName = MANIFEST_FILE,
  ) {
    checkPlacement(base, publicPath);
    this.index = indexOf(manifest);
    this.base = encodeUnsafe(asFolder(base)).replaceAll(';', '%3B');
    this.prefix = manifest.routes.every((route) => isWithin(route.path, this.base))
      ? '/'
      : this.base;

    const moves = [undefined, 'auto'].includes(manifest.publicPath);
    this.builtPublicPath = moves ? inferPublicPath(manifest) : manifest.publicPath!;
    const moved = moves && this.builtPublicPath === '/' ? this.base : this.builtPublicPath;
    this.publicPath = publicPath?.replace(/\/?$/, '/') ?? moved;

    // A CDN may pull from either place, and robots.txt stays with the pages.
    const folders = [pathOf(this.publicPath), ...(originOf(this.publicPath) ? [this.base] : [])];
    // An entry, or another config that writes to the folder, can have a public path of its own.
    const places = requestsOf(manifest).flatMap(([name, url]) => {
      const folder = folderOf(pathOf(this.urlOf(manifest.assets[name]!, url)), name);
      return folder === undefined ? [] : { name, mount: decodeSegment(folder) };
    });
    const own = folders.map((folder) => decodeSegment(asFolder(folder)));
    this.mounts = [...new Set([...own, ...places.map(({ mount }) => mount)])];
    this.mounts.sort((a, b) => b.length - a.length);
    for (const { name, mount } of places) {
      if (this.fileAt(mount + name) !== name) this.shadowedFiles.set(mount + name, name);
    }

    this.privateFiles = new Set(
      [MANIFEST_FILE, manifestName, ...(manifest.private ?? [])]
        .map((name) => posix.normalize(name).toLowerCase())
        .flatMap((name) => [name, `${name}.br`, `${name}.gz`]),
    );
    const names = [...this.privateFiles, ...Object.keys(manifest.assets)];
    this.hasNameWithoutDot = names.some((name) => !name.includes('.'));
  }

  /** The routes, and the documents of static routes under their own names. */
  get routes(): Route[] {
    return this.index.routes;
  }

  routeAt(path: string): Route | undefined {
    const { match } = this.index;
    if (this.prefix === '/') return match(path);
    return isWithin(path, this.prefix) ? match(path.slice(this.prefix.length - 1)) : undefined;
  }

  /** Whether a decoded path is within the base. */
  holds(path: string): boolean {
    return isWithin(path, decodeSegment(this.base));
  }

  /** The name within the output folder that a decoded path asks for. */
  fileAt(path: string): string | undefined {
    if (this.shadowedFiles.has(path)) return this.shadowedFiles.get(path);
    for (const mount of this.mounts) if (path.startsWith(mount)) return path.slice(mount.length);
    return undefined;
  }

  asset(name: string): Asset | undefined {
    return Object.hasOwn(this.manifest.assets, name) ? this.manifest.assets[name] : undefined;
  }

  urlOf(asset: Asset, url = asset.url): string {
    const isMoved =
      this.publicPath !== this.builtPublicPath && url.startsWith(this.builtPublicPath);
    return encodeUnsafe(isMoved ? this.publicPath + url.slice(this.builtPublicPath.length) : url);
  }

  /** Whether the name is listed, and is not a page. */
  isResource(name: string): boolean {
    const asset = this.asset(name);
    return asset !== undefined && asset.as !== 'document';
  }

  isPrivate(name: string): boolean {
    return this.privateFiles.has(name.toLowerCase());
  }

  fileLikeAccess(route: Route): FileLikeAccess {
    if (parseRoutePath(route.path).at(-1)?.kind === 'literal') return 'anyone';
    const match = createMatcher([{ path: this.prefix + route.path }]);
    return this.mounts.some((mount) => match(`${encodePath(mount)}.js`)) ? 'nobody' : 'navigation';
  }
}

function checkPlacement(base: string, publicPath: string | undefined): void {
  if (originOf(base) || /[?#]|(^|\/)([:*]|\.\.?(\/|$))/.test(base)) {
    throw userError(messages.invalidBase(base));
  }
  if (publicPath !== undefined && !publicPath.startsWith('/') && !originOf(publicPath)) {
    throw userError(messages.invalidPublicPath(publicPath));
  }
}

function inferPublicPath({ assets }: Manifest): string {
  const folders = Object.entries(assets).flatMap(([name, { url }]) => folderOf(url, name) ?? []);
  return folders.includes('/') ? '/' : (folders[0] ?? '/');
}

/** Each listed file's name, with each URL that it is requested by. */
function requestsOf({ assets, routes, fallback }: Manifest): [name: string, url: string][] {
  return [
    ...Object.entries(assets).map(([name, { url }]): [string, string] => [name, url]),
    ...[...routes, fallback].flatMap((page) => Object.entries(page?.urls ?? {})),
  ].filter(([name]) => Object.hasOwn(assets, name));
}

interface RouteIndex {
  routes: Route[];
  match: Matcher<Route>;
}

const indexes = new WeakMap<Manifest, RouteIndex>();

function indexOf(manifest: Manifest): RouteIndex {
  let index = indexes.get(manifest);
  if (!index) {
    const paths = new Set(manifest.routes.map(({ path }) => path.toLowerCase()));
    const aliases = manifest.routes.flatMap((route) => documentAlias(route, manifest));
    const routes = [
      ...manifest.routes,
      ...aliases.filter(({ path }) => !paths.has(path.toLowerCase())),
    ];
    indexes.set(manifest, (index = { routes, match: createMatcher(routes) }));
  }
  return index;
}

/** `/about.html` is the page `/about`, and `/docs/index.html` is the page `/docs`. */
function documentAlias(route: Route, { publicPath = '/' }: Manifest): Route[] {
  if (!route.document || /\/[:*]/.test(route.path)) return [];
  const name = route.document.split('/').map(literalSegment).join('/');
  const ownPaths = [`/${name}`, asFolder(pathOf(publicPath)) + name];
  const stem = route.path.replace(/\/$/, '');
  const path = [`${stem}.html`, `${stem}/index.html`].find((path) => ownPaths.includes(path));
  return path ? [{ ...route, path, ranks: undefined }] : [];
}
