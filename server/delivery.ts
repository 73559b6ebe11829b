import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { NAMES_FILE } from '../manifest/navigation';
import { Site } from '../manifest/site';
import { tagsFor, type Tags } from '../manifest/tags';
import type { Manifest } from '../manifest/types';
import { asFolder, isWithin } from '../manifest/url-path';
import { userError } from '../manifest/user-error';
import { abort, type Request, type Response } from './http';
import { ManifestSource } from './manifest-source';
import { messages } from './messages';
import type { Settings } from './options';
import { sendReply, statusReply, type Reply } from './reply';
import { Responder, statusAnswer, type Answer, type Outcome } from './responder';
import { keepCookiesPrivate } from './shared-caches';
import { parseTarget } from './target';

// A mount such as `/:tenant` takes as many values as clients care to send.
const MAX_MOUNTS = 16;

/** A request's whole URL, and the part of it at which a framework mounted the middleware. */
export interface Location {
  url: string;
  mount?: string;
}

/** Everything that the middleware and the server share: the current release, and how to answer. */
export class Delivery {
  private readonly source: ManifestSource;
  private readonly respondersByMount = new Map<string, Responder>();
  private manifest: Manifest | undefined;

  constructor(
    caller: string,
    private readonly settings: Settings,
  ) {
    this.source = new ManifestSource(settings);
    const readsFiles = settings.serve === 'site' || settings.inline;
    if (readsFiles && !this.source.dir) throw userError(messages.noFolder(caller));
    const { notFound } = settings;
    if (notFound && this.source.dir && !existsSync(join(this.source.dir, notFound))) {
      throw userError(messages.noErrorPage(notFound, this.source.dir));
    }
    this.responder(this.source.current());
  }

  /** Finds the answer to a request, or hints the page that the app will render. */
  handle(request: Request, response: Response, { url, mount }: Location): Outcome {
    if (request.method !== 'GET' && request.method !== 'HEAD') return undefined;
    const target = parseTarget(url);
    if (typeof target === 'number') {
      return this.settings.serve === 'site' ? statusAnswer(target) : undefined;
    }

    let responder = this.responder(this.source.current(), mount);
    const name = target.hasDot && responder.site.fileAt(target.path);
    // The file may belong to a release that went live since the last check.
    if (name && NAMES_FILE.test(name) && !responder.site.asset(name)) {
      responder = this.responder(this.source.latest(), mount);
    }
    const outcome = responder.respond(target, request, response);
    if (!(outcome instanceof Promise)) return outcome;
    return outcome.catch((error: Error) => ({ reply: () => this.failure(request, error) }));
  }

  /** A 404, with the file `name` for those who would show it. */
  notFound(name: string, request: Request): Answer {
    return { reply: () => this.responder(this.source.current()).notFound(name, request) };
  }

  /** The reply, for a framework that writes it itself. */
  async replyOf(answer: Answer, request: Request, response: Response): Promise<Reply> {
    try {
      const reply = await answer.reply();
      keepCookiesPrivate(response);
      return reply;
    } catch (error) {
      return this.failure(request, error as Error);
    }
  }

  async send(answer: Answer, request: Request, response: Response): Promise<void> {
    const { timeout } = this.settings;
    try {
      await sendReply(await this.replyOf(answer, request, response), request, response, timeout);
    } catch (error) {
      const reply = this.failure(request, error as Error);
      if (response.headersSent) abort(response);
      else await sendReply(reply, request, response, timeout);
    }
  }

  private failure({ url }: Request, { message }: Error): Reply {
    this.settings.onWarning(messages.failedRequest(url!, message));
    return statusReply(500);
  }

  tags({ url, mount }: Location, nonce?: string): Tags {
    const { site } = this.responder(this.source.current(), mount);
    const target = parseTarget(url);
    const path = typeof target === 'number' ? '' : target.routePath;
    const page = (path && site.routeAt(path)) || site.manifest.fallback;
    if (!page) throw userError(messages.noRoute(url));
    return tagsFor(site, page, path, nonce);
  }

  private responder(manifest: Manifest, mount = ''): Responder {
    if (manifest !== this.manifest || this.respondersByMount.size > MAX_MOUNTS) {
      this.manifest = manifest;
      this.respondersByMount.clear();
    }
    let responder = this.respondersByMount.get(mount);
    if (!responder) {
      const { base = baseAt(mount, manifest), publicPath } = this.settings;
      const site = new Site(manifest, { base, publicPath }, this.source.name);
      responder = new Responder(site, this.source.dir, this.settings);
      this.respondersByMount.set(mount, responder);
    }
    return responder;
  }
}

/** A mount is the site's base, unless it picks some of the routes, as `/admin` might. */
function baseAt(mount: string, { routes }: Manifest): string {
  const folder = asFolder(mount);
  const within = routes.filter((route) => isWithin(route.path, folder)).length;
  return within > 0 && within < routes.length ? '/' : folder.replace(/[:*#?]|(?<=\/)\./g, escape);
}

function escape(character: string): string {
  return `%${character.charCodeAt(0).toString(16)}`;
}
