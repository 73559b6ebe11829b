import type { ServerResponse } from 'node:http';
import { hintsFor, linkHeader, PROXY_HEADER, withinBytes, type Hint } from '../manifest/hints';
import type { Site } from '../manifest/site';
import type { Page } from '../manifest/types';
import type { FileSender } from './files/send';
import { isGone, streamOf, type Request, type Response } from './http';
import { addLate } from './late-headers';
import type { Settings } from './options';
import { heldTokens, push, pushCookie } from './push';

interface PageHints {
  hints: Hint[];
  link: string;
}

/** Tells a client what a page needs: by push, by 103 Early Hints and by a Link header. */
export class Hinter {
  private readonly hintsByPage = new Map<Page, PageHints>();

  constructor(
    private readonly site: Site,
    private readonly files: FileSender | undefined,
    private readonly settings: Settings,
  ) {}

  hint(page: Page, request: Request, response: Response): void {
    const pageHints = this.hintsOf(page);
    if (!pageHints.link || response.headersSent || isGone(response)) return;

    const proxy = request.headers[PROXY_HEADER.name];
    let cookie: string | undefined;
    if (request.method === 'GET') {
      try {
        cookie = this.pushMissing(pageHints.hints, request, response);
        if (proxy !== PROXY_HEADER.takesNo103)
          this.sendEarlyHints(pageHints.link, request, response);
      } catch {
        // The connection is closing or has no stream left. The page itself may still arrive.
      }
    }
    if (proxy && !cookie) return;

    addLate(response, (status, chosen) => {
      const added: Record<string, string> = {};
      // A browser would fetch the files for a redirect or an error page, and never use them.
      if (!proxy && (status < 300 || status === 304)) {
        added.link = this.linkUnder(chosen('content-security-policy'), pageHints);
      }
      if (cookie) added['set-cookie'] = cookie;
      return added;
    });
  }

  private hintsOf(page: Page): PageHints {
    let pageHints = this.hintsByPage.get(page);
    if (!pageHints) {
      const hints = hintsFor(this.site, page, this.settings.maxLinkBytes);
      this.hintsByPage.set(page, (pageHints = { hints, link: linkHeader(hints) }));
    }
    return pageHints;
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
    if (!earlyHints) return;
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

  /** A policy that asks scripts for a nonce blocks a preload that has none. */
  private linkUnder(policy: unknown, { hints, link }: PageHints): string {
    const nonce = policy && /'nonce-([\w+/=-]+)'/.exec(String(policy))?.[1];
    if (!nonce) return link;
    const withNonce = hints.map(({ asset, link }) => ({
      link: asset.as === 'script' || asset.as === 'style' ? `${link}; nonce="${nonce}"` : link,
    }));
    return linkHeader(withinBytes(withNonce, this.settings.maxLinkBytes));
  }
}
