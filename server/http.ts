import { type IncomingMessage, type OutgoingHttpHeaders, type ServerResponse } from 'node:http';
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

/**
 * Replaces a method of one response. V8 takes a function that is written straight into a property
 * for long-lived, and allocates it, slowly, among the old objects.
 */
export function override<T, Name extends keyof T>(target: T, name: Name, method: T[Name]): void {
  target[name] = method;
}

/** Lets `edit` change an HTTP/2 response's headers as they leave. The latest `edit` runs first. */
export function editHttp2Headers(
  response: Response,
  edit: (headers: OutgoingHttpHeaders) => void,
): void {
  const stream = streamOf(response)!;
  const { respond } = stream;
  override(stream, 'respond', (headers = {}, options) => {
    edit(headers);
    respond.call(stream, headers, options);
  });
}

/** An HTTP/2 response waits for trailers, and so ends in a frame of its own after its last byte. */
export function forgoTrailers(response: Response): void {
  const stream = streamOf(response);
  if (!stream) return;
  const { respond } = stream;
  override(stream, 'respond', (headers, options) =>
    respond.call(stream, headers, { ...options, waitForTrailers: false }),
  );
}

/** Ends a response so that no client takes it for complete, as it might after a plain close. */
export function abort(response: Response): void {
  const stream = streamOf(response);
  if (stream) stream.destroy(new Error('The body was cut short.'));
  else response.destroy();
}
