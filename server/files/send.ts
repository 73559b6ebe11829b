import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import parseRange from 'range-parser';
import { fileHeaders } from '../../manifest/file-headers';
import { HIDDEN_PATH, type Site } from '../../manifest/site';
import { isGone, sendStatus, type Response } from '../http';
import { sendBody, type Extent } from './body';
import { Folder, type DiskFile } from './folder';
import { encodedVariants } from './negotiate';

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

/** Answers requests with the files of the output folder. */
export class FileSender {
  private readonly folder: Folder;
  private readonly headersByAsset = new Map<string, Record<string, string>>();

  constructor(
    private readonly site: Site,
    dir: string,
    private readonly timeout: number,
  ) {
    this.folder = new Folder(dir, (name) => !site.isPrivate(name) && !HIDDEN_PATH.test(`/${name}`));
  }

  async find(
    name: string,
    { headers }: FileRequest,
    response?: Response,
  ): Promise<Representation | undefined> {
    const asset = this.site.asset(name);
    if (asset) {
      const allowed = 'access-control-allow-origin';
      const allowedOrigin = response?.getHeader(allowed) ?? this.headersOf(name)[allowed];
      for (const { file: copy, encoding } of encodedVariants(name, asset, headers, allowedOrigin)) {
        // A page that was edited after the build, as by envsubst, has outdated copies.
        if (!asset.immutable && !(await this.hasSize(name, asset.size))) break;
        const file = await this.folder.find(copy);
        if (file) return { name, file, encoding };
      }
    }
    const file = await this.folder.find(name);
    return file && { name, file };
  }

  async send(
    { name, file, encoding }: Representation,
    request: FileRequest,
    response: Response,
  ): Promise<void> {
    if (isGone(response)) return;
    const headers: OutgoingHttpHeaders = { ...this.headersOf(name), etag: file.etag };
    keepAppHeaders(headers, response);

    if (isFresh(request.headers, file)) {
      delete headers['content-type'];
      response.writeHead(304, headers).end();
      return;
    }
    const range = requestedRange(request.headers, file);
    if (range === 'unsatisfiable') {
      return sendStatus(response, 416, { 'content-range': `bytes */${file.size}` });
    }
    const { start, length } = range ?? { start: 0, length: file.size };
    headers['content-length'] = length;
    headers['accept-ranges'] = 'bytes';
    if (encoding) headers['content-encoding'] = encoding;
    if (range) headers['content-range'] = `bytes ${start}-${start + length - 1}/${file.size}`;

    const begin = (): Response => response.writeHead(range ? 206 : 200, headers);
    if (request.method === 'HEAD') begin().end();
    else await sendBody(response, file, { start, length }, begin, this.timeout);
  }

  private async hasSize(name: string, size: number | undefined): Promise<boolean> {
    return size === undefined || (await this.folder.find(name))?.size === size;
  }

  private headersOf(name: string): Record<string, string> {
    let headers = this.headersByAsset.get(name);
    if (!headers) {
      headers = fileHeaders(this.site, name);
      if (this.site.asset(name)) this.headersByAsset.set(name, headers);
    }
    return headers;
  }
}

/** A CORS middleware that ran earlier has the last word on origins, and its Vary is kept. */
function keepAppHeaders(headers: OutgoingHttpHeaders, response: Response): void {
  if (response.hasHeader('access-control-allow-origin'))
    delete headers['access-control-allow-origin'];
  const vary = response.getHeader('vary');
  if (vary && headers.vary) headers.vary = `${vary}, ${headers.vary}`;
}

function isFresh({ 'if-none-match': held }: IncomingHttpHeaders, { etag }: DiskFile): boolean {
  return held !== undefined && (held === '*' || held.includes(etag));
}

/** One range of bytes. A request for several, or a malformed one, gets the whole file. */
function requestedRange(
  { range, 'if-range': condition }: IncomingHttpHeaders,
  { size, etag }: DiskFile,
): Extent | 'unsatisfiable' | undefined {
  if (!range?.startsWith('bytes=') || (condition && condition !== etag)) return undefined;
  const ranges = parseRange(size, range);
  if (ranges === -1) return 'unsatisfiable';
  if (ranges === -2 || ranges.length > 1) return undefined;
  const { start, end } = ranges[0]!;
  return { start, length: end - start + 1 };
}
