import { createHash } from 'node:crypto';
import { createReadStream, stat, type Stats } from 'node:fs';
import { readFile, realpath } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { HIDDEN_PATH } from '../../manifest/site';
import type { Cache } from '../cache';

const MAX_HELD_FILE_BYTES = 1024 * 1024;
// Hashing a larger file would keep its first visitor waiting.
const MAX_HASHED_BYTES = 64 * 1024 * 1024;
const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EINVAL']);
/** Kubernetes keeps a mounted volume's files in a folder such as `..2030_01_01`. */
const VOLUME_FOLDER = /(?<=^|\/)\.\.[^/]+\//g;

export interface DiskFile {
  path: string;
  size: number;
  etag: string;
  /** In base64. Absent for a huge file. */
  sha256?: string;
  /** Absent for a large file, which is streamed. */
  body?: Buffer;
}

interface Held {
  stats: Stats;
  file: Promise<DiskFile | undefined>;
}

/** The output folder. It holds small files in memory, and checks each against the disk on use. */
export class Folder {
  constructor(
    private readonly root: string,
    private readonly isPrivate: (name: string) => boolean,
    private readonly cache: Cache,
  ) {}

  /** The regular file of that name, if there is one that may be served. */
  async find(name: string): Promise<DiskFile | undefined> {
    const path = join(this.root, name);
    const stats = await statIfPresent(path);
    const held = this.cache.get<Held>(path);
    if (held && stats && isUnchanged(held.stats, stats)) return held.file;

    this.cache.delete(path);
    if (!stats?.isFile()) return undefined;
    const file = this.read(name, stats).catch((error: NodeJS.ErrnoException) => {
      this.cache.delete(path);
      if (ABSENT.has(error.code!)) return undefined;
      throw error;
    });
    this.cache.set(path, { stats, file }, stats.size > MAX_HELD_FILE_BYTES ? 0 : stats.size);
    return file;
  }

  private async read(name: string, { size, ino, ctimeMs }: Stats): Promise<DiskFile | undefined> {
    // Real paths settle links, letter case and Windows' aliases for a name.
    const [root, path] = await Promise.all([realpath(this.root), realpath(join(this.root, name))]);
    if (!this.mayServe(name, relative(root, path).split(sep).join('/'))) return undefined;

    if (size <= MAX_HELD_FILE_BYTES) return heldFile(path, await readFile(path));
    if (size <= MAX_HASHED_BYTES) return hashed(path, size, await digestOf(createReadStream(path)));
    // Unlike the date of its last change, no deploy can give a file these two.
    return { path, size, etag: `"${[ino, ctimeMs, size].map((n) => n.toString(16)).join('-')}"` };
  }

  private mayServe(name: string, real: string): boolean {
    if (real.startsWith('../') || isAbsolute(real)) return false;
    // A link may lead to a hidden file, but a short name of Windows, such as `ENV~1`, may not.
    if (HIDDEN_PATH.test(`/${/~\d/.test(name) ? real : name}`)) return false;
    return !this.isPrivate(name) && !this.isPrivate(real.replace(VOLUME_FOLDER, ''));
  }
}

/** A file in memory: the one at `path`, or what was made from it. */
export function heldFile(path: string, body: Buffer): DiskFile {
  return { ...hashed(path, body.length, createHash('sha256').update(body).digest('base64')), body };
}

/** By content, so that every instance agrees, whatever dates a deploy gave the files. */
function hashed(path: string, size: number, sha256: string): DiskFile {
  const digest = Buffer.from(sha256, 'base64').toString('base64url');
  return { path, size, sha256, etag: `"${digest.slice(0, 22)}"` };
}

export async function digestOf(chunks: AsyncIterable<Buffer>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('base64');
}

/** Most page requests find no file, and the promise API would build a stack trace for each. */
function statIfPresent(path: string): Promise<Stats | undefined> {
  return new Promise((resolve, reject) =>
    stat(path, (error, stats) =>
      error && !ABSENT.has(error.code!) ? reject(error) : resolve(stats),
    ),
  );
}

function isUnchanged(a: Stats, b: Stats): boolean {
  return a.ino === b.ino && a.size === b.size && a.mtimeMs === b.mtimeMs && a.ctimeMs === b.ctimeMs;
}
