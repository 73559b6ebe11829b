import { fileHeaders } from '../../manifest/file-headers';
import type { Site } from '../../manifest/site';
import type { Tags } from '../../manifest/tags';
import type { Page } from '../../manifest/types';
import { preferredEncoding } from '../files/negotiate';
import type { FileSender } from '../files/send';
import type { Hinter, Visit } from '../hinter';
import { isGone, type Request } from '../http';
import { addLate } from '../late-headers';
import { messages } from '../messages';
import type { Settings } from '../options';
import type { Reply } from '../reply';
import { inlineDocument } from './document';
import { inlineFilesOf, type InlineFile } from './files';
import { firstVisitHeaders, isFirstVisit } from './first-visit';
import { policiesIn, policiesOf } from './policy';
import { TemplateOffer } from './template';

const offers = new WeakMap<Request, TemplateOffer>();

/** `plain` with the files inside, if the middleware took this request for a first visit. */
export function inlinedTags(request: Request, plain: Tags, nonce: string | undefined): Tags {
  return offers.get(request)?.tags(plain, nonce) ?? plain;
}

/** Puts a route's scripts and styles into the page of a first visit, and hints the rest. */
export class Inliner {
  readonly suits = isFirstVisit;
  private readonly blockedPages = new Set<Page>();

  constructor(
    private readonly site: Site,
    private readonly files: FileSender,
    private readonly hinter: Hinter,
    private readonly settings: Settings,
  ) {}

  /** The page's document, unless nothing can be inlined into it. */
  async reply(visit: Visit, isElsewhere?: boolean): Promise<Reply | undefined> {
    const { request, response } = visit;
    const name = visit.page.document!;
    const [found, files] = await Promise.all([
      this.files.find(name, { headers: {} }, undefined, isElsewhere),
      this.filesOf(visit),
    ]);
    if (!found || files.length === 0 || this.site.asset(name)?.legacyCharset) return undefined;
    const policies = policiesOf((header) => response.getHeader(header));
    const document = await inlineDocument(found.file, files, policies);
    if (!document) return undefined;

    this.hinter.hint(visit, () => document.inlined);
    const encoding = preferredEncoding(request.headers);
    const body = await document.body.in(encoding);

    addLate(response, (_, chosen) => firstVisitHeaders(request, this.site.base, chosen));
    // With no ETag, so that a visitor's next request cannot be taken for one of the plain page.
    const headers = {
      'content-type': fileHeaders(this.site, name)['content-type'],
      'content-length': body.length,
      ...(encoding && { 'content-encoding': encoding }),
      vary: [response.getHeader('vary') ?? [], 'Accept-Encoding'].flat().join(', '),
    };
    return { status: 200, headers, body };
  }

  /** Gets the files ready for `inlinedTags`, which cannot wait for them. */
  async offer(visit: Visit): Promise<void> {
    const { page, request, response } = visit;
    const files = this.blockedPages.has(page) ? [] : await this.filesOf(visit);
    if (files.length === 0 || response.headersSent || isGone(response))
      return this.hinter.hint(visit);

    const offer = new TemplateOffer(files, response);
    offers.set(request, offer);
    this.hinter.hint(visit, () => offer.inlined);
    // Added last, this runs first, and so tells the hinter what the page came to hold.
    addLate(response, (status, chosen) => {
      if (!offer.settle(status, chosen)) return undefined;
      const headers = firstVisitHeaders(request, this.site.base, chosen);
      if (!offer.isBlockedBy(policiesIn(chosen('content-security-policy')))) return headers;

      this.blockedPages.add(page);
      this.settings.onWarning(messages.latePolicy);
      // The page is written and would stay blank, so its visitor is sent on to the plain one.
      return { ...headers, refresh: '0' };
    });
  }

  private filesOf({ page, path }: Visit): Promise<InlineFile[]> {
    return inlineFilesOf(this.site, page, this.files).catch((error: Error) => {
      this.settings.onWarning(messages.failedInlining(path, error.message));
      return [];
    });
  }
}
