// A shared cache stores a response along with its Set-Cookie (RFC 9111, 7.3), and would hand one
// visitor's session to the next. Even `no-cache` lets it.
import type { OutgoingHttpHeader } from 'node:http';
import { http1Cookies } from './frameworks/express-http2';
import { editHttp2Headers, streamOf, type Response } from './http';

const FOR_SHARED_CACHES = /^(public|private|s-maxage)\b/i;
const UNSHARED = /(?:^|,)\s*(?:private|no-store)\s*(?:,|$)/i;

/** The Cache-Control that says the same to browsers, and keeps shared caches out. */
export function asPrivate(policy: OutgoingHttpHeader | undefined): string {
  const text = String(policy ?? '');
  const directives = text.split(',').map((directive) => directive.trim());
  const kept = directives.filter((directive) => directive && !FOR_SHARED_CACHES.test(directive));
  return /no-store/i.test(text) ? text : ['private', ...kept].join(', ');
}

/** A file's Cache-Control, given what the app has set. A bare `private` names no lifetime. */
export function withAppPolicy(ours: string, apps: string): string {
  if (!UNSHARED.test(apps)) return ours;
  return /^\s*private\s*$/i.test(apps) ? asPrivate(ours) : apps;
}

/** Makes the response private if it leaves with a cookie. Sessions set theirs at the last moment. */
export function keepCookiesPrivate(response: Response): void {
  if (streamOf(response)) {
    return editHttp2Headers(response, (headers) => {
      if (!headers['set-cookie'] && !http1Cookies(response)) return;
      headers['cache-control'] = asPrivate(headers['cache-control']);
    });
  }

  // An earlier middleware's `writeHead` runs after ours. Only this step of Node's follows it.
  const internal = response as { _storeHeader?: (...args: unknown[]) => void };
  const store = internal._storeHeader;
  internal._storeHeader = (...args) => {
    if (response.hasHeader('set-cookie')) {
      response.setHeader('cache-control', asPrivate(response.getHeader('cache-control')));
    }
    store?.apply(response, args);
  };
}
