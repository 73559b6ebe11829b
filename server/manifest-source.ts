import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { fileOfManifest, loadManifest } from '../manifest/load';
import type { Manifest } from '../manifest/types';
import { validateManifest } from '../manifest/validate';
import { messages } from './messages';
import type { Settings } from './options';

const CHECK_INTERVAL_MS = 250;

/**
 * The last good manifest. Requests drive the checks for a new one, so there is no watcher to
 * close, and none to lose when a deploy swaps the whole folder.
 */
export class ManifestSource {
  readonly dir: string | undefined;
  readonly name: string | undefined;
  private manifest: Manifest;
  private readonly followed: string | undefined;
  private version = '';
  private checkedAt = -Infinity;

  constructor(private readonly settings: Settings) {
    const given = settings.manifest ?? settings.dir!;
    this.manifest = typeof given === 'string' ? loadManifest(given) : validateManifest(given);
    const file = fileOfManifest(this.manifest);
    this.followed = typeof given === 'string' ? file : undefined;
    this.dir = settings.dir ? resolve(settings.dir) : file && dirname(file);
    this.name = file && basename(file);
    if (this.followed) this.version = versionOf(this.followed);
  }

  current(): Manifest {
    return Math.abs(Date.now() - this.checkedAt) < CHECK_INTERVAL_MS
      ? this.manifest
      : this.latest();
  }

  latest(): Manifest {
    this.checkedAt = Date.now();
    const version = this.followed ? versionOf(this.followed) : '';
    if (version === this.version) return this.manifest;

    this.version = version;
    try {
      this.manifest = loadManifest(this.followed!);
    } catch (error) {
      this.settings.onWarning(messages.keptManifest((error as Error).message));
    }
    return this.manifest;
  }
}

function versionOf(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'absent';
  }
}
