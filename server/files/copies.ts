import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import * as zlib from 'node:zlib';
import { isCompressible } from '../../manifest/media-types';
import type { Asset, Encoding } from '../../manifest/types';
import type { Cache } from '../cache';
import { digestOf, heldFile, type DiskFile, type Folder } from './folder';
import type { Variant } from './negotiate';

const MIN_BYTES = 1024;
const MAX_BYTES = 8 * 1024 * 1024;
// The build's quality, 11, would keep the first visitor waiting ten times as long.
const BROTLI = { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 9 } };

/** The compressed copies of files: the build's while they are current, else ones made here. */
export class Copies {
  constructor(
    private readonly folder: Folder,
    private readonly cache: Cache,
  ) {}

  /** The copy on disk, unless `plain` has changed since it was written, as by `sed`. */
  async stored(plain: DiskFile, asset: Asset, variant: Variant): Promise<DiskFile | undefined> {
    const key = `${plain.etag} stored ${variant.file}`;
    const held = this.cache.get<DiskFile>(key);
    if (held) return held;

    const copy = await this.folder.find(variant.file);
    if (!copy || !(await this.isCurrent(copy, variant.encoding, plain, asset))) return undefined;
    if (copy.body) this.cache.set(key, copy, copy.size);
    return copy;
  }

  made(plain: DiskFile, encoding: Encoding): Promise<DiskFile> {
    return this.cache.obtain(`${plain.etag} ${encoding}`, plain.size, async () => {
      const content = plain.body ?? (await readFile(plain.path));
      const copy = await (encoding === 'br'
        ? promisify(zlib.brotliCompress)(content, BROTLI)
        : promisify(zlib.gzip)(content));
      return heldFile(plain.path, copy);
    });
  }

  private isCurrent(
    copy: DiskFile,
    encoding: Variant['encoding'],
    { sha256, size, etag }: DiskFile,
    asset: Asset,
  ): boolean | Promise<boolean> {
    // A delta cannot be decoded without its dictionary, so the manifest has to vouch for it.
    if (encoding === 'dcz' || !sha256) {
      return sha256 && asset.sha256 ? sha256 === asset.sha256 : size === (asset.size ?? size);
    }
    return this.cache.obtain(`${etag} in ${copy.etag}`, 0, async () => {
      return (await digestOfDecoded(copy, encoding)) === sha256;
    });
  }
}

export function isWorthCompressing(name: string, { size }: DiskFile): boolean {
  return size >= MIN_BYTES && size <= MAX_BYTES && isCompressible(name);
}

/** Nothing for a damaged copy. */
async function digestOfDecoded(copy: DiskFile, encoding: Encoding): Promise<string | undefined> {
  const decoder = encoding === 'br' ? zlib.createBrotliDecompress() : zlib.createGunzip();
  const source = copy.body ? [copy.body] : createReadStream(copy.path);
  return pipeline(source, decoder, digestOf).catch(() => undefined);
}
