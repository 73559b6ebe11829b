import * as http from 'node:http';
import * as https from 'node:https';
import { isIP } from 'node:net';
import type { Duplex, Writable } from 'node:stream';
import { checkServerIdentity, type TLSSocket } from 'node:tls';
import { PROXY_HEADER } from '../../manifest/hints';
import { withoutQuery } from '../../manifest/url-path';
import { abort, isGone, streamOf, type Request, type Response } from '../http';
import { messages } from '../messages';
import type { Settings } from '../options';
import { sendReply, statusReply } from '../reply';
import { parseTarget } from '../target';

/** These concern one connection (RFC 9110, 7.6.1), and HTTP/2 forbids most of them. */
export const HOP_BY_HOP =
  /^(connection|keep-alive|proxy-connection|te|trailer|transfer-encoding|upgrade|http2-settings)$/i;

/** The origin for the longest path that the request lies under. `/` is left to the caller. */
export function upstreamOf({ url }: Request, proxy: Record<string, string>): string | undefined {
  let longest: string | undefined;
  for (const folder in proxy) {
    const target = parseTarget(url!);
    const path = typeof target === 'number' ? withoutQuery(url!) : target.path;
    const holds = folder !== '/' && `${path}/`.startsWith(folder.replace(/\/?$/, '/'));
    if (holds && folder.length > (longest?.length ?? 0)) longest = folder;
  }
  return longest && proxy[longest];
}

/** Passes a request on, and its response back. */
export function forward(
  origin: string,
  request: Request,
  response: Response,
  settings: Settings,
): void {
  if (isGone(response)) return;
  const fail = (status: number, { message }: Error): void => {
    if (isGone(response) || response.writableEnded) return;
    settings.onWarning(messages.failedUpstream(origin, request.url!, message));
    if (response.headersSent) abort(response);
    else void sendReply(statusReply(status), request, response, settings.timeout);
  };

  let upstream: http.ClientRequest;
  try {
    upstream = open(origin, request);
  } catch (error) {
    // HTTP/2 lets through some paths and headers that HTTP/1.1 cannot carry.
    return fail(400, error as Error);
  }
  // A little before the visitor's own connection would be cut off as idle.
  upstream.setTimeout(Math.ceil(settings.timeout * 0.9), () => {
    fail(504, new Error('it took too long'));
    upstream.destroy();
  });
  upstream.on('error', (error) => fail(502, error));
  upstream.on('response', (answer) => {
    answer.on('error', (error) => fail(502, error));
    try {
      response.writeHead(answer.statusCode!, endToEnd(answer.headers));
      // An event stream may have nothing to say for a while.
      if (!streamOf(response)) (response as http.ServerResponse).flushHeaders();
      answer.pipe(response as Writable);
    } catch (error) {
      upstream.destroy(error as Error);
    }
  });
  response.once('close', () => upstream.destroy());
  request.pipe(upstream);
}

/** Joins a WebSocket to the upstream, which gets the handshake and answers it. */
export function tunnel(
  origin: string,
  request: http.IncomingMessage,
  client: Duplex,
  head: Buffer,
): void {
  const upstream = open(origin, request, { connection: 'upgrade', upgrade: 'websocket' });
  const headOf = ({ statusCode, statusMessage }: http.IncomingMessage, lines: string[]): string =>
    [`HTTP/1.1 ${statusCode} ${statusMessage}`, ...lines, '', ''].join('\r\n');

  client.on('error', () => {}).once('close', () => upstream.destroy());
  upstream.on('error', () => client.end('HTTP/1.1 502 Bad Gateway\r\nConnection: close\r\n\r\n'));
  upstream.on('response', (answer) => {
    client.write(
      headOf(answer, linesOf({ ...endToEnd(answer.headers), connection: 'close' })),
      'latin1',
    );
    answer.on('error', () => client.destroy()).pipe(client);
  });
  upstream.on('upgrade', (answer, socket, upstreamHead) => {
    client.write(headOf(answer, linesOf(answer.headers)), 'latin1');
    client.write(upstreamHead);
    socket.write(head);
    socket.on('error', () => client.destroy());
    client.once('close', () => socket.destroy());
    socket.pipe(client).pipe(socket);
  });
  upstream.end();
}

function linesOf(headers: http.IncomingHttpHeaders): string[] {
  return Object.entries(headers).flatMap(([name, values]) =>
    [values].flat().map((value) => `${name}: ${value}`),
  );
}

function open(
  origin: string,
  request: Request,
  more?: http.OutgoingHttpHeaders,
): http.ClientRequest {
  const { headers: given, socket } = request;
  const url = new URL(origin);
  const host = given[':authority'] ?? given.host ?? url.host;
  const isSecure = (socket as TLSSocket).encrypted;
  const headers: http.OutgoingHttpHeaders = {
    ...endToEnd(given),
    host: String(host),
    'x-forwarded-for': [given['x-forwarded-for'] ?? [], socket.remoteAddress ?? []]
      .flat()
      .join(', '),
    'x-forwarded-host': host,
    // Without TLS, the balancer in front knows the visitor's scheme.
    'x-forwarded-proto': isSecure ? 'https' : (given['x-forwarded-proto'] ?? 'http'),
    ...more,
  };
  delete headers[PROXY_HEADER.name];
  // Node frames the body of a DELETE or a GET only if it is told to.
  if (hasBodyOfUnknownLength(request)) headers['transfer-encoding'] = 'chunked';

  const options = { method: request.method, path: request.url, headers };
  if (url.protocol === 'http:') return http.request(url, options);
  // By default the certificate would have to be for the visitor's Host.
  const name = url.hostname.replace(/^\[|\]$/g, '');
  return https.request(url, {
    ...options,
    servername: isIP(name) ? '' : name,
    checkServerIdentity: (_, cert) => checkServerIdentity(name, cert),
  });
}

function hasBodyOfUnknownLength(request: Request): boolean {
  if (request.headers['content-length'] !== undefined) return false;
  return 'stream' in request
    ? !request.stream.endAfterHeaders
    : 'transfer-encoding' in request.headers;
}

function endToEnd(headers: http.IncomingHttpHeaders): http.IncomingHttpHeaders {
  const named = headers.connection?.toLowerCase().split(/\s*,\s*/) ?? [];
  // Were the length dropped on a client's word, the body would be read as another request.
  const isDropped = (name: string): boolean =>
    name.startsWith(':') ||
    HOP_BY_HOP.test(name) ||
    (named.includes(name) && name !== 'content-length');
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !isDropped(name)));
}
