import { hintsFor, MAX_LINK_BYTES, withinBytes, type Hint } from '../../manifest/hints';
import { dataParts, type DataParts } from '../../manifest/route-data';
import { dataLink, preconnectLink, preconnectOrigins } from '../../manifest/route-hints';
import type { Shape } from '../../manifest/route-path';
import { routeRules } from '../../manifest/route-rules';
import { HIDDEN_PATH, type FileLikeAccess, type Site } from '../../manifest/site';
import type { Page, Route } from '../../manifest/types';
import { messages } from './messages';
import { FILE_ENDING, groupBy, MAX_PATTERN_BYTES, withinBase } from './patterns';

/** A longer URL gets no hint with a parameter in it, which would swell the header. */
export const MAX_DATA_PATH = 300;
const MAX_CAPTURES = 9;

// No server's config can encode a value, so a segment is used only if it is already as
// `encodeURIComponent` writes it. Then it is no `..`, and holds nothing that could end a link.
const ESCAPE = '%(?:[0189A-F][0-9A-F]|2[02-6BCF]|3[A-F]|40|5[B-E]|60|7[BCDF])';
const SAFE_SEGMENT = `(?:\\.*(?:[\\w!~*\\x27()-]|${ESCAPE}))+\\.*`;

export const FALLBACK = 'f';
const LETTERS: Record<FileLikeAccess, string> = { anyone: 'a', navigation: 'n', nobody: 'x' };

/** Routes that show the same document with the same hints are one page. */
export interface HostPage {
  /** `FALLBACK`, or a number after the letter of its `FileLikeAccess`. */
  id: string;
  document?: string;
  /** The origins to connect to, then the files. */
  hints: (Hint | Pick<Hint, 'link'>)[];
  /** The links to data that need no parameter. Chromium would fetch twice what a 103 names. */
  data: string[];
  /** All links to data, where `pattern` matches the raw URL. A number stands for its capture. */
  filledData?: { pattern: string; links: DataParts };
}

export interface PageTable {
  /** The first whose pattern matches a path, in any letter case, gives its page. */
  rules: { pattern: string; id: string }[];
  pages: HostPage[];
  warnings: string[];
}

interface TableOptions {
  withFallback: boolean;
  /** The names of documents that this server's config cannot hold. */
  unwritable?: { server: string; pattern: RegExp };
}

/** The site's routes as every web server's config lists them. */
export function pageTable(site: Site, { withFallback, unwritable }: TableOptions): PageTable {
  const pagesByContent = new Map<string, HostPage>();
  const rules: PageTable['rules'] = [];
  const warnings = new Set<string>();

  for (const { route, shape, source } of routeRules(site.routes, site.prefix)) {
    if (Buffer.byteLength(source) > MAX_PATTERN_BYTES) {
      warnings.add(messages.routeTooLong(route.path));
      continue;
    }
    const shown = describe(site, route);
    const { leftOut, ...data } = dataOf(site, route, shape, shown.hints);
    if (leftOut.length > 0) warnings.add(messages.dataLeftOut(route.path, leftOut));

    const letter = LETTERS[site.fileLikeAccess(route)];
    const content = JSON.stringify([
      letter,
      shown.document,
      shown.hints.map((it) => it.link),
      data,
    ]);
    const page = pagesByContent.get(content) ?? {
      id: letter + pagesByContent.size,
      ...shown,
      ...data,
    };
    pagesByContent.set(content, page);
    rules.push({ pattern: source.replace(/\$$/, '\\z'), id: page.id });
  }

  const pages = [...pagesByContent.values()];
  const { fallback } = site.manifest;
  if (withFallback && fallback?.document) {
    pages.push({ id: FALLBACK, ...describe(site, fallback), data: [] });
  }
  for (const page of pages) {
    if (!unwritable?.pattern.test(page.document ?? '')) continue;
    warnings.add(messages.fileLeftOut(unwritable.server, page.document!));
    page.document = undefined;
  }
  return { rules, pages, warnings: [...warnings] };
}

/**
 * What becomes of a route's id, or of none, for a request. Each pattern is for the id, the purpose
 * and the decoded path with `>` between them, and captures the id. The first that matches holds.
 */
export function pageChoices(
  site: Site,
  { pages }: PageTable,
): [string, 'route' | 'none' | 'fallback'][] {
  const choices: ReturnType<typeof pageChoices> = [
    ['^\\w*>subresource>', 'none'],
    ['^(a\\d+)>', 'route'],
    ['^(n\\d+)>navigation>', 'route'],
    [FILE_ENDING, 'none'],
    ['^(\\w+)>', 'route'],
  ];
  if (pages.at(-1)?.id !== FALLBACK) return choices;
  return [...choices, [`^>(?:navigation|page)>${withinBase(site)}`, 'fallback']];
}

/** Each document, with the ids of the pages that show it. */
export function idsByDocument({ pages }: PageTable): [string, string[]][] {
  const shown = pages.filter(({ document }) => document !== undefined);
  return groupBy(shown, ({ document }) => document!).map(([document, alike]) => [
    document,
    alike.map(({ id }) => id),
  ]);
}

function describe(site: Site, page: Page): Pick<HostPage, 'document' | 'hints'> {
  const origins = preconnectOrigins(page).map((origin) => ({ link: preconnectLink(origin) }));
  return {
    document: HIDDEN_PATH.test(`/${page.document}`) ? undefined : page.document,
    hints: withinBytes([...origins, ...hintsFor(site, page)], MAX_LINK_BYTES),
  };
}

function dataOf(
  site: Site,
  route: Route,
  shape: Shape,
  hints: HostPage['hints'],
): Pick<HostPage, 'data' | 'filledData'> & { leftOut: string[] } {
  let room = hints.reduce((left, { link }) => left - link.length - 2, MAX_LINK_BYTES);
  let segments: number[] = [];
  const kept: DataParts[] = [];
  const leftOut: string[] = [];
  for (const template of new Set(route.data)) {
    const parts = dataParts(template, shape);
    if (!parts) continue;
    const needed = [...new Set([...segments, ...parts.filter((it) => typeof it === 'number')])];
    const bytes = dataLink(parts.join('')).length + 2;
    if (bytes > room || needed.length > MAX_CAPTURES) {
      leftOut.push(template);
      continue;
    }
    room -= bytes;
    segments = needed.sort((a, b) => a - b);
    kept.push(parts);
  }

  const isFixed = (parts: DataParts): boolean => parts.every((it) => typeof it === 'string');
  const data = kept.filter(isFixed).map((parts) => dataLink(parts.join('')));
  if (segments.length === 0) return { data, leftOut };

  const [before, after] = dataLink('\0').split('\0') as [string, string];
  const links = kept.flatMap((parts, index) => [
    (index > 0 ? ', ' : '') + before,
    ...parts.map((part) => (typeof part === 'string' ? part : segments.indexOf(part) + 1)),
    after,
  ]);
  const skipped = site.prefix.split('/').length - 2;
  const steps = Array.from({ length: skipped + segments.at(-1)! + 1 }, (_, index) =>
    segments.includes(index - skipped) ? `/+(${SAFE_SEGMENT})` : '/+[^/?]+',
  );
  return { data, filledData: { pattern: `${steps.join('')}(?:[/?]|\\z)`, links }, leftOut };
}
