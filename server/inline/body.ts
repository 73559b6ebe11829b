import { promisify } from 'node:util';
import zlib from 'node:zlib';
import type { Encoding } from '../../manifest/types';

// A hundred times as fast as the best quality, for a tenth more bytes.
const QUICK_QUALITY = 5;

/** Those that wait for their best brotli. A body that the cache has dropped is not kept for it. */
const waiting: WeakRef<PageBody>[] = [];

/** An inlined page's bytes, compressed once for each encoding that is asked for. */
export class PageBody {
  private readonly plain: Buffer;
  private readonly encoded: Partial<Record<Encoding, Promise<Buffer>>> = {};

  /** No visitor waits for the best brotli. A body that `isKept` gets it in the background. */
  constructor(
    html: string,
    private readonly isKept: boolean,
  ) {
    this.plain = Buffer.from(html);
  }

  async in(encoding: Encoding | undefined): Promise<Buffer> {
    if (!encoding) return this.plain;
    if (encoding === 'gzip') return (this.encoded.gzip ??= promisify(zlib.gzip)(this.plain));
    if (!this.encoded.br) {
      this.encoded.br = brotli(this.plain, QUICK_QUALITY);
      if (this.isKept && waiting.push(new WeakRef(this)) === 1) improveNext();
    }
    return this.encoded.br;
  }

  async improve(): Promise<void> {
    this.encoded.br = Promise.resolve(await brotli(this.plain, zlib.constants.BROTLI_MAX_QUALITY));
  }
}

/** One at a time, as files are read on the same few threads. The queue keeps no process alive. */
function improveNext(): void {
  setTimeout(async () => {
    // After a failure the quick copy stays in use.
    await waiting[0]!
      .deref()
      ?.improve()
      .catch(() => {});
    waiting.shift();
    if (waiting.length > 0) improveNext();
  }).unref();
}

function brotli(bytes: Buffer, quality: number): Promise<Buffer> {
  const { BROTLI_PARAM_QUALITY, BROTLI_PARAM_SIZE_HINT } = zlib.constants;
  const params = { [BROTLI_PARAM_QUALITY]: quality, [BROTLI_PARAM_SIZE_HINT]: bytes.length };
  return promisify(zlib.brotliCompress)(bytes, { params });
}
