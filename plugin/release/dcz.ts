import { createHash } from 'node:crypto';

type Zstd = typeof import('@bokuweb/zstd-wasm');

/** A skippable zstd frame of 32 bytes, which hold the dictionary's SHA-256 (RFC 9842, section 5). */
const DCZ_MAGIC = Buffer.from([0x5e, 0x2a, 0x4d, 0x18, 0x20, 0x00, 0x00, 0x00]);
/** The highest level whose window stays within the 8 MB that every client must accept. */
const LEVEL = 19;

let loading: Promise<Zstd> | undefined;

/** Node's own zstd takes no dictionary on Node 20, and would give other bytes on each release. */
export async function encodeDcz(content: Buffer, dictionary: Buffer): Promise<Buffer> {
  const zstd = await (loading ??= loadZstd());
  const context = zstd.createCCtx();
  try {
    const frame = zstd.compressUsingDict(context, content, dictionary, LEVEL);
    return Buffer.concat([DCZ_MAGIC, createHash('sha256').update(dictionary).digest(), frame]);
  } finally {
    zstd.freeCCtx(context);
  }
}

async function loadZstd(): Promise<Zstd> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only builds with `previous` need it
  const zstd = require('@bokuweb/zstd-wasm') as Zstd;
  await zstd.init();
  return zstd;
}
