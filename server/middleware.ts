import type { Tags } from '../manifest/tags';
import { Delivery, type Location } from './delivery';
import type { Request, Response } from './http';
import { inlinedTags } from './inline';
import { readOptions, type MiddlewareOptions } from './options';

/** Express's additions to a request. */
type MountedRequest = Request & { originalUrl?: string; baseUrl?: string };

/** The parts of Koa and Fastify that are used, so that these types need neither installed. */
interface KoaContext {
  req: Request;
  res: Response;
  originalUrl: string;
  mountPath?: string;
  respond?: boolean;
}

interface FastifyReply {
  raw: Response;
  getHeaders(): Record<string, number | string | string[] | undefined>;
  hijack(): unknown;
}

export interface PushMiddleware {
  /** For Express, Connect, and plain `http` or `http2`. */
  (request: Request, response: Response, next: () => void): void;
  /** For Koa: `app.use(push.koa)`. */
  koa(context: KoaContext, next: () => Promise<unknown>): Promise<void>;
  /** For Fastify: `app.addHook('onRequest', push.fastify)`. */
  fastify(request: { raw: Request }, reply: FastifyReply, done: () => void): void;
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
    const outcome = delivery.handle(request, response, location);
    if (outcome === false) next();
    else if (outcome !== true) void outcome.then((isAnswered) => isAnswered || next());
  }

  async function koa(context: KoaContext, next: () => Promise<unknown>): Promise<void> {
    const location = locate(context.req, context.originalUrl, context.mountPath);
    if (await delivery.handle(context.req, context.res, location)) context.respond = false;
    else await next();
  }

  function fastify({ raw }: { raw: Request }, reply: FastifyReply, done: () => void): void {
    // Fastify holds back the headers of earlier hooks, and a file should have them too.
    const held = Object.entries(reply.getHeaders()).filter(([name]) => !reply.raw.hasHeader(name));
    for (const [name, value] of held) if (value !== undefined) reply.raw.setHeader(name, value);

    void Promise.resolve(delivery.handle(raw, reply.raw, { url: raw.url! })).then((isAnswered) => {
      if (isAnswered) reply.hijack();
      else for (const [name] of held) reply.raw.removeHeader(name);
      done();
    });
  }

  function tags(page: MountedRequest | string, { nonce }: { nonce?: string } = {}): Tags {
    if (typeof page === 'string') return delivery.tags({ url: page }, nonce);
    const location = { url: page.originalUrl ?? page.url!, mount: mounts.get(page) };
    return inlinedTags(page, delivery.tags(location, nonce), nonce);
  }

  return Object.assign(middleware, { koa, fastify, tags });
}
