import type { Page, Part } from '../../manifest/types';
import { encodePath } from '../../manifest/url-path';
import { escapeRegExp } from '../common/escape-regexp';
import type { PagedOutput } from '../describe/types';
import { pagesOf } from './parts';

/** What a build writes, as far as it tells which earlier part was the same config's. */
export interface BuildSignature {
  files: {
    name: string;
    /** The name with `*` for each hash; absent if it holds none. */
    pattern?: string;
    /** An entry starts with it, unlike a lazy or a copied file. */
    initial: boolean;
  }[];
  /** The HTML of the pages that run an entry. */
  pages: string[];
}

export function signatureOf({ files, entries, pages }: PagedOutput): BuildSignature {
  const initial = new Set(entries.flatMap((entry) => entry.files));
  const apps = pages.routes.flatMap(
    ({ document, entries }) => (entries.length > 0 && document) || [],
  );
  return {
    files: [...files.values()].map((file) => ({
      name: file.name,
      pattern: file.pattern,
      initial: initial.has(file),
    })),
    pages: [...new Set(apps)].map(({ file }) => file.content().toString()),
  };
}

/** Whether a build takes the place of `part`, or else stands beside it. */
export function replaces(signature: BuildSignature, part: Part): boolean {
  const written = new Map(signature.files.map((file) => [file.name, file]));
  const isRebuilt = (name: string): boolean =>
    signature.files.some((file) => isVersionOf(file, name, part.assets[name]?.successors));
  // An entry's own file comes last. Two configs may well both have a `vendor` or copy one script.
  const entryOf = ({ initial, assets }: Page): string[] => {
    const files = (initial ?? assets).filter((name) => written.get(name)?.initial !== false);
    const scripts = files.filter((name) => part.assets[name]?.as === 'script');
    return (scripts.length > 0 ? scripts : files).slice(-1);
  };

  const pages = pagesOf(part).filter((page) => entryOf(page).length > 0);
  if (pages.length === 0) {
    const files = filesThatIdentify(part);
    return files.length === 0 || files.some(isRebuilt);
  }
  // Vue CLI's modern build overwrites the legacy build's page, but keeps the tags for its scripts.
  const isStillUsed = (name: string): boolean =>
    !isRebuilt(name) && signature.pages.some((html) => mentions(html, name));
  return pages.some((page) => {
    const entry = entryOf(page)[0]!;
    if (!page.document || signature.pages.length === 0) return isRebuilt(entry);
    return written.has(entry) || (isRebuilt(page.document) && !isStillUsed(entry));
  });
}

function mentions(html: string, name: string): boolean {
  return [...`/"'=`].some((mark) => html.includes(mark + encodePath(name)));
}

/** For a part with no page: the entries of the pages that it lost, else its scripts, else all. */
function filesThatIdentify({ routes, assets }: Part): string[] {
  const current = Object.keys(assets).filter((name) => !assets[name]!.age);
  const isScript = (name: string): boolean => assets[name]?.as === 'script';
  const entries = routes.flatMap(({ initial }) => initial?.findLast(isScript) ?? []);
  return [entries, current.filter(isScript)].find(({ length }) => length > 0) ?? current;
}

/** The same name but for a hash, which a development build leaves out. */
function isVersionOf(file: BuildSignature['files'][number], name: string, pattern = name): boolean {
  const stemOf = (text: string): string => text.replace(/[.\-_~]?\*/g, '');
  if (stemOf(file.pattern ?? file.name) === stemOf(pattern) || file.name === name) return true;
  if (!file.pattern || file.name.length !== name.length) return false;
  const literals = file.pattern.split('*').map(escapeRegExp);
  return new RegExp(`^${literals.join('[\\da-f]+')}$`).test(name);
}
