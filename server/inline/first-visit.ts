import type { Request } from '../http';

const COOKIE = 'h2split-inline';
const HAS_COOKIE = new RegExp(`(?:^|;) *${COOKIE}=`);
const COOKIE_SECONDS = 30 * 24 * 60 * 60;
/** A CDN obeys these over Cache-Control. */
const CDN_HEADERS = ['cdn-cache-control', 'cloudflare-cdn-cache-control', 'surrogate-control'];

/** Whether nothing says that the client has been here, and it would tell on its next visit. */
export function isFirstVisit({ headers }: Request): boolean {
  if (HAS_COOKIE.test(headers.cookie ?? '') || headers['if-none-match'] || headers.range)
    return false;
  // A frame in another site's page never sends the cookie back.
  return !(
    headers['sec-fetch-site'] === 'cross-site' && headers['sec-fetch-dest']?.includes('frame')
  );
}

/** The headers that keep an inlined page to its visitor, and mark that visitor. */
export function firstVisitHeaders(
  request: Request,
  base: string,
  chosen: (name: string) => unknown,
): Record<string, string> {
  const secure = request.headers[':scheme'] === 'https' ? '; Secure' : '';
  // `no-store` would also keep the page out of the back/forward cache, so that is the app's call.
  const reuse = /no-store/i.test(String(chosen('cache-control'))) ? 'no-store' : 'no-cache';
  // With its slash, the path would leave out the page at `/app`.
  const path = base.replace(/(?<=.)\/$/, '');
  return {
    'set-cookie': `${COOKIE}=1; Path=${path}; Max-Age=${COOKIE_SECONDS}; HttpOnly; SameSite=Lax${secure}`,
    'cache-control': `private, ${reuse}`,
    vary: 'Cookie',
    ...Object.fromEntries(CDN_HEADERS.filter(chosen).map((name) => [name, 'no-store'])),
  };
}
