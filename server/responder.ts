import { posix } from 'node:path';
import { NAMES_FILE, purposeOf, type Purpose } from '../manifest/navigation';
import { HIDDEN_PATH, type Site } from '../manifest/site';
import type { Page, Route } from '../manifest/types';
import { encodePath, encodeUnsafe, withoutQuery } from '../manifest/url-path';
import { misplacedFile } from './files/deep-links';
import { FileSender } from './files/send';
import { Hinter } from './hinter';
import type { Request, Response } from './http';
import { Inliner } from './inline';
import type { Settings } from './options';
import { statusReply, type Reply } from './reply';
import type { Target } from './target';

/** What the site has for a request. Nothing is hinted or sent until `reply` is called. */
export interface Answer {
  /** Set where the answer stands in for a URL that is no file's, and may be the app's. */
  standsIn?: 'route' | 'fallback';
  reply(): Reply | Promise<Reply>;
}

/** No answer leaves the request to the app. A page that is only hinted waits for no promise. */
export type Outcome = Answer | undefined | Promise<Answer | undefined>;

/** A file that could answer a request, and the page to hint if it does. */
interface Candidate {
  name: string;
  page?: Page;
  standsIn?: Answer['standsIn'];
}

/** Decides what a GET or HEAD gets from one site. hosts/nginx/ takes the same steps. */
export class Responder {
  private readonly files: FileSender | undefined;
  private readonly hinter: Hinter;
  private readonly inliner: Inliner | undefined;

  constructor(
    readonly site: Site,
    dir: string | undefined,
    private readonly settings: Settings,
  ) {
    this.files = dir ? new FileSender(site, dir, settings) : undefined;
    this.hinter = new Hinter(site, this.files, settings);
    if (settings.inline) this.inliner = new Inliner(site, this.files!, this.hinter, settings);
  }

  respond(target: Target, request: Request, response: Response): Outcome {
    const { site, settings } = this;
    const mayBeFile = target.hasDot || site.hasNameWithoutDot;
    const name = settings.serve && mayBeFile && site.fileAt(target.path);
    if (name && site.isPrivate(name)) return statusAnswer(404);
    if (name && site.isResource(name)) return this.firstOf([{ name }], target, request, response);

    const purpose = purposeOf(request.headers);
    const route = this.routeFor(target, purpose);
    if (settings.serve === 'site') return this.fromSite(target, purpose, route, request, response);
    if (!route || !wantsPage(purpose)) return undefined;
    const visit = { page: route, path: target.routePath, request, response };
    if (this.inliner?.suits(request)) return this.inliner.offer(visit).then(() => undefined);
    this.hinter.hint(visit);
    return undefined;
  }

  async notFound(name: string, { headers }: Request): Promise<Reply> {
    // Conditions and ranges are about the file that is missing.
    const request = { headers: { 'accept-encoding': headers['accept-encoding'] } };
    const found =
      wantsPage(purposeOf(headers)) && (await this.files?.find(name, request, undefined, true));
    if (!found) return statusReply(404);
    const page = this.files!.reply(found, request);
    delete page.headers.etag;
    return { ...page, status: 404, headers: { ...page.headers, 'cache-control': 'no-store' } };
  }

  private async fromSite(
    target: Target,
    purpose: Purpose,
    route: Route | undefined,
    request: Request,
    response: Response,
  ): Promise<Answer | undefined> {
    if (HIDDEN_PATH.test(target.path)) return undefined;
    const candidates = this.candidates(target, purpose, route);
    const answer = await this.firstOf(candidates, target, request, response);
    if (answer || purpose === 'navigation') return answer;

    const name = misplacedFile(this.site, target.path);
    if (!name) return undefined;
    // The app may have a route such as `/api/manifest.json`.
    const url = withoutQuery(this.site.urlOf(this.site.asset(name)!));
    return { ...redirect(url, request), standsIn: 'fallback' };
  }

  private routeFor({ path, routePath, hasDot }: Target, purpose: Purpose): Route | undefined {
    if (purpose === 'subresource') return undefined;
    const route = this.site.routeAt(routePath);
    if (!route || !hasDot) return route;
    if (HIDDEN_PATH.test(path)) return undefined;
    if (!NAMES_FILE.test(path)) return route;
    const access = this.site.fileLikeAccess(route);
    return access === 'anyone' || access === purpose ? route : undefined;
  }

  /** The file itself; else the route's document; else a folder's index or the fallback. */
  private candidates({ path }: Target, purpose: Purpose, route?: Route): Candidate[] {
    const hinted = (page: Page): Page | undefined => (wantsPage(purpose) ? page : undefined);
    const { site } = this;
    const name = site.fileAt(path);
    const index = this.indexAt(path);
    const candidates: Candidate[] = [];
    if (name && !name.endsWith('/') && name !== route?.document) candidates.push({ name });
    if (route) {
      if (!route.document) return candidates;
      const isOwnUrl = route.document === name || route.document === index;
      const standsIn = isOwnUrl ? undefined : route.path === '/*' ? 'fallback' : 'route';
      candidates.push({ name: route.document, page: hinted(route), standsIn });
      return candidates;
    }
    if (purpose === 'subresource' || NAMES_FILE.test(path)) return candidates;

    if (index) candidates.push({ name: index });
    const { fallback } = site.manifest;
    if (fallback?.document && wantsPage(purpose) && site.holds(path)) {
      candidates.push({ name: fallback.document, page: fallback, standsIn: 'fallback' });
    }
    return candidates;
  }

  private indexAt(path: string): string | undefined {
    return this.site.fileAt(`${path.replace(/\/$/, '')}/index.html`);
  }

  private async firstOf(
    candidates: Candidate[],
    { path, routePath }: Target,
    request: Request,
    response: Response,
  ): Promise<Answer | undefined> {
    for (const { name, page, standsIn } of candidates) {
      const isElsewhere =
        standsIn && this.site.fileAt(path.replace(/[^/]*$/, posix.basename(name))) !== name;
      const found = await this.files?.find(name, request, response, isElsewhere);
      if (!found) continue;
      // Without the slash, the page's relative links would lead to the folder above.
      if (name.endsWith('index.html') && !path.endsWith('/') && name === this.indexAt(path)) {
        return redirect(`${encodePath(path)}/`, request);
      }
      const reply = async (): Promise<Reply> => {
        const visit = page && { page, path: routePath, request, response };
        if (visit && this.inliner?.suits(request)) {
          const inlined = await this.inliner.reply(visit, isElsewhere);
          if (inlined) return inlined;
        }
        if (visit) this.hinter.hint(visit);
        return this.files!.reply(found, request, response);
      };
      return { standsIn, reply };
    }
    return undefined;
  }
}

export function statusAnswer(status: number, headers?: Reply['headers']): Answer {
  return { reply: () => statusReply(status, headers) };
}

/** With no scheme and no host, which only the visitor knows behind a balancer. */
function redirect(path: string, { url }: Request): Answer {
  // Node hands over the bytes of a URL as Latin-1.
  const query = Buffer.from(/\?[^#]*/.exec(url!)?.[0] ?? '', 'latin1').toString();
  return statusAnswer(301, { location: path + encodeUnsafe(query) });
}

function wantsPage(purpose: Purpose): boolean {
  return purpose === 'navigation' || purpose === 'page';
}
