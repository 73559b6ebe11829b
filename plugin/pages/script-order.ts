import { posix } from 'node:path';
import { originOf } from '../../manifest/url-path';
import { readTags, type OpeningTag } from '../../manifest/html';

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
  const scripts = scriptsIn(html);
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

/**
 * Moves a deferred script ahead of those that it waits for anyway. Any other kind stays last, as it
 * would run before the parser has seen their tags.
 */
export function moveAhead(
  html: string,
  { file, before }: Omit<BlockingScript, 'integrity'>,
): string {
  const scripts = scriptsIn(html);
  const index = scripts.findIndex((tag) => loads(tag, file));
  const isAwaited = (tag?: OpeningTag): boolean =>
    tag !== undefined && isDeferred(tag) && before.some((name) => loads(tag, name));
  let first = index;
  while (isAwaited(scripts[first - 1])) first--;

  const [tag, target] = [scripts[index], scripts[first]];
  if (!tag || first === index || !isDeferred(tag)) return html;
  const end = tag.end + (/^\s*<\/script\s*>/i.exec(html.slice(tag.end))?.[0].length ?? 0);
  const [head, passed] = [html.slice(0, target!.start), html.slice(target!.start, tag.start)];
  return head + html.slice(tag.start, end) + passed + html.slice(end);
}

/** Whether a script of the site's own is to run after a deferred entry, and so may rely on it. */
export function hasScriptAfter(html: string, entryFiles: string[]): boolean {
  const isEntry = (tag: OpeningTag): boolean => entryFiles.some((name) => loads(tag, name));
  const deferred = scriptsIn(html).filter(isDeferred);
  const first = deferred.findIndex(isEntry);
  // A browser that runs a module skips a `nomodule` script.
  const isSkipped = (tag: OpeningTag): boolean =>
    'nomodule' in tag.attributes && deferred[first]!.attributes.type === 'module';
  const isOwn = (tag: OpeningTag): boolean =>
    !isEntry(tag) && !isSkipped(tag) && !originOf(tag.attributes.src ?? '');
  return first >= 0 && deferred.slice(first).some(isOwn);
}

function scriptsIn(html: string): OpeningTag[] {
  return readTags(html).filter(({ name }) => name === 'script');
}

function isDeferred({ attributes }: OpeningTag): boolean {
  if ('async' in attributes) return false;
  return attributes.type === 'module' || ('defer' in attributes && 'src' in attributes);
}

function loads(tag: OpeningTag, file: string): boolean {
  return prefixOf(tag, file) !== undefined;
}

/** What stands before the file's name in the tag's URL, if the tag loads that file. */
function prefixOf({ attributes: { src } }: OpeningTag, file: string): string | undefined {
  const path = src?.replace(/[?#].*/, '');
  const name = posix.normalize(file.replace(/[?#].*/, ''));
  const spellings = [name, encodeURI(name), name.split('/').map(encodeURIComponent).join('/')];
  const found = spellings.find((spelling) => `/${path}`.endsWith(`/${spelling}`));
  return found === undefined ? undefined : path?.slice(0, -found.length);
}
