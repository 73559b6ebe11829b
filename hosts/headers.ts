import { IMMUTABLE } from '../manifest/file-headers';
import { hintsFor } from '../manifest/hints';
import { inOwnCase, overlap, rankShapes, type Shape } from '../manifest/route-path';
import {
  dataLink,
  fixedDataUrls,
  preconnectLink,
  preconnectOrigins,
} from '../manifest/route-hints';
import type { Site } from '../manifest/site';
import type { Route } from '../manifest/types';
import { encodeSegment, originOf, pathOf } from '../manifest/url-path';
import type { HostFile } from './host-file';
import { messages } from './messages';

// The limits of Cloudflare Pages.
const MAX_RULES = 100;
const MAX_LINE_LENGTH = 2000;

const BEGIN = '# Start of the rules by h2split. What lies outside them is kept.';
const END = '# End of the rules by h2split.';

interface Rule {
  path: string;
  headers: string[];
}

/** `_headers` for Netlify and Cloudflare Pages. The team's own rules in `existing` come first. */
export function headersFile(site: Site, existing = ''): HostFile {
  const own = existing.replace(new RegExp(`${BEGIN}.*?${END}`, 's'), '').trim();
  const ownCount = own.match(/^\s*(\/|https:)/gm)?.length ?? 0;

  const { rules: pages, narrowed } = pageRules(site);
  const files = fileRules(site);
  const fits = ownCount + pages.length + files.length <= MAX_RULES;
  const [folders, others] = fits ? [[], files] : joinByFolder(site, files);
  const rules = [...folders, ...pages, ...others];

  const warnings = narrowed.length > 0 ? [messages.overlapping(narrowed)] : [];
  if (ownCount + rules.length > MAX_RULES) {
    warnings.push(messages.tooManyRules(ownCount + rules.length, MAX_RULES));
  }
  const lines = rules.flatMap(({ path, headers }) => {
    const all = [path, ...headers.map((header) => `  ${header}`)];
    const short = all.filter((line) => line.length <= MAX_LINE_LENGTH);
    if (short.length < all.length) warnings.push(messages.longLine(path, MAX_LINE_LENGTH));
    return short[0] === path && short.length > 1 ? short : [];
  });
  return { text: `${[own, BEGIN, ...lines, END].filter(Boolean).join('\n')}\n`, warnings };
}

/** Matching rules add up, so a rule may hint only what every URL that it matches needs. */
function pageRules(site: Site): { rules: Rule[]; narrowed: string[] } {
  const { routes } = site.manifest;
  const ranked = rankShapes(routes);
  const rules = new Map<string, Rule>();
  const narrowed = new Set<string>();

  ranked.forEach(({ shape, route }, rank) => {
    let rivals: Route[] = [];
    if (shape.some(({ kind }) => kind !== 'literal')) {
      const earlier = ranked.slice(0, rank).filter((one) => overlap(one.shape, shape));
      // Browsers also obey a Link header on a script, whichever page loads it.
      const coversFiles = site.fileLikeAccess(route) === 'nobody';
      rivals = coversFiles ? routes : earlier.map((one) => one.route);
    }
    const shared = (listOf: (one: Route) => string[]): string[] => {
      const own = listOf(route);
      const kept = own.filter((item) => rivals.every((one) => listOf(one).includes(item)));
      if (kept.length < own.length) narrowed.add(route.path);
      return kept;
    };

    const headers = [
      ...shared(preconnectOrigins).map(preconnectLink),
      ...hintsFor(site, { ...route, assets: shared((one) => one.assets) }).map(({ link }) => link),
      ...shared(fixedDataUrls).map(dataLink),
    ].map((link) => `Link: ${link}`);
    for (const path of pathsOf(shape, route).map((own) => site.prefix + own.slice(1))) {
      if (!rules.has(path)) rules.set(path, { path, headers });
    }
  });
  return {
    rules: [...rules.values()].filter(({ headers }) => headers.length > 0),
    narrowed: [...narrowed],
  };
}

/** Cloudflare matches letter case and a trailing slash, and its `/a/*` does not match `/a`. */
function pathsOf(shape: Shape, { path, document }: Route): string[] {
  const parts = inOwnCase(shape, path).map((segment, index) => {
    if (segment.kind === 'literal') return asText(encodeSegment(segment.text));
    return segment.kind === 'param' ? `:p${index}` : '*';
  });
  const written = `/${parts.join('/')}`;
  if (parts.at(-1) === '*') return [...new Set([written.slice(0, -2) || written, written])];
  const isFolder = parts.length > 0 && (path.endsWith('/') || document?.endsWith('/index.html'));
  return isFolder ? [written, `${written}/`] : [written];
}

/** Files of earlier releases come last, as they are the first to spare. */
function fileRules(site: Site): Rule[] {
  return Object.values(site.manifest.assets)
    .filter((asset) => asset.immutable && !originOf(site.urlOf(asset)))
    .sort((a, b) => (a.age ?? 0) - (b.age ?? 0))
    .map((asset) => ({
      path: asText(pathOf(site.urlOf(asset))),
      headers: [`Cache-Control: ${IMMUTABLE}`],
    }));
}

/** One rule for each folder in which every listed file is hashed, and the rules that remain. */
function joinByFolder(site: Site, files: Rule[]): [folders: Rule[], others: Rule[]] {
  const changing = [
    ...Object.values(site.manifest.assets).flatMap((asset) =>
      asset.immutable ? [] : pathOf(site.urlOf(asset)),
    ),
    ...site.manifest.routes.map(({ path }) => `${site.prefix.slice(0, -1)}${path}/`),
    site.base,
  ];
  const folders = new Map<string, Rule>();
  const others = files.filter(({ path, headers }) => {
    const ancestors = [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));
    const folder = ancestors.find((one) => !changing.some((url) => url.startsWith(one)));
    if (folder) folders.set(folder, { path: `${folder}*`, headers });
    return !folder;
  });
  return [[...folders.values()], others];
}

/** In a rule's path these two would be a placeholder and a wildcard. */
function asText(path: string): string {
  return path.replaceAll(':', '%3A').replaceAll('*', '%2A');
}
