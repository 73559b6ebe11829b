import { createServer as createHttp1Server, type Server } from 'node:http';
import { createSecureServer, type Http2SecureServer } from 'node:http2';
import { developmentCertificate, readCertificate } from './certificate';
import { readOptions, type ServerOptions } from './options';
import { closeGracefully } from './shutdown';
import { siteListener } from './standalone/listener';
import { followCertificate } from './standalone/renewal';
import { forwardWebSockets, requestClass } from './standalone/websockets';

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
      Http1IncomingMessage: requestClass(settings.proxy),
      handshakeTimeout: settings.timeout,
      settings: { maxConcurrentStreams: MAX_CONCURRENT_STREAMS },
      // In megabytes. It counts bodies that wait for the client, though sessions share them.
      maxSessionMemory: 64,
    },
    listener,
  );
  server.setTimeout(settings.timeout);
  closeGracefully(server, true);
  forwardWebSockets(server, settings.proxy);
  if (cert) followCertificate(server, settings);
  else listenOnceCertified(server);
  return server;
}

/** The same over plain HTTP/1.1, for use behind a proxy that ends TLS. */
export function createPlainServer(options: ServerOptions): Server {
  const settings = readOptions('createServer', options);
  const server = createHttp1Server(
    { IncomingMessage: requestClass(settings.proxy) },
    siteListener(settings),
  );
  server.setTimeout(settings.timeout);
  forwardWebSockets(server, settings.proxy);
  // Longer than a balancer's usual minute, or it would reuse a connection that is closing.
  server.keepAliveTimeout = 65_000;
  closeGracefully(server, false);
  return server;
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
