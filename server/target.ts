import { posix } from 'node:path';
import { encodePath, withoutQuery } from '../manifest/url-path';

// NGINX refuses a request line that is much longer.
const MAX_URL_LENGTH = 8000;
const NEEDS_WORK = /[^!-$&-~]|\/[/.]|^[^/]/;
/** Most pages' URLs: no escape, no dot and no query. */
const PLAIN = /^(?:\/[\w-]+)*\/?$/;

/** The path of a request, in the two forms that are looked up. */
export interface Target {
  /** Decoded and normalized: what files go by. */
  path: string;
  /** Still encoded, so that `%2F` stays within its segment: what routes go by. */
  routePath: string;
  /** False for most pages, and true for nearly every file. */
  hasDot: boolean;
}

/** Reads a request's URL as NGINX does, or gives the status with which to refuse it. */
export function parseTarget(url: string): Target | 400 | 414 {
  if (url.length > MAX_URL_LENGTH) return 414;
  if (url && PLAIN.test(url)) return { path: url, routePath: url, hasDot: false };
  const raw = withoutQuery(url);
  if (!NEEDS_WORK.test(raw)) return { path: raw, routePath: raw, hasDot: raw.includes('.') };

  const local = raw.replace(/^https?:\/\/[^/]*\/?/i, '/').replace(/[\x80-\xff]/g, encodeByte);
  const decoded = decode(local);
  if (!decoded?.startsWith('/') || decoded.includes('\0')) return 400;
  if (/^\.\.(\/|$)/.test(posix.normalize(`.${decoded}`))) return 400;

  const path = posix.normalize(decoded.replace(/\/\.\.?$/, '$&/'));
  return {
    path,
    routePath: /%2[5f]/i.test(local) ? local : encodePath(path),
    hasDot: path.includes('.'),
  };
}

/** Node hands over the bytes of a URL as Latin-1. */
function encodeByte(byte: string): string {
  return `%${byte.charCodeAt(0).toString(16)}`;
}

function decode(path: string): string | undefined {
  try {
    return decodeURIComponent(path);
  } catch {
    return undefined;
  }
}
