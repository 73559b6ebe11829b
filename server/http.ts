import { STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';

export type Request = IncomingMessage | Http2ServerRequest;
export type Response = ServerResponse | Http2ServerResponse;

/** By shape, since bridges such as http2-express replace the prototype. */
export function streamOf(response: Response): Http2ServerResponse['stream'] | undefined {
  const { stream } = response as Partial<Http2ServerResponse>;
  return typeof stream?.pushStream === 'function' ? stream : undefined;
}

export function isGone(response: Response): boolean {
  const stream = streamOf(response);
  return stream ? stream.closed || stream.destroyed : response.destroyed;
}

/** An HTTP/2 response waits for trailers, and so ends in a frame of its own after its last byte. */
export function forgoTrailers(response: Response): void {
  const stream = streamOf(response);
  if (!stream) return;
  const { respond } = stream;
  stream.respond = (headers, options) =>
    respond.call(stream, headers, { ...options, waitForTrailers: false });
}

export function sendStatus(response: Response, status: number, headers = {}): void {
  if (isGone(response)) return;
  const body = `${STATUS_CODES[status]}\n`;
  response.writeHead(status, {
    'content-type': 'text/plain; charset=utf-8',
    'content-length': body.length,
    // A file that is missing during a deploy is there a moment later.
    'cache-control': 'no-store',
    ...headers,
  });
  response.end(body);
}

/** Ends a response so that no client takes it for complete, as it might after a plain close. */
export function abort(response: Response): void {
  const stream = streamOf(response);
  if (stream) stream.destroy(new Error('The body was cut short.'));
  else response.destroy();
}
