import type { ServerResponse } from 'node:http';
import type { Http2Session } from 'node:http2';
import type { Server, Socket } from 'node:net';
import { streamOf, type Request, type Response } from './http';

const GRACE_MS = 10_000;

/**
 * Makes `server.close()` finish the responses under way and end every connection. Left alone, it
 * waits for ever on an idle HTTP/2 session, which every browser keeps.
 */
export function closeGracefully(server: Server, isSecure: boolean): void {
  const connections = new Set<Socket>();
  const sessions = new Set<Http2Session>();
  const responsesByHttp1Socket = new Map<Socket, number>();
  let isClosing = false;

  server.on('connection', (socket: Socket) => {
    connections.add(socket.once('close', () => connections.delete(socket)));
  });
  server.on('session', (session: Http2Session) => {
    sessions.add(session.once('close', () => sessions.delete(session)));
    if (isClosing) session.close();
  });
  server.on(
    isSecure ? 'secureConnection' : 'connection',
    (socket: Socket & { alpnProtocol?: unknown }) => {
      if (socket.alpnProtocol === 'h2') return;
      responsesByHttp1Socket.set(socket, 0);
      socket.once('close', () => responsesByHttp1Socket.delete(socket));
      count(socket, 0);
    },
  );
  server.prependListener('request', ({ socket }: Request, response: Response) => {
    if (streamOf(response)) return;
    count(socket, 1);
    (response as ServerResponse).on('close', () => count(socket, -1));
  });

  function count(socket: Socket, change: number): void {
    const responses = responsesByHttp1Socket.get(socket);
    if (responses === undefined) return;
    responsesByHttp1Socket.set(socket, responses + change);
    if (isClosing && responses + change === 0) socket.destroySoon();
  }

  const close = server.close.bind(server);
  server.close = (callback) => {
    isClosing = true;
    sessions.forEach((session) => session.close());
    responsesByHttp1Socket.forEach((_, socket) => count(socket, 0));
    const deadline = setTimeout(() => connections.forEach((socket) => socket.destroy()), GRACE_MS);
    deadline.unref();
    server.once('close', () => {
      clearTimeout(deadline);
      isClosing = false;
    });
    close(callback);
    return server;
  };
}
