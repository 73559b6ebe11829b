import { decodeSegment } from '../../manifest/route-path';
import { encodePath, OWN_ORIGIN } from '../../manifest/url-path';
import type { OutputFile, OutputFiles } from './output-files';

/** Where the output folder is served. */
export interface PublicPath {
  /** Percent-encoded; starts with `/` or names a host. */
  prefix: string;
  /** The config gives no fixed place: `auto`, or a path relative to the page. */
  floating: boolean;
}

/** A file of the build, as a tag names it. */
export interface Reference extends PublicPath {
  file: OutputFile;
  query: string;
}

/** `publicPath` is as a config gives it, with its placeholders filled in. */
export function parsePublicPath(publicPath: string, baseUri = ''): PublicPath {
  const text = publicPath === 'auto' ? '' : publicPath;
  const url = resolve(text, resolve(publicPath === 'auto' ? '' : baseUri));
  // No server of ours answers for a scheme such as `app:` or `file:`.
  const prefix = url && /^https?:$/.test(url.protocol) ? addressOf(url, text) : '/';
  return { prefix, floating: isRelative(text) };
}

export function namesHost(url: string): boolean {
  return /^([a-z][a-z\d+.-]*:|\/\/)/i.test(url);
}

export function isRelative(url: string): boolean {
  return !url.startsWith('/') && !namesHost(url);
}

/** Finds the file that a URL in the page `document` names. `base` is the page's `<base href>`. */
export function findFileByUrl(
  href: string,
  page: { document: string; base?: string },
  files: OutputFiles,
  publicPath: PublicPath,
): Reference | undefined {
  const url = resolve(href, resolve(page.base ?? '', `${OWN_ORIGIN}/${encodePath(page.document)}`));
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;

  const segments = addressOf(url, href).split('/');
  const references = segments.flatMap((_, index) => {
    const file = files.get(segments.slice(index).map(decodeSegment).join('/'));
    const prefix = `${segments.slice(0, index).join('/')}/`;
    return file ? { file, prefix, query: url.search, floating: isRelative(href) } : [];
  });
  // An HTML plugin can have a public path of its own, but another host's `main.js` is not ours.
  return (
    references.find(({ prefix }) => prefix === publicPath.prefix) ??
    references.find(({ file }) => file.pattern || url.origin === OWN_ORIGIN)
  );
}

function resolve(href: string, base: URL | string = OWN_ORIGIN): URL | undefined {
  return URL.canParse(href, String(base)) ? new URL(href, base) : undefined;
}

function addressOf(url: URL, written: string): string {
  if (url.origin === OWN_ORIGIN) return url.pathname;
  return `${written.startsWith('//') ? '' : url.protocol}//${url.host}${url.pathname}`;
}
