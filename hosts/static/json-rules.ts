// The rules of vercel.json and firebase.json. On both hosts the last rule that sets a header wins,
// a file comes before every rewrite, and the first rewrite that matches wins.
import { posix } from 'node:path';
import { IMMUTABLE } from '../../manifest/file-headers';
import { hintsFor, linkHeader, MAX_LINK_BYTES, withinBytes } from '../../manifest/hints';
import { NAMES_FILE } from '../../manifest/navigation';
import {
  dataLink,
  fixedDataUrls,
  preconnectLink,
  preconnectOrigins,
} from '../../manifest/route-hints';
import { inOwnCase, rankShapes, type Shape } from '../../manifest/route-path';
import type { Site } from '../../manifest/site';
import type { Route } from '../../manifest/types';
import { encodePath } from '../../manifest/url-path';
import { messages } from './messages';
import { hostedFiles, type Upload } from './upload';
import { ANY_SEGMENT, notAFile, pathPattern, shapePattern, WITHOUT_DOT } from './url-patterns';

// Vercel takes a source of 4,096 characters. Lists stay shorter, to be legible in a diff.
const MAX_PATTERN_LENGTH = 4000;
const MAX_LIST_LENGTH = 900;

interface Matching {
  /** What the rule is for, to name it in a warning. */
  name: string;
  pattern: string;
}
export type HeaderRule = Matching & { headers: Record<string, string> };
export type Rewrite = Matching & { destination: string };

export interface JsonRules {
  /** One for each shape of a route, the most specific last. */
  pages: HeaderRule[];
  hashedFiles: HeaderRule[];
  otherFiles: Matching[];
  rewrites: Rewrite[];
  fallback?: Rewrite;
  /** The folders that have a page, each without its slash. */
  folders: Matching[];
  warnings: string[];
}

export function jsonRules(upload: Upload): JsonRules {
  const { site, relativeDocuments } = upload;
  const warnings = relativeDocuments.length > 0 ? [messages.relativeUrls(relativeDocuments)] : [];
  const short = <T extends Matching>(rules: T[]): T[] =>
    rules.filter(({ name, pattern }) => {
      if (pattern.length > MAX_PATTERN_LENGTH) warnings.push(messages.longRule(name));
      return pattern.length <= MAX_PATTERN_LENGTH;
    });

  const files = hostedFiles(upload).map((file) => ({ ...file, pattern: pathPattern(file.path) }));
  const isDocument = (name?: string): name is string =>
    name !== undefined && upload.files.has(name);
  const pageName = notAFile(site);
  const shapes = rankShapes(site.manifest.routes).map(({ shape: lowerCase, route }) => {
    const shape = inOwnCase(lowerCase, route.path);
    const wide = new RegExp(`^/${shapePattern(site.prefix, shape, ANY_SEGMENT)}$`);
    const isFixed = shape.at(-1)?.kind === 'literal';
    // Browsers also obey a Link header on a script, and a missing script must stay a 404.
    const coversFiles =
      !isFixed &&
      (site.fileLikeAccess(route) === 'nobody' || files.some(({ path }) => wide.test(path)));
    const patternWith = (last: string): string =>
      shapePattern(site.prefix, shape, coversFiles ? last : ANY_SEGMENT);
    return { shape, route, patternWith };
  });

  const pages = shapes.toReversed().map(({ shape, route, patternWith }): HeaderRule => {
    const link = isMisplaced(route, shape, relativeDocuments) ? '' : linkOf(site, route);
    return {
      name: route.path,
      pattern: patternWith(WITHOUT_DOT),
      headers: link ? { Link: link } : {},
    };
  });

  const rewriteTo = (document: string, name: string, pattern: string): Rewrite => ({
    name,
    pattern,
    destination: asDestination(site.base + encodePath(document)),
  });
  const shell = site.manifest.fallback?.document;
  const fallback = isDocument(shell)
    ? rewriteTo(shell, 'the fallback', shapePattern(site.base, [{ kind: 'rest' }], pageName))
    : undefined;
  const isSinglePage = fallback && shapes.every(({ route }) => (route.document ?? shell) === shell);
  const documents = shapes.flatMap(({ route, patternWith }) =>
    isDocument(route.document) && (!isSinglePage || NAMES_FILE.test(route.path))
      ? [rewriteTo(route.document, route.path, patternWith(pageName))]
      : [],
  );
  const misplaced = files
    .filter(
      ({ name, asset }) => relativeDocuments.length > 0 && site.isResource(name) && !asset.age,
    )
    .map(({ name, path }) => ({
      name,
      pattern: `${pathPattern(site.base)}.+/${pathPattern(`/${encodePath(name)}`)}`,
      destination: asDestination(path),
    }));

  const folders = [...upload.files]
    .filter((name) => name.endsWith('/index.html'))
    .map((name) => ({ name, pattern: pathPattern(site.base + encodePath(posix.dirname(name))) }));

  const [hashed, others] = [true, false].map((isHashed) =>
    joined(short(files.filter(({ asset }) => Boolean(asset.immutable) === isHashed))),
  );
  return {
    pages: short(pages),
    hashedFiles: hashed!.map((list) => ({ ...list, headers: { 'Cache-Control': IMMUTABLE } })),
    otherFiles: others!,
    rewrites: joined(
      short([...misplaced, ...documents]),
      (a, b) => a.destination === b.destination,
    ),
    fallback,
    folders: joined(short(folders)),
    warnings,
  };
}

/** A page that looks for its files in the folder of a deep link would not use the hinted ones. */
function isMisplaced({ document }: Route, shape: Shape, relativeDocuments: string[]): boolean {
  if (!document || !relativeDocuments.includes(document)) return false;
  return shape.length > document.split('/').length || shape.at(-1)?.kind === 'rest';
}

function linkOf(site: Site, route: Route): string {
  const links = [
    ...preconnectOrigins(route).map(preconnectLink),
    ...hintsFor(site, route).map(({ link }) => link),
    ...fixedDataUrls(route).map(dataLink),
  ].map((link) => ({ link }));
  return linkHeader(withinBytes(links, MAX_LINK_BYTES));
}

/** Vercel reads a destination as a template. */
function asDestination(path: string): string {
  return path.replace(/[:*+()$]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Joins neighbours that are alike into one rule. */
function joined<T extends Matching>(rules: T[], areAlike?: (a: T, b: T) => boolean): T[] {
  const lists: T[] = [];
  for (const rule of rules) {
    const last = lists.at(-1);
    const fits = last && last.pattern.length + rule.pattern.length < MAX_LIST_LENGTH;
    if (fits && (!areAlike || areAlike(last, rule))) last.pattern += `|${rule.pattern}`;
    else lists.push({ ...rule });
  }
  return lists;
}
