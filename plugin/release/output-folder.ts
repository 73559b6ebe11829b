import { randomUUID } from 'node:crypto';
import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MANIFEST_FILE, type Manifest } from '../../manifest/types';
import { parseManifest } from '../../manifest/validate';

/** As in `node:fs/promises`. A bundler's file system may lack the optional methods. */
export interface FileSystem {
  readFile: (file: string) => Promise<Buffer>;
  writeFile: (file: string, content: Buffer) => Promise<void>;
  stat: (file: string) => Promise<{ mtime: Date }>;
  mkdir: (folder: string, options?: { recursive: true }) => Promise<unknown>;
  rmdir?: (folder: string) => Promise<void>;
  rename?: (from: string, to: string) => Promise<void>;
  unlink?: (file: string) => Promise<void>;
}

/** Starts the name of every draft, and of the lock. No server sends a dotfile. */
export const TEMPORARY = '.h2split-';
const LOCK = `${TEMPORARY}lock`;
/** A lock is held for a few file operations. One that is this old belongs to a dead process. */
const STALE_LOCK_MS = 10_000;

/** The output folder, on whichever file system the bundler writes to: dev servers use memory. */
export class OutputFolder {
  readonly path: string;
  readonly #fs: FileSystem;

  constructor(folder: string, fs: FileSystem) {
    this.path = folder;
    this.#fs = fs;
  }

  /** Nothing, if the file cannot be read. */
  read(name: string): Promise<Buffer | undefined> {
    return this.#fs.readFile(this.pathOf(name)).catch(() => undefined);
  }

  async has(name: string): Promise<boolean> {
    return (await this.#changedAt(name)) !== undefined;
  }

  /** Runs `action` while no other build, in any process, runs one on this folder. */
  async exclusively<T>(action: () => Promise<T>): Promise<T> {
    const fs = this.#fs;
    if (!fs.rmdir) return action();
    const lock = this.pathOf(LOCK);
    const unlock = (): Promise<void> => fs.rmdir!(lock).catch(unlessAbsent);

    await fs.mkdir(this.path, { recursive: true });
    for (;;) {
      const error = await fs.mkdir(lock).then(
        () => undefined,
        (error: NodeJS.ErrnoException) => error,
      );
      if (!error) break;
      if (error.code !== 'EEXIST') throw error;
      const age = Date.now() - ((await this.#changedAt(LOCK)) ?? Date.now());
      if (Math.abs(age) < STALE_LOCK_MS) await sleep(10);
      else await unlock();
    }
    try {
      return await action();
    } finally {
      await unlock();
    }
  }

  /** That of the last good build, if there was one. */
  async readManifest(): Promise<Manifest | undefined> {
    const content = await this.read(MANIFEST_FILE);
    try {
      return content && parseManifest(content);
    } catch {
      return undefined;
    }
  }

  /** Whether `other`, a folder on disk, is this one, by whichever links. */
  async is(other: string | undefined): Promise<boolean> {
    if (other === undefined) return false;
    const [a, b] = [this.path, other].map((folder) => realpath(folder).catch(() => folder));
    return (await a) === (await b);
  }

  /** A reader gets the old file or the new, never a part. Says whether anything changed. */
  async write(name: string, content: Buffer): Promise<boolean> {
    if ((await this.read(name))?.equals(content)) return false;
    const fs = this.#fs;
    const target = this.pathOf(name);
    const folder = path.dirname(target);
    await fs.mkdir(folder, { recursive: true });
    if (!fs.rename) return fs.writeFile(target, content).then(() => true);

    const draft = path.join(folder, TEMPORARY + randomUUID());
    try {
      await fs.writeFile(draft, content);
      await fs.rename(draft, target);
    } catch (error) {
      await this.remove(draft);
      throw error;
    }
    return true;
  }

  /** A file that is gone already, or cannot go, does no harm. */
  async remove(name: string): Promise<void> {
    await this.#fs.unlink?.(this.pathOf(name)).catch(() => undefined);
  }

  async #changedAt(name: string): Promise<number | undefined> {
    const stats = await this.#fs.stat(this.pathOf(name)).catch(() => undefined);
    return stats && Number(stats.mtime);
  }

  pathOf(name: string): string {
    return path.resolve(this.path, name);
  }
}

function unlessAbsent(error: NodeJS.ErrnoException): void {
  if (error.code !== 'ENOENT') throw error;
}
