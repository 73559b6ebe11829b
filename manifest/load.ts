import { readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { messages } from './messages';
import { MANIFEST_FILE, type Manifest } from './types';
import { userError } from './user-error';
import { checkManifestSize, parseManifest } from './validate';

const filesByManifest = new WeakMap<Manifest, string>();

/** Reads and checks a manifest. `path` is the file, or the output folder that holds it. */
export function loadManifest(path: string): Manifest {
  const file = locateManifest(path);
  const manifest = parseManifest(read(file), file);
  filesByManifest.set(manifest, file);
  return manifest;
}

/** Where `loadManifest` found this manifest, if it did. */
export function fileOfManifest(manifest: Manifest): string | undefined {
  return filesByManifest.get(manifest);
}

function locateManifest(path: string): string {
  const absolute = resolve(path);
  return explained(absolute, () => statSync(absolute)).isDirectory()
    ? join(absolute, MANIFEST_FILE)
    : absolute;
}

function read(file: string): Buffer {
  checkManifestSize(explained(file, () => statSync(file)).size, file);
  return explained(file, () => readFileSync(file));
}

function explained<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const isAbsent = code === 'ENOENT' || code === 'ENOTDIR';
    throw userError(isAbsent ? messages.missing(path) : messages.unreadable(path, message));
  }
}
