import { promisify } from 'node:util';
import zlib from 'node:zlib';
import type { Encoding } from '../../manifest/types';

export const ENCODINGS: Encoding[] = ['br', 'gzip'];

const GZIP_SYSTEM_OFFSET = 9;
const GZIP_SYSTEM_UNIX = 3;

export async function encode(content: Buffer, encoding: Encoding): Promise<Buffer> {
  if (encoding === 'br') {
    const params = { [zlib.constants.BROTLI_PARAM_SIZE_HINT]: content.length };
    return promisify(zlib.brotliCompress)(content, { params });
  }
  const encoded = await promisify(zlib.gzip)(content, { level: 9 });
  // zlib names the build machine's system here.
  encoded[GZIP_SYSTEM_OFFSET] = GZIP_SYSTEM_UNIX;
  return encoded;
}

/** Rejects a copy that is damaged, or that decodes to more than `size` bytes. */
export function decode(encoded: Buffer, encoding: Encoding, size: number): Promise<Buffer> {
  const options = { maxOutputLength: size };
  return encoding === 'br'
    ? promisify(zlib.brotliDecompress)(encoded, options)
    : promisify(zlib.gunzip)(encoded, options);
}
