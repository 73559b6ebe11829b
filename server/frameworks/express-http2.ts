// Express's session middleware uses parts of an HTTP/1 response that an HTTP/2 response lacks.
import { OutgoingMessage } from 'node:http';
import { editHttp2Headers, override, type Response } from '../http';

/** Where HTTP/1's `setHeader` keeps its headers. cookie-session calls that on any Express response. */
const HTTP1_HEADERS = Object.getOwnPropertySymbols(new OutgoingMessage()).find(
  ({ description }) => description === 'kOutHeaders',
);

/** Makes express-session and cookie-session work under a bridge such as http2-express. */
export function supportSessions(response: Response & { _implicitHeader?: () => void }): void {
  if (response._implicitHeader) return;
  override(response, '_implicitHeader', () => {
    if (!response.headersSent) response.writeHead(response.statusCode);
  });
  if (HTTP1_HEADERS) Object.assign(response, { [HTTP1_HEADERS]: null });
  editHttp2Headers(response, (headers) => {
    const cookies = http1Cookies(response);
    if (cookies)
      headers['set-cookie'] = [...new Set([headers['set-cookie'] ?? [], cookies].flat())];
  });
}

/** The cookies that were set on an HTTP/2 response as if it were one of HTTP/1. */
export function http1Cookies(response: Response): string[] | undefined {
  if (!HTTP1_HEADERS || !(HTTP1_HEADERS in response)) return undefined;
  return OutgoingMessage.prototype.getHeader.call(response, 'set-cookie') as string[] | undefined;
}
