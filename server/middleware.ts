import type { Tags } from '../manifest/tags';
import { Delivery, type Location } from './delivery';
import { handleInConnect, type MountedRequest } from './frameworks/connect';
import { handleInFastify, type FastifyReply, type FastifyRequest } from './frameworks/fastify';
import { handleInKoa, type KoaContext } from './frameworks/koa';
import type { Request, Response } from './http';
import { inlinedTags } from './inline';
import { readOptions, type MiddlewareOptions } from './options';

export interface PushMiddleware {
  /** For Express, Connect, and plain `http` or `http2`. */
  (request: Request, response: Response, next: () => void): void;
  /** For Koa: `app.use(push.koa)`. */
  koa(context: KoaContext, next: () => Promise<unknown>): Promise<void>;
  /** For Fastify: `app.addHook('onRequest', push.fastify)`. */
  fastify(request: FastifyRequest, reply: FastifyReply, done: () => void): void;
  /** The tags that load the page of a request, or of a path. */
  tags(page: Request | string, options?: { nonce?: string }): Tags;
}

/** Hints each page's files before the app renders it, and serves those files. */
export function pushMiddleware(options: MiddlewareOptions): PushMiddleware {
  const delivery = new Delivery('pushMiddleware', readOptions('pushMiddleware', options));
  // Express forgets a mount once the request has moved on to a route handler.
  const mounts = new WeakMap<Request, string>();

  function locate(request: Request, url: string, mount?: string): Location {
    if (mount) mounts.set(request, mount);
    return { url, mount };
  }

  function middleware(request: MountedRequest, response: Response, next: () => void): void {
    const location = locate(request, request.originalUrl ?? request.url!, request.baseUrl);
    handleInConnect(delivery, location, request, response, next);
  }

  function koa(context: KoaContext, next: () => Promise<unknown>): Promise<void> {
    const location = locate(context.req, context.originalUrl, context.mountPath);
    return handleInKoa(delivery, location, context, next);
  }

  function fastify(request: FastifyRequest, reply: FastifyReply, done: () => void): void {
    void handleInFastify(delivery, request, reply).then(() => done());
  }

  function tags(page: MountedRequest | string, { nonce }: { nonce?: string } = {}): Tags {
    if (typeof page === 'string') return delivery.tags({ url: page }, nonce);
    const location = { url: page.originalUrl ?? page.url!, mount: mounts.get(page) };
    return inlinedTags(page, delivery.tags(location, nonce), nonce);
  }

  return Object.assign(middleware, { koa, fastify, tags });
}
