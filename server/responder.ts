import { NAMES_FILE, purposeOf, type Purpose } from '../manifest/navigation';
import { HIDDEN_PATH, type Site } from '../manifest/site';
import type { Page, Route } from '../manifest/types';
import { FileSender } from './files/send';
import { Hinter } from './hinter';
import { abort, sendStatus, type Request, type Response } from './http';
import { Inliner } from './inline';
import { messages } from './messages';
import type { Settings } from './options';
import type { Target } from './target';

/** Whether the request was answered. A page that is only hinted waits for no promise. */
export type Outcome = boolean | Promise<boolean>;

/** A file that could answer a request, and the page to hint if it does. */
interface Candidate {
  name: string;
  page?: Page;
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
    this.files = dir ? new FileSender(site, dir, settings.timeout) : undefined;
    this.hinter = new Hinter(site, this.files, settings);
    if (settings.inline) this.inliner = new Inliner(site, this.files!, this.hinter, settings);
  }

  respond(target: Target, request: Request, response: Response): Outcome {
    const { site, settings } = this;
    const name = settings.serve && site.mayBeKnownFile(target.path) && site.fileAt(target.path);
    if (name && site.isPrivate(name)) {
      sendStatus(response, 404);
      return true;
    }
    if (name && site.isResource(name)) {
      return this.sendFirst([{ name }], target, request, response);
    }

    const purpose = purposeOf(request.headers);
    const route = this.routeFor(target, purpose);
    if (settings.serve === 'site') {
      return this.sendFirst(this.candidates(target, purpose, route), target, request, response);
    }
    if (!route || !wantsPage(purpose)) return false;
    const visit = { page: route, path: target.routePath, request, response };
    if (this.inliner?.suits(request)) return this.inliner.offer(visit).then(() => false);
    this.hinter.hint(visit);
    return false;
  }

  private routeFor({ path, routePath }: Target, purpose: Purpose): Route | undefined {
    if (purpose === 'subresource') return undefined;
    const route = this.site.routeAt(routePath);
    if (!route || !path.includes('.')) return route;
    if (HIDDEN_PATH.test(path)) return undefined;
    if (!NAMES_FILE.test(path)) return route;
    const access = this.site.fileLikeAccess(route);
    return access === 'anyone' || access === purpose ? route : undefined;
  }

  /** The file itself; else the route's document; else a folder's index or the fallback. */
  private candidates({ path }: Target, purpose: Purpose, route?: Route): Candidate[] {
    if (HIDDEN_PATH.test(path)) return [];
    const hinted = (page: Page): Page | undefined => (wantsPage(purpose) ? page : undefined);
    const { site } = this;
    const name = site.fileAt(path);
    const candidates: Candidate[] = [];
    if (name && !name.endsWith('/') && name !== route?.document) candidates.push({ name });
    if (route) {
      if (route.document) candidates.push({ name: route.document, page: hinted(route) });
      return candidates;
    }
    if (purpose === 'subresource' || NAMES_FILE.test(path)) return candidates;

    const index = site.fileAt(`${path.replace(/\/$/, '')}/index.html`);
    if (index) candidates.push({ name: index });
    const { fallback } = site.manifest;
    if (fallback?.document && wantsPage(purpose) && site.holds(path)) {
      candidates.push({ name: fallback.document, page: fallback });
    }
    return candidates;
  }

  private async sendFirst(
    candidates: Candidate[],
    { routePath: path }: Target,
    request: Request,
    response: Response,
  ): Promise<boolean> {
    try {
      for (const { name, page } of candidates) {
        const found = await this.files?.find(name, request, response);
        if (!found) continue;
        const visit = page && { page, path, request, response };
        if (visit && this.inliner?.suits(request) && (await this.inliner.send(visit))) return true;
        if (visit) this.hinter.hint(visit);
        await this.files!.send(found, request, response);
        return true;
      }
      return false;
    } catch (error) {
      this.settings.onWarning(messages.failedRequest(request.url!, (error as Error).message));
      if (response.headersSent) abort(response);
      else sendStatus(response, 500);
      return true;
    }
  }
}

function wantsPage(purpose: Purpose): boolean {
  return purpose === 'navigation' || purpose === 'page';
}
