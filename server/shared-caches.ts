// A shared cache stores a response along with its Set-Cookie (RFC 9111, 7.3), and would hand one
// visitor's session to the next. Even `no-cache` lets it.
import type { OutgoingHttpHeader } from 'node:http';
import { http1Cookies } from './frameworks/express-http2';
import { editHttp2Headers, override, streamOf, type Response } from './http';
import type { Http1Internals } from './late-headers';

const FOR_SHARED_CACHES = /^(public|private|s-maxage)\b/i;
const UNSHARED = /(?:^|,)\s*(?:private|no-store)\s*(?:,|$)/i;

/** The Cache-Control that says the same to browsers, and keeps shared caches out. */
export function asPrivate(policy: OutgoingHttpHeader | undefined): string {
  const text = String(policy ?? '');
  const directives = text.split(',').map((directive) => directive.trim());
  const kept = directives.filter((directive) => directive && !FOR_SHARED_CACHES.test(directive));
  return /no-store/i.test(text) ? text : ['private', ...kept].join(', ');
}

export function isMeantForSharing(policy: OutgoingHttpHeader | undefined): boolean {
  const text = String(policy ?? '');
  return /public|s-maxage|max-age=0*[1-9]/i.test(text) && !UNSHARED.test(text);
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

  // Not in `writeHead`, where an earlier middleware's wrapper runs after ours.
  const internal = response as Http1Internals;
  const store = internal._storeHeader;
  override(internal, '_storeHeader', (...args) => {
    if (response.hasHeader('set-cookie')) {
      response.setHeader('cache-control', asPrivate(response.getHeader('cache-control')));
    }
    store?.apply(response, args);
  });
}
