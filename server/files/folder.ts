import { createHash } from 'node:crypto';
import { stat, type Stats } from 'node:fs';
import { readFile, realpath } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';

const MAX_HELD_FILE_BYTES = 1024 * 1024;
const MAX_HELD_BYTES = 64 * 1024 * 1024;
const ENTRY_BYTES = 1024;
const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EINVAL']);

export interface DiskFile {
  path: string;
  size: number;
  etag: string;
  /** Absent for a large file, which is streamed. */
  body?: Buffer;
}

/** The output folder. It holds small files in memory, and checks each against the disk on use. */
export class Folder {
  private readonly held = new Map<string, { stats: Stats; file: Promise<DiskFile | undefined> }>();
  private heldBytes = 0;

  constructor(
    private readonly root: string,
    private readonly mayServe: (name: string) => boolean,
  ) {}

  /** The regular file of that name, if there is one that may be served. */
  async find(name: string): Promise<DiskFile | undefined> {
    const stats = await statIfPresent(join(this.root, name));
    const entry = this.held.get(name);
    if (entry && stats && isUnchanged(entry.stats, stats)) return entry.file;

    this.forget(name);
    if (!stats?.isFile()) return undefined;
    const file = this.read(name, stats).catch((error: NodeJS.ErrnoException) => {
      this.forget(name);
      if (ABSENT.has(error.code!)) return undefined;
      throw error;
    });
    this.held.set(name, { stats, file });
    this.heldBytes += bytesHeldFor(stats);
    while (this.heldBytes > MAX_HELD_BYTES) this.forget(this.held.keys().next().value!);
    return file;
  }

  private forget(name: string): void {
    const entry = this.held.get(name);
    if (entry) this.heldBytes -= bytesHeldFor(entry.stats);
    this.held.delete(name);
  }

  private async read(name: string, { size, mtimeMs }: Stats): Promise<DiskFile | undefined> {
    // Real paths settle links, letter case and Windows' aliases for a name.
    const [root, path] = await Promise.all([realpath(this.root), realpath(join(this.root, name))]);
    const inside = relative(root, path).split(sep).join('/');
    if (inside.startsWith('../') || isAbsolute(inside) || !this.mayServe(inside)) return undefined;

    if (size > MAX_HELD_FILE_BYTES) {
      return {
        path,
        size,
        etag: `"${Math.floor(mtimeMs / 1000).toString(16)}-${size.toString(16)}"`,
      };
    }
    // By content, so that every instance agrees, whatever dates a deploy gave the files.
    const body = await readFile(path);
    const etag = `"${createHash('sha256').update(body).digest('base64url').slice(0, 22)}"`;
    return { path, size: body.length, etag, body };
  }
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

function bytesHeldFor({ size }: Stats): number {
  return ENTRY_BYTES + (size > MAX_HELD_FILE_BYTES ? 0 : size);
}
