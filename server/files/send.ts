import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import { fileHeaders } from '../../manifest/file-headers';
import type { Site } from '../../manifest/site';
import type { Manifest } from '../../manifest/types';
import { Cache } from '../cache';
import type { Response } from '../http';
import type { Settings } from '../options';
import { sendReply, statusReply, type Reply } from '../reply';
import { withAppPolicy } from '../shared-caches';
import { failedCondition, requestedRange } from './conditions';
import { Copies, isWorthCompressing } from './copies';
import { mayHaveRelativeUrls, withAbsoluteUrls } from './deep-links';
import { Folder, heldFile, type DiskFile } from './folder';
import { encodedVariants, preferredEncoding } from './negotiate';

export interface FileRequest {
  method?: string;
  headers: IncomingHttpHeaders;
}

/** A file that was found, in the encoding that suits the request. */
export interface Representation {
  name: string;
  file: DiskFile;
  encoding?: string;
}

/** All the mounts of a release share one bound on memory. */
const caches = new WeakMap<Manifest, Cache>();

/** Answers requests with the files of the output folder. */
export class FileSender {
  private readonly cache: Cache;
  private readonly folder: Folder;
  private readonly copies: Copies;
  /** The operator's. A pushed file gets them from here alone. */
  private readonly givenHeaders: Record<string, string>;
  private readonly headersByAsset = new Map<string, Record<string, string>>();

  constructor(
    private readonly site: Site,
    dir: string,
    private readonly settings: Pick<Settings, 'timeout' | 'headers'>,
  ) {
    const given = Object.entries(settings.headers ?? {});
    this.givenHeaders = Object.fromEntries(
      given.map(([name, value]) => [name.toLowerCase(), value]),
    );
    this.cache = caches.get(site.manifest) ?? new Cache();
    caches.set(site.manifest, this.cache);
    this.folder = new Folder(dir, (name) => site.isPrivate(name), this.cache);
    this.copies = new Copies(this.folder, this.cache);
  }

  /** `isElsewhere` says that a document is shown at a URL outside its own folder. */
  async find(
    name: string,
    { headers }: FileRequest,
    response?: Response,
    isElsewhere = false,
  ): Promise<Representation | undefined> {
    const onDisk = await this.folder.find(name);
    if (!onDisk) return undefined;
    const plain = isElsewhere ? await this.forDeepLink(name, onDisk) : onDisk;

    const asset = plain === onDisk && this.site.asset(name);
    if (asset) {
      const allowed = 'access-control-allow-origin';
      const allowedOrigin = response?.getHeader(allowed) ?? this.headersOf(name)[allowed];
      for (const variant of encodedVariants(name, asset, headers, allowedOrigin)) {
        const file = await this.copies.stored(plain, asset, variant);
        if (file) return { name, file, encoding: variant.encoding };
      }
    }
    const encoding = isWorthCompressing(name, plain) && preferredEncoding(headers);
    if (encoding) return { name, file: await this.copies.made(plain, encoding), encoding };
    return { name, file: plain };
  }

  reply(
    { name, file, encoding }: Representation,
    request: FileRequest,
    response?: Response,
  ): Reply {
    const headers: OutgoingHttpHeaders = { ...this.headersOf(name), etag: file.etag };
    if (encoding || isWorthCompressing(name, file)) headers.vary ??= 'Accept-Encoding';
    if (response) keepAppHeaders(headers, response);

    const failed = failedCondition(request.headers, file);
    if (failed === 412) return statusReply(412);
    if (failed === 304) {
      delete headers['content-type'];
      return { status: 304, headers };
    }
    const range = request.method === 'HEAD' ? undefined : requestedRange(request.headers, file);
    if (range === 'unsatisfiable') {
      return statusReply(416, { 'content-range': `bytes */${file.size}` });
    }
    const { start, length } = range ?? { start: 0, length: file.size };
    headers['content-length'] = length;
    headers['accept-ranges'] = 'bytes';
    if (encoding) headers['content-encoding'] = encoding;
    if (range) headers['content-range'] = `bytes ${start}-${start + length - 1}/${file.size}`;

    const body = file.body?.subarray(start, start + length) ?? { path: file.path, start, length };
    return { status: range ? 206 : 200, headers, body };
  }

  send(found: Representation, request: FileRequest, response: Response): Promise<void> {
    return sendReply(
      this.reply(found, request, response),
      request,
      response,
      this.settings.timeout,
    );
  }

  private async forDeepLink(name: string, file: DiskFile): Promise<DiskFile> {
    const { body } = file;
    if (!body || !mayHaveRelativeUrls(this.site)) return file;
    const moved = await this.cache.obtain(
      `${file.etag} ${name} at ${this.site.publicPath}`,
      file.size,
      async () => {
        const content = withAbsoluteUrls(this.site, name, body);
        return content && heldFile(file.path, content);
      },
    );
    return moved ?? file;
  }

  private headersOf(name: string): Record<string, string> {
    let headers = this.headersByAsset.get(name);
    if (!headers) {
      const own = fileHeaders(this.site, name);
      headers = { ...own, ...this.givenHeaders };
      // `keepAppHeaders` joins the two.
      if (own.vary) headers.vary = own.vary;
      else delete headers.vary;
      if (this.site.asset(name)) this.headersByAsset.set(name, headers);
    }
    return headers;
  }
}

/** A middleware that ran earlier has the last word on origins and privacy, and its Vary is kept. */
function keepAppHeaders(headers: OutgoingHttpHeaders, response: Response): void {
  if (response.hasHeader('access-control-allow-origin'))
    delete headers['access-control-allow-origin'];
  const vary = response.getHeader('vary');
  if (vary && headers.vary) headers.vary = `${vary}, ${headers.vary}`;
  const policy = response.getHeader('cache-control');
  if (policy) headers['cache-control'] = withAppPolicy(headers['cache-control']!, String(policy));
}
