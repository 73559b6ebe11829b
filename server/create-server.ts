import { createServer as createHttp1Server, type Server } from 'node:http';
import { createSecureServer, type Http2SecureServer } from 'node:http2';
import { developmentCertificate, readCertificate } from './certificate';
import { Delivery } from './delivery';
import type { Request, Response } from './http';
import { readOptions, type DeliveryOptions, type ServerOptions, type Settings } from './options';
import { statusAnswer } from './responder';
import { closeGracefully } from './shutdown';

// Node's default is no limit, and each stream of a large file holds a descriptor.
const MAX_CONCURRENT_STREAMS = 128;

/** A server for the whole site, with HTTP/2 and HTTP/1.1 over TLS. Call `listen` on it. */
export function createServer(options: ServerOptions): Http2SecureServer {
  const settings = readOptions('createServer', options);
  const { cert, key } = options;
  const listener = siteListener(settings);
  const server = createSecureServer(
    {
      ...((cert ?? key) && readCertificate(cert, key)),
      allowHTTP1: true,
      handshakeTimeout: settings.timeout,
      settings: { maxConcurrentStreams: MAX_CONCURRENT_STREAMS },
      // In megabytes. It counts bodies that wait for the client, though sessions share them.
      maxSessionMemory: 64,
    },
    listener,
  );
  server.setTimeout(settings.timeout);
  closeGracefully(server, true);
  if (!cert) listenOnceCertified(server);
  return server;
}

/** The same over plain HTTP/1.1, for use behind a proxy that ends TLS. */
export function createPlainServer(options: DeliveryOptions): Server {
  const settings = readOptions('createServer', options);
  const server = createHttp1Server(siteListener(settings)).setTimeout(settings.timeout);
  // Longer than a balancer's usual minute, or it would reuse a connection that is closing.
  server.keepAliveTimeout = 65_000;
  closeGracefully(server, false);
  return server;
}

function siteListener(settings: Settings): (request: Request, response: Response) => void {
  const delivery = new Delivery('createServer', { ...settings, serve: 'site' });
  return async (request, response) => {
    const answer =
      request.method === 'GET' || request.method === 'HEAD'
        ? await delivery.handle(request, response, { url: request.url! })
        : statusAnswer(405, { allow: 'GET, HEAD' });
    await delivery.send(answer ?? statusAnswer(404), request, response);
  };
}

function listenOnceCertified(server: Http2SecureServer): void {
  const listen = server.listen.bind(server) as (...args: unknown[]) => void;
  server.listen = (...args: unknown[]) => {
    developmentCertificate()
      .then(({ cert, key }) => {
        server.setSecureContext({ cert, key });
        listen(...args);
      })
      .catch((error) => server.emit('error', error));
    return server;
  };
}
