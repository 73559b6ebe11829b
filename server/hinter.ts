import type { ServerResponse } from 'node:http';
import { hintsFor, linkHeader, PROXY_HEADER, withinBytes, type Hint } from '../manifest/hints';
import {
  createDataUrls,
  dataLink,
  preconnectLink,
  preconnectOrigins,
} from '../manifest/route-hints';
import type { Site } from '../manifest/site';
import type { Page } from '../manifest/types';
import type { FileSender } from './files/send';
import { isGone, streamOf, type Request, type Response } from './http';
import { addLate } from './late-headers';
import type { Settings } from './options';
import { heldTokens, push, pushCookie } from './push';

type Link = Pick<Hint, 'link'>;

interface PageHints {
  origins: Link[];
  files: Hint[];
  dataUrls: (path: string) => string[];
  /** The header of a visit with no data and nothing inlined, as most are. */
  link: string;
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
  hint({ page, path, request, response }: Visit, inlined?: () => ReadonlySet<string>): void {
    if (response.headersSent || isGone(response)) return;
    const hints = this.hintsOf(page);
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
        const link = header(data.length > 0 && !isChromium(request) ? data : []);
        if (proxy !== PROXY_HEADER.takesNo103) this.sendEarlyHints(link, request, response);
      } catch {
        // The connection is closing or has no stream left. The page itself may still arrive.
      }
    }
    if (proxy && !cookie) return;

    addLate(response, (status, chosen) => {
      const added: Record<string, string> = {};
      // A browser would fetch the files for a redirect or an error page, and never use them.
      if (!proxy && (status < 300 || status === 304)) {
        const link = header(data, nonceIn(chosen('content-security-policy')));
        if (link) added.link = link;
      }
      if (cookie) added['set-cookie'] = cookie;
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
      this.hintsByPage.set(page, hints);
    }
    return hints;
  }

  private headerOf(links: Link[]): string {
    return linkHeader(withinBytes(links, this.settings.maxLinkBytes));
  }

  /** Gives the cookie that records the pushes, if there were any. */
  private pushMissing(hints: Hint[], request: Request, response: Response): string | undefined {
    const stream = streamOf(response);
    if (!stream?.pushAllowed || !this.settings.push || !this.files) return undefined;

    const held = this.settings.cookie ? heldTokens(request) : '';
    const missing = hints.filter(({ token }) => token && !held.includes(token));
    for (const hint of missing) push(stream, request, hint, this.files);
    const isRecorded = this.settings.cookie && missing.length > 0;
    return isRecorded ? pushCookie(request, missing, this.site.base) : undefined;
  }

  /** Node's `writeEarlyHints` refuses valid values, such as an integrity with two hashes. */
  private sendEarlyHints(link: string, request: Request, response: Response): void {
    const { earlyHints } = this.settings;
    if (!earlyHints || !link) return;
    const stream = streamOf(response);
    if (stream) {
      stream.additionalHeaders({ ':status': 103, link });
    } else if (earlyHints === 'http/1.1' && request.httpVersion === '1.1') {
      // A pipelined response has no socket until those before it are done.
      (response as ServerResponse).socket?.write(
        `HTTP/1.1 103 Early Hints\r\nLink: ${link}\r\n\r\n`,
      );
    }
  }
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
