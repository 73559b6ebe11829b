import { Http2ServerResponse, type ServerHttp2Stream } from 'node:http2';
import { PUSH_COOKIE, type Hint } from '../manifest/hints';
import type { FileSender } from './files/send';
import { abort, forgoTrailers, type Request } from './http';

/** The tokens that the client's cookie lists. */
export function heldTokens({ headers }: Request): string {
  const [, tokens = ''] = COOKIE.exec(headers.cookie ?? '') ?? [];
  return tokens;
}

const COOKIE = new RegExp(`(?:^|;) *${PUSH_COOKIE.name}=([\\w-]{0,${PUSH_COOKIE.maxLength}})`);

export function pushCookie(request: Request, pushed: Hint[], base: string): string {
  const tokens = pushed.map(({ token }) => token).join('') + heldTokens(request);
  const secure = request.headers[':scheme'] === 'https' ? '; Secure' : '';
  const value = tokens.slice(0, PUSH_COOKIE.maxLength);
  return `${PUSH_COOKIE.name}=${value}${PUSH_COOKIE.attributes(base)}${secure}`;
}

/** Promises a file and sends it. Whatever goes wrong costs that push alone. */
export function push(
  stream: ServerHttp2Stream,
  request: Request,
  { name, url }: Hint,
  files: FileSender,
): void {
  // A cache matches the pushed answer's Vary against the promised request.
  const accepted = request.headers['accept-encoding'];
  const headers = { ':path': url, ...(accepted && { 'accept-encoding': accepted }) };

  stream.pushStream(headers, (error, pushed) => {
    if (error) return;
    // A client may refuse or reset any push.
    pushed.on('error', () => {});
    const response = new Http2ServerResponse(pushed);
    // Node may reset a pushed stream that waits for them.
    forgoTrailers(response);
    files
      .find(name, { headers })
      .then((found) => (found ? files.send(found, { headers }, response) : abort(response)))
      .catch(() => abort(response));
  });
}
