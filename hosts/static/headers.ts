import { IMMUTABLE } from '../../manifest/file-headers';
import { hintsFor } from '../../manifest/hints';
import {
  decodeSegment,
  inOwnCase,
  overlap,
  rankShapes,
  type Shape,
} from '../../manifest/route-path';
import {
  dataLink,
  fixedDataUrls,
  preconnectLink,
  preconnectOrigins,
} from '../../manifest/route-hints';
import type { Site } from '../../manifest/site';
import type { Route } from '../../manifest/types';
import { encodePath, encodeSegment, pathOf } from '../../manifest/url-path';
import { TeamHeaders, type Rule } from './headers-file';
import { messages } from './messages';
import { hostedFiles, type StaticConfig, type Upload } from './upload';

// The limits of Cloudflare Pages.
const MAX_RULES = 100;
const MAX_LINE_LENGTH = 2000;

const CACHED = [`Cache-Control: ${IMMUTABLE}`];
/** Browsers send `:` and `*` as they are, so a rule in which `asText` escaped one matches nothing. */
const ESCAPED = /%3A|%2A/;
const NOT_FOUND_PAGE = '404.html';

/** `_headers` for Cloudflare Pages, which also suits Netlify. The team's own rules come first. */
export function headersFile(upload: Upload, maxRules = MAX_RULES): StaticConfig {
  const { site, config, relativeDocuments } = upload;
  const team = new TeamHeaders(config.text, config.file);
  const countOf = (rules: Rule[]): number =>
    team.rules.length + rules.filter(({ path }) => !team.ruleAt(path)).length;

  const { rules: pages, narrowed } = pageRules(site);
  const { rules: files, overruled } = fileRules(upload, team);
  const fits = countOf([...pages, ...files]) <= maxRules;
  const [folders, others] = fits ? [[], files] : joinByFolder(upload, team, files);
  const joined = folders.map((folder) => ({ path: `${folder}*`, headers: CACHED }));
  const wanted = [...joined, ...pages, ...others];
  const rules = wanted.filter(({ path }) => !ESCAPED.test(path));

  const warnings = narrowed.length > 0 ? [messages.overlapping(narrowed)] : [];
  const odd = wanted.map(({ path }) => path).filter((path) => ESCAPED.test(path));
  if (odd.length > 0) warnings.push(messages.inexpressible(odd.map(decodeSegment)));
  if (overruled.length > 0) warnings.push(messages.ownCaching(overruled));
  if (relativeDocuments.length > 0) warnings.push(messages.relativeUrls(relativeDocuments));
  if (countOf(rules) > maxRules) warnings.push(messages.tooManyRules(countOf(rules), maxRules));
  const written = rules.flatMap(({ path, headers }) => {
    const short = headers.filter((header) => `  ${header}`.length <= MAX_LINE_LENGTH);
    const kept = path.length <= MAX_LINE_LENGTH ? short : [];
    if (kept.length < headers.length) warnings.push(messages.longLine(path, MAX_LINE_LENGTH));
    return kept.length > 0 ? [{ path, headers: kept }] : [];
  });

  // Else a missing chunk would get index.html under its folder's rule. A 404 is never cached.
  const addedFiles = Object.fromEntries(
    folders
      .map((folder) => site.fileAt(decodeSegment(folder) + NOT_FOUND_PAGE)!)
      .filter((name) => !upload.files.has(name))
      .map((name) => [name, '<!doctype html><title>Not Found</title>Not Found\n']),
  );
  return { text: team.mergedWith(written), warnings, addedFiles };
}

/** Netlify reads any number of rules, so none need cover a file that may be missing. */
export function netlifyHeadersFile(upload: Upload): StaticConfig {
  return headersFile(upload, Infinity);
}

/** Matching rules add up, so a rule may hint only what every URL that it matches needs. */
function pageRules(site: Site): { rules: Rule[]; narrowed: string[] } {
  const { routes } = site.manifest;
  const ranked = rankShapes(routes);
  const rules = new Map<string, Rule>();
  const narrowed = new Set<string>();

  ranked.forEach(({ shape, route }, rank) => {
    const isFixed = shape.every(({ kind }) => kind === 'literal');
    // These hosts know no patterns, so a rule also covers the URLs that its pattern passes on.
    const others = shape.some((it) => 'pattern' in it) ? ranked : ranked.slice(0, rank);
    // Browsers also obey a Link header on a script, whichever page loads it.
    const coversFiles = !isFixed && site.fileLikeAccess(route) === 'nobody';
    const mayLose = !isFixed || route.ranks;
    const overlapping = mayLose ? others.filter((one) => overlap(one.shape, shape)) : [];
    const rivals = coversFiles ? routes : overlapping.map((one) => one.route);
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
    for (const path of pathsOf(shape, route).map((own) => asText(site.prefix) + own.slice(1))) {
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

/** A host joins the values of all rules, so a file that the team's cover gets none of ours. */
function fileRules(upload: Upload, team: TeamHeaders): { rules: Rule[]; overruled: string[] } {
  const caching = team.rules.filter(({ names }) => names.includes('cache-control'));
  const overruled = new Set<string>();
  const rules = hostedFiles(upload).flatMap(({ asset, path }) => {
    if (!asset.immutable) return [];
    const theirs = caching.find((rule) => rule.covers(path));
    if (theirs) overruled.add(theirs.path);
    return theirs ? [] : [{ path: asText(path), headers: CACHED }];
  });
  return { rules, overruled: [...overruled] };
}

/** The folders that hold nothing but the files of these rules, and the rules that remain. */
function joinByFolder(
  { site, files: uploaded }: Upload,
  team: TeamHeaders,
  files: Rule[],
): [folders: string[], others: Rule[]] {
  const cached = new Set(files.map(({ path }) => path));
  const isCompanion = (name: string): boolean =>
    name.endsWith(`/${NOT_FOUND_PAGE}`) ||
    /\.(br|gz|dcz)$/.test(name) ||
    site.asset(name.replace(/\.(map|LICENSE\.txt)$/, ''))?.immutable === true;
  const changing = [
    ...[...uploaded].flatMap((name) => {
      const asset = site.asset(name);
      if (!asset?.immutable && isCompanion(name)) return [];
      const path = asText(pathOf(asset ? site.urlOf(asset) : site.publicPath + encodePath(name)));
      return cached.has(path) ? [] : path;
    }),
    ...site.manifest.routes.map(({ path }) => `${site.prefix.slice(0, -1)}${path}/`),
    ...team.rules.filter(({ names }) => names.includes('cache-control')).map(({ path }) => path),
    site.base,
  ];
  const folders = new Set<string>();
  const others = files.filter(({ path }) => {
    const ancestors = [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));
    const folder = ancestors.find(
      (one) =>
        site.fileAt(decodeSegment(one)) !== undefined &&
        !changing.some((url) => url.startsWith(one)),
    );
    if (folder) folders.add(folder);
    return !folder;
  });
  return [[...folders], others];
}

/** In a rule's path these two would be a placeholder and a wildcard. */
function asText(path: string): string {
  return path.replaceAll(':', '%3A').replaceAll('*', '%2A');
}
