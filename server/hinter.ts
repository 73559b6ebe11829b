import type { ServerResponse } from 'node:http';
import { hintsFor, linkHeader, PROXY_HEADER, withinBytes, type Hint } from '../manifest/hints';
import {
  createDataUrls,
  dataLink,
  preconnectLink,
  preconnectOrigins,
  type HintedPage,
} from '../manifest/route-hints';
import type { Site } from '../manifest/site';
import type { Page } from '../manifest/types';
import type { FileSender } from './files/send';
import { isGone, streamOf, type Request, type Response } from './http';
import { addLate, addLateLink, type Addition } from './late-headers';
import type { Settings } from './options';
import { heldTokens, push, pushCookie } from './push';
import { asPrivate, isMeantForSharing } from './shared-caches';

type Link = Pick<Hint, 'link'>;

interface PageHints {
  origins: Link[];
  files: Hint[];
  dataUrls: (path: string) => string[];
  /** The header of a visit with no data and nothing inlined, as most are. */
  link: string;
  /** Gives such a visit its Link header. Absent for a page with data. */
  addLink?: Addition;
}

/** A request for a page. */
export interface Visit {
  page: Page;
  /** Percent-encoded. */
  path: string;
  request: Request;
  response: Response;
}

/** Tells a client what a page needs: by push, by 103 Early Hints and by a Link header. */
export class Hinter {
  private readonly hintsByPage = new Map<Page, PageHints>();

  constructor(
    private readonly site: Site,
    private readonly files: FileSender | undefined,
    private readonly settings: Settings,
  ) {}

  /** `inlined` names the files that the page holds. It is asked again as the headers leave. */
  hint(visit: Visit, inlined?: () => ReadonlySet<string>): void {
    const { request, response } = visit;
    if (response.headersSent || isGone(response)) return;
    const hints = this.hintsOf(visit.page);
    const isPlain = !inlined && !request.headers[PROXY_HEADER.name] && !this.mayPush(response);
    if (!isPlain || !hints.addLink) return this.hintInFull(visit, hints, inlined);

    if (request.method === 'GET') this.sendEarlyHints(hints.link, request, response);
    addLateLink(response, hints.link, hints.addLink);
  }

  private hintInFull(
    { path, request, response }: Visit,
    hints: PageHints,
    inlined?: () => ReadonlySet<string>,
  ): void {
    const data = hints.dataUrls(path).map((url) => ({ link: dataLink(url) }));
    if (!hints.link && data.length === 0) return;

    const wanted = (): Hint[] =>
      inlined ? hints.files.filter(({ name }) => !inlined().has(name)) : hints.files;
    const header = (fetches: Link[], nonce?: string): string => {
      if (!inlined && !nonce && fetches.length === 0) return hints.link;
      const files = wanted().map((hint) => withNonce(hint, nonce));
      return this.headerOf([...hints.origins, ...files, ...fetches]);
    };

    const proxy = request.headers[PROXY_HEADER.name];
    let cookie: string | undefined;
    if (request.method === 'GET') {
      try {
        cookie = this.pushMissing(wanted(), request, response);
      } catch {
        // The connection is closing or has no stream left. The page itself may still arrive.
      }
      const link = header(data.length > 0 && !isChromium(request) ? data : []);
      if (proxy !== PROXY_HEADER.takesNo103) this.sendEarlyHints(link, request, response);
    }
    if (proxy && !cookie) return;

    addLate(response, (status, chosen) => {
      const added: Record<string, string> = {};
      if (!proxy && showsPage(status)) {
        const link = header(data, nonceIn(chosen('content-security-policy')));
        if (link) added.link = link;
      }
      // A push that is repeated costs less than a page that the app's CDN may not keep.
      if (cookie && !isMeantForSharing(chosen('cache-control'))) {
        added['set-cookie'] = cookie;
        added['cache-control'] = asPrivate(chosen('cache-control'));
      }
      return added;
    });
  }

  private hintsOf(page: Page): PageHints {
    let hints = this.hintsByPage.get(page);
    if (!hints) {
      const origins = preconnectOrigins(page).map((origin) => ({ link: preconnectLink(origin) }));
      const files = hintsFor(this.site, page, this.settings.maxLinkBytes);
      const link = this.headerOf([...origins, ...files]);
      hints = { origins, files, dataUrls: createDataUrls(this.site, page), link };
      // `addLateLink` writes it unchecked.
      if (/^[ -~]+$/.test(link) && !(page as HintedPage).data?.length) {
        hints.addLink = (status, chosen) => {
          if (!showsPage(status)) return undefined;
          const nonce = nonceIn(chosen('content-security-policy'));
          if (!nonce) return { link };
          return { link: this.headerOf([...origins, ...files.map((it) => withNonce(it, nonce))]) };
        };
      }
      this.hintsByPage.set(page, hints);
    }
    return hints;
  }

  private headerOf(links: Link[]): string {
    return linkHeader(withinBytes(links, this.settings.maxLinkBytes));
  }

  private mayPush(response: Response): boolean {
    return Boolean(this.settings.push && this.files && streamOf(response)?.pushAllowed);
  }

  /** Gives the cookie that records the pushes, if there were any. */
  private pushMissing(hints: Hint[], request: Request, response: Response): string | undefined {
    if (!this.mayPush(response)) return undefined;

    const held = this.settings.cookie ? heldTokens(request) : '';
    const missing = hints.filter(({ token }) => token && !held.includes(token));
    for (const hint of missing) push(streamOf(response)!, request, hint, this.files!);
    const isRecorded = this.settings.cookie && missing.length > 0;
    return isRecorded ? pushCookie(request, missing, this.site.base) : undefined;
  }

  /** Node's `writeEarlyHints` refuses valid values, such as an integrity with two hashes. */
  private sendEarlyHints(link: string, request: Request, response: Response): void {
    const { earlyHints } = this.settings;
    if (!earlyHints || !link) return;
    const stream = streamOf(response);
    if (stream) {
      try {
        stream.additionalHeaders({ ':status': 103, link });
      } catch {
        // The connection is closing. The page itself may still arrive.
      }
    } else if (earlyHints === 'http/1.1' && request.httpVersion === '1.1') {
      // A pipelined response has no socket until those before it are done.
      (response as ServerResponse).socket?.write(
        `HTTP/1.1 103 Early Hints\r\nLink: ${link}\r\n\r\n`,
      );
    }
  }
}

/** A browser would fetch the files for a redirect or an error page, and never use them. */
function showsPage(status: number): boolean {
  return status < 300 || status === 304;
}

/** It keeps what a 103 named only in its cache, and so would ask twice for `no-store` data. */
function isChromium({ headers }: Request): boolean {
  return 'sec-ch-ua' in headers || /Chrome\//.test(headers['user-agent'] ?? '');
}

function nonceIn(policy: unknown): string | undefined {
  return policy ? /'nonce-([\w+/=-]+)'/.exec(String(policy))?.[1] : undefined;
}

/** A policy that asks scripts for a nonce blocks a preload that has none. */
function withNonce({ asset, link }: Hint, nonce: string | undefined): Link {
  const takesOne = nonce && (asset.as === 'script' || asset.as === 'style');
  return { link: takesOne ? `${link}; nonce="${nonce}"` : link };
}
