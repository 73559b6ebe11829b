import { IncomingMessage } from 'node:http';
import type { Server } from 'node:net';
import type { Duplex } from 'node:stream';
import { tunnel, upstreamOf } from './proxy';

/**
 * Gives the class for a server's HTTP/1.1 requests. Once a server listens for upgrades, Node takes
 * every request that offers one, such as to `h2c`, away from the usual listener.
 */
export function requestClass(proxy: Record<string, string> | undefined): typeof IncomingMessage {
  if (!proxy) return IncomingMessage;
  const offering = new WeakSet<IncomingMessage>();
  return class extends IncomingMessage {
    set upgrade(isOffered: boolean) {
      if (isOffered) offering.add(this);
      else offering.delete(this);
    }

    get upgrade(): boolean {
      const isWebSocket = offering.has(this) && /^websocket$/i.test(this.headers.upgrade ?? '');
      return isWebSocket && originFor(this, proxy) !== undefined;
    }
  };
}

export function forwardWebSockets(server: Server, proxy: Record<string, string> | undefined): void {
  if (!proxy) return;
  server.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    try {
      tunnel(originFor(request, proxy)!, request, socket, head);
    } catch {
      socket.destroy();
    }
  });
}

function originFor(request: IncomingMessage, proxy: Record<string, string>): string | undefined {
  return upstreamOf(request, proxy) ?? proxy['/'];
}
