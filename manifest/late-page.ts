import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readRequests, type TagRequest } from './html';
import { createMatcher } from './match';
import { decodeSegment } from './route-path';
import { decodeText } from './text';
import type { Asset, Manifest, Page } from './types';
import { folderOf, originOf, OWN_ORIGIN } from './url-path';

/** Some builders, such as Angular's, write this page once webpack has finished. */
export const LATE_PAGE = 'index.html';

interface Fetch {
  name: string;
  asset: Asset;
  applies: boolean;
}

/** The manifest as it would be had the build seen the `index.html` that is now in `dir`. */
export function withLatePage(manifest: Manifest, dir: string): Manifest {
  const content = readPage(dir);
  const built = manifest.assets[LATE_PAGE];
  if (!content || (built && (built.size ?? content.length) === content.length)) return manifest;
  return addPage(manifest, decodeText(content));
}

function readPage(dir: string): Buffer | undefined {
  try {
    return readFileSync(join(dir, LATE_PAGE));
  } catch {
    return undefined;
  }
}

function addPage(manifest: Manifest, html: string): Manifest {
  const { base, requests } = readRequests(html);
  const fetches = requests.flatMap((request) => fetchOf(request, base, manifest) ?? []);
  const tagged = fetches.filter(({ applies }) => applies);
  const initial = [...new Set(tagged.map(({ name }) => name))];

  // An entry's own script comes last. The page stands for the routes of the entries that it runs.
  const isShown = (page: Page): boolean => {
    if (page.document) return page.document === LATE_PAGE;
    const entry = page.initial?.findLast((name) => manifest.assets[name]?.as === 'script');
    return entry !== undefined && initial.includes(entry);
  };
  if (initial.length === 0 || !manifest.routes.some(isShown)) return manifest;

  const show = (page: Page): Page => {
    // A module imports the rest of its entry. Any other file that has no tag is not fetched.
    const untagged = page.assets.filter(
      (name) => !page.initial?.includes(name) || manifest.assets[name]!.module,
    );
    const assets = [...new Set([...initial, ...untagged, ...fetches.map(({ name }) => name)])];
    return { document: LATE_PAGE, assets, initial };
  };
  const routes = manifest.routes.map((route) =>
    isShown(route) ? { ...route, ...show(route) } : route,
  );
  const shell = show({ assets: [] });
  const { fallback } = manifest;
  const isSinglePage = routes.every((it) => it.document === LATE_PAGE || it.assets.length === 0);
  return {
    ...manifest,
    routes: createMatcher(routes)('/') ? routes : [{ path: '/', ...shell }, ...routes],
    fallback: (fallback ? isShown(fallback) : isSinglePage) ? shell : fallback,
    assets: {
      ...manifest.assets,
      // The last one wins: the first tag that applies the file, else one that preloads it.
      ...Object.fromEntries([...fetches, ...tagged.toReversed()].map((it) => [it.name, it.asset])),
    },
  };
}

/** A browser downloads a file twice if its hint differs from the tag, so the tag has the say. */
function fetchOf(
  { href, applies, module, crossorigin, integrity }: TagRequest,
  base = '',
  { assets, publicPath = 'auto' }: Manifest,
): Fetch | undefined {
  if (!URL.canParse(base, OWN_ORIGIN) || !URL.canParse(href, new URL(base, OWN_ORIGIN).href))
    return undefined;
  const { origin, pathname, search } = new URL(href, new URL(base, OWN_ORIGIN));
  const segments = pathname.split('/');
  const name = segments
    .map((_, index) => decodeSegment(segments.slice(index).join('/')))
    .find((candidate) => Object.hasOwn(assets, candidate));
  if (name === undefined) return undefined;

  const built = assets[name]!;
  const host = origin === OWN_ORIGIN ? '' : originOf(href) || origin;
  // Another host's `main.js` is not ours.
  if (host && !built.immutable && host !== originOf(built.url)) return undefined;
  // Under `auto`, a relative URL moves with the site's base, as the manifest's do.
  const moves = publicPath === 'auto' && !host && !href.startsWith('/');
  const path = moves ? pathname.slice((folderOf(pathname, name) ?? '/').length - 1) : pathname;
  const url = host + path + search;
  return { name, applies, asset: { ...built, url, module, crossorigin, integrity } };
}
