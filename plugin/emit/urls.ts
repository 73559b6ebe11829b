import type { Compilation } from 'webpack';
import { decodeSegment } from '../../manifest/route-path';
import { encodePath } from '../../manifest/url-path';
import type { OutputFile, OutputFiles } from './files';

/** Stands for whichever origin serves the pages. */
const SITE = 'https://site.invalid';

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

/** The build's public path, or an entry's own. */
export function readPublicPath(
  compilation: Compilation,
  publicPath: Compilation['outputOptions']['publicPath'] = compilation.outputOptions.publicPath ??
    'auto',
  baseUri = '',
): PublicPath {
  const text = publicPath === 'auto' ? '' : compilation.getPath(publicPath, {});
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
export function locate(
  href: string,
  page: { document: string; base?: string },
  files: OutputFiles,
  publicPath: PublicPath,
): Reference | undefined {
  const url = resolve(href, resolve(page.base ?? '', `${SITE}/${encodePath(page.document)}`));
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
    references.find(({ file }) => file.pattern || url.origin === SITE)
  );
}

function resolve(href: string, base: URL | string = SITE): URL | undefined {
  return URL.canParse(href, String(base)) ? new URL(href, base) : undefined;
}

function addressOf(url: URL, written: string): string {
  if (url.origin === SITE) return url.pathname;
  return `${written.startsWith('//') ? '' : url.protocol}//${url.host}${url.pathname}`;
}
