import { posix } from 'node:path';
import { lookup } from 'mrmime';
import type { Site } from './site';
import { ENCODING_SUFFIXES, type Asset, type Encoding } from './types';
import { encodePath, folderOf, originOf, pathOf } from './url-path';

export const IMMUTABLE = 'public, max-age=31536000, immutable';
export const REVALIDATE = 'no-cache';
export const UNKNOWN_TYPE = 'application/octet-stream';

const MORE_TYPES = new Map([
  ['cjs', 'text/javascript'],
  ['eot', 'application/vnd.ms-fontobject'],
  ['ico', 'image/x-icon'],
]);

export function extensionOf(name: string): string {
  return posix.extname(name).slice(1).toLowerCase();
}

export function mediaTypeOf(extension: string): string | undefined {
  const type = MORE_TYPES.get(extension) ?? lookup(extension);
  return typeof type === 'string' ? type : undefined;
}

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
  const escape = (path: string): string => path.replace(/[+*:(){}]/g, '\\\\$&');
  const folder = encodePath(pathOf(publicPath)).replaceAll('%25', '%');
  return escape(folder) + successors.split('*').map(encodePath).map(escape).join('*');
}
