import { readRequests } from '../../manifest/html';
import { decodeSegment } from '../../manifest/route-path';
import { escapeText } from '../../manifest/segment-pattern';
import type { Site } from '../../manifest/site';
import type { Asset } from '../../manifest/types';

interface Tag {
  url: URL;
  integrity?: string;
}

/**
 * Gives what finds, in a page, the scripts and styles of another build of this app: those of an
 * earlier release, and those that differ from one of ours only by their hash. Other files are the
 * team's own business.
 */
export function otherBuildsFinder(
  site: Site,
  origin: URL,
): (html: string, path: string) => string[] {
  const code = Object.entries(site.manifest.assets)
    .filter(([, { as }]) => as === 'script' || as === 'style')
    .map(([name, asset]) => ({
      name,
      asset,
      url: new URL(site.urlOf(asset), origin),
      sibling: siblingPattern(name, asset),
    }))
    .sort((a, b) => b.name.length - a.name.length);

  function isOfOtherBuild({ url, integrity }: Tag): boolean {
    const path = decodeSegment(url.pathname);
    const hosted = code.filter((file) => [file.url.host, origin.host].includes(url.host));
    const listed = hosted.find(({ name }) => path.endsWith(`/${name}`));
    if (!listed) return hosted.some(({ sibling }) => sibling?.test(path));

    const { age, integrity: ours } = listed.asset;
    const isRequested = decodeSegment(listed.url.pathname) === path;
    const versions = [listed.url.search, url.search];
    return (
      Boolean(age) ||
      (isRequested && !versions.includes('') && versions[0] !== versions[1]) ||
      (isRequested && contradicts(ours, integrity))
    );
  }

  return (html, path) => {
    const { base = '', requests } = readRequests(html);
    const page = new URL(path, origin).href;
    const folder = URL.canParse(base, page) ? new URL(base, page).href : page;
    const found = requests
      .filter(({ href }) => URL.canParse(href, folder))
      .filter(({ href, integrity }) => isOfOtherBuild({ url: new URL(href, folder), integrity }));
    return [...new Set(found.map(({ href }) => href))];
  };
}

/** Matches the end of a path that names this file with another hash. */
function siblingPattern(name: string, { immutable, successors }: Asset): RegExp | undefined {
  if (!immutable) return undefined;
  const parts = (successors ?? name.replace(/\b[\da-f]+(?=\.[^/]*$)(?!.*\b[\da-f]+\.)/, '*')).split(
    '*',
  );
  if (parts.length === 1) return undefined;
  const hashes = new RegExp(`^${parts.map(escapeText).join('(.+)')}$`).exec(name)?.slice(1);
  if (!hashes) return undefined;
  // Of the same length and alphabet, or `*.js` would take the team's `config.js` for ours.
  const alike = hashes.map(
    (hash) => `${/^[\da-f]+$/.test(hash) ? '[\\da-f]' : '[\\w-]'}{${hash.length}}`,
  );
  return new RegExp(
    `/${parts.map((part, index) => escapeText(part) + (alike[index] ?? '')).join('')}$`,
  );
}

/** Whether both have a hash by one algorithm, and those differ. */
function contradicts(ours = '', theirs = ''): boolean {
  const algorithms = ours.match(/sha\d+-/g) ?? [];
  const comparable = theirs
    .split(' ')
    .filter((hash) => algorithms.some((it) => hash.startsWith(it)));
  return comparable.length > 0 && !comparable.some((hash) => ours.includes(hash));
}
