import { posix } from 'node:path';
import { readTags, type OpeningTag } from '../../html';

/** The feature test, or the polyfills themselves. */
export interface BlockingScript {
  file: string;
  integrity: string;
  /** The entries' files. A page that loads one of them needs this script first. */
  before: string[];
}

/**
 * Makes the script a plain, synchronous one ahead of the entries' own. html-webpack-plugin defers it
 * like any other, and webpack's own pages were written before it existed.
 */
export function placeBlockingScript(
  html: string,
  { file, integrity, before }: BlockingScript,
): string {
  const scripts = readTags(html).filter(({ name }) => name === 'script');
  const loads = (tag: OpeningTag, name: string): boolean => prefixOf(tag, name) !== undefined;
  const existing = scripts.find((tag) => loads(tag, file));
  const first = scripts.find((tag) => tag === existing || before.some((name) => loads(tag, name)));
  if (!first) return html;

  const model = existing ?? first;
  const { nonce, crossorigin } = model.attributes;
  const prefix = before.map((name) => prefixOf(first, name)).find((found) => found !== undefined);
  const attributes = {
    src: existing?.attributes.src ?? prefix + encodeURI(file),
    nonce,
    crossorigin,
    integrity: existing ? existing.attributes.integrity : first.attributes.integrity && integrity,
  };
  const text = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined
      ? []
      : ` ${name}="${value.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`,
  );

  const rest = existing
    ? html.slice(first.start, existing.start) +
      html.slice(existing.end).replace(/^\s*<\/script\s*>/i, '')
    : html.slice(first.start);
  return `${html.slice(0, first.start)}<script${text.join('')}></script>${rest}`;
}

/** What stands before the file's name in the tag's URL, if the tag loads that file. */
function prefixOf({ attributes: { src } }: OpeningTag, file: string): string | undefined {
  const path = src?.replace(/[?#].*/, '');
  const name = posix.normalize(file.replace(/[?#].*/, ''));
  const spellings = [name, encodeURI(name), name.split('/').map(encodeURIComponent).join('/')];
  const found = spellings.find((spelling) => `/${path}`.endsWith(`/${spelling}`));
  return found === undefined ? undefined : path?.slice(0, -found.length);
}
