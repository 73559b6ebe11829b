import { randomUUID } from 'node:crypto';
import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { Compilation, OutputFileSystem } from 'webpack';
import { MANIFEST_FILE, type Manifest } from '../../manifest/types';
import { parseManifest } from '../../manifest/validate';

type Done = (error: NodeJS.ErrnoException | null) => void;
type FileSystem = OutputFileSystem & { rename?: (from: string, to: string, done: Done) => void };

/** Starts the name of every draft, and of the lock. No server sends a dotfile. */
export const TEMPORARY = '.h2split-';
const LOCK = `${TEMPORARY}lock`;
/** A lock is held for a few file operations. One that is this old belongs to a dead process. */
const STALE_LOCK_MS = 10_000;

/** The output folder, on whichever file system webpack writes to: dev servers use memory. */
export class OutputFolder {
  readonly path: string;
  readonly #fs: FileSystem;

  constructor(compilation: Compilation) {
    this.path = compilation.getPath(compilation.compiler.outputPath, {});
    this.#fs = compilation.compiler.outputFileSystem!;
  }

  /** Nothing, if the file cannot be read. */
  read(name: string): Promise<Buffer | undefined> {
    return new Promise((resolve) =>
      this.#fs.readFile(this.pathOf(name), (error, content) =>
        resolve(error ? undefined : (content as Buffer)),
      ),
    );
  }

  async has(name: string): Promise<boolean> {
    return (await this.#changedAt(name)) !== undefined;
  }

  /** Runs `action` while no other build, in any process, runs one on this folder. */
  async exclusively<T>(action: () => Promise<T>): Promise<T> {
    const fs = this.#fs;
    if (!fs.rmdir) return action();
    const lock = this.pathOf(LOCK);
    const unlock = (): Promise<void> => run((done) => fs.rmdir!(lock, done)).catch(unlessAbsent);

    await run((done) => fs.mkdir(this.path, { recursive: true }, done));
    for (;;) {
      const error = await new Promise<Parameters<Done>[0]>((done) => fs.mkdir(lock, done));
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
    await run((done) => fs.mkdir(folder, { recursive: true }, done));
    if (!fs.rename) return run((done) => fs.writeFile(target, content, done)).then(() => true);

    const draft = path.join(folder, TEMPORARY + randomUUID());
    try {
      await run((done) => fs.writeFile(draft, content, done));
      await run((done) => fs.rename!(draft, target, done));
    } catch (error) {
      await this.remove(draft);
      throw error;
    }
    return true;
  }

  /** A file that is gone already, or cannot go, does no harm. */
  remove(name: string): Promise<void> {
    return new Promise((resolve) => {
      if (!this.#fs.unlink) return resolve();
      this.#fs.unlink(this.pathOf(name), () => resolve());
    });
  }

  #changedAt(name: string): Promise<number | undefined> {
    return new Promise((resolve) =>
      this.#fs.stat(this.pathOf(name), (error, stats) =>
        resolve(error ? undefined : Number(stats!.mtime)),
      ),
    );
  }

  pathOf(name: string): string {
    return path.resolve(this.path, name);
  }
}

function unlessAbsent(error: NodeJS.ErrnoException): void {
  if (error.code !== 'ENOENT') throw error;
}

function run(operation: (done: Done) => void): Promise<void> {
  return promisify(operation)();
}
