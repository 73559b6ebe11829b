import { extensionOf, mediaTypeOf, UNKNOWN_TYPE } from './media-types';
import type { Site } from './site';
import { ENCODING_SUFFIXES, type Asset, type Encoding } from './types';
import { encodePath, folderOf, originOf, pathOf } from './url-path';

export const IMMUTABLE = 'public, max-age=31536000, immutable';
export const REVALIDATE = 'no-cache';

/** The file's precompressed copies, best first. */
export function encodingsOf(asset: Asset | undefined): Encoding[] {
  const all = Object.keys(ENCODING_SUFFIXES) as Encoding[];
  return all.filter((encoding) => asset?.encodings?.[encoding] !== undefined);
}

/** The headers of a file that are the same for every request. */
export function fileHeaders(site: Site, name: string): Record<string, string> {
  const asset = site.asset(name);
  const type = mediaTypeOf(extensionOf(name)) ?? UNKNOWN_TYPE;
  const headers: Record<string, string> = {
    'content-type':
      type.startsWith('text/') && !asset?.legacyCharset ? `${type}; charset=utf-8` : type,
    'cache-control': asset?.immutable ? IMMUTABLE : REVALIDATE,
  };
  if (!asset) return headers;

  if (asset.deltas?.length) headers.vary = 'Accept-Encoding, Available-Dictionary';
  else if (encodingsOf(asset).length > 0) headers.vary = 'Accept-Encoding';
  if (asset.immutable && asset.successors) {
    const folder = folderOf(site.urlOf(asset), name) ?? site.publicPath;
    headers['use-as-dictionary'] = `match="${successorPattern(folder, asset.successors)}"`;
  }
  // A CDN that pulls from here passes this on. Fonts, modules and integrity all need it.
  if (originOf(site.urlOf(asset)) && asset.as !== 'document') {
    headers['access-control-allow-origin'] = '*';
  }
  return headers;
}

/** A URL pattern within a structured-field string, each of which escapes with a backslash. */
function successorPattern(publicPath: string, successors: string): string {
  const escape = (path: string): string => path.replace(/[+*(){}]/g, '\\\\$&');
  const folder = encodePath(pathOf(publicPath)).replaceAll('%25', '%');
  const pattern = escape(folder) + successors.split('*').map(encodePath).map(escape).join('*');
  // Outside a group even an escaped colon ends a scheme, and after one `*` would repeat it.
  return pattern.replace(/:\*?/g, '{\\\\$&}');
}
