import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { LATE_PAGE, withLatePage } from '../manifest/late-page';
import { fileOfManifest, loadManifest } from '../manifest/load';
import type { Manifest } from '../manifest/types';
import { validateManifest } from '../manifest/validate';
import { messages } from './messages';
import type { Settings } from './options';

export const CHECK_INTERVAL_MS = 250;

/**
 * The last good manifest. Requests drive the checks for a new one, so there is no watcher to
 * close, and none to lose when a deploy swaps the whole folder.
 */
export class ManifestSource {
  readonly dir: string | undefined;
  readonly name: string | undefined;
  private built: Manifest;
  private manifest: Manifest;
  private readonly followed: string | undefined;
  private version = '';
  private pageVersion: string | undefined;
  private checkedAt = -Infinity;

  constructor(private readonly settings: Settings) {
    const given = settings.manifest ?? settings.dir!;
    this.manifest = this.built =
      typeof given === 'string' ? loadManifest(given) : validateManifest(given);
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
    if (this.reload()) [this.manifest, this.pageVersion] = [this.built, undefined];

    if (this.settings.serve !== 'site' || !this.dir) return this.manifest;
    const pageVersion = versionOf(join(this.dir, LATE_PAGE));
    if (pageVersion !== this.pageVersion) this.manifest = withLatePage(this.built, this.dir);
    this.pageVersion = pageVersion;
    return this.manifest;
  }

  /** Says whether there is a new manifest. */
  private reload(): boolean {
    const version = this.followed ? versionOf(this.followed) : '';
    if (version === this.version) return false;

    this.version = version;
    try {
      this.built = loadManifest(this.followed!);
      return true;
    } catch (error) {
      this.settings.onWarning(messages.keptManifest((error as Error).message));
      return false;
    }
  }
}

export function versionOf(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'absent';
  }
}
