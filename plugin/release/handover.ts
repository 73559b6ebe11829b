import { MANIFEST_FILE, type Manifest } from '../../manifest/types';
import { fileNameOf } from '../common/output-files';
import { filesOf, staleFiles } from './stale-files';
import { TEMPORARY, type OutputFolder } from './output-folder';
import { mapInParallel } from './parallel';
import type { FolderShare } from './shared-folder';
import type { Release } from './types';

/** The bundler, while it writes one build into the output folder. */
export interface Writer {
  development: boolean;
  watching: boolean;
  hasFailed: () => boolean;
  /** What it is about to write, by its own names, which may have a query. */
  assets: () => { name: string; content: () => Buffer }[];
  /** Keeps its cleaning away from some files. The list fills with those that it would have deleted. */
  postponeCleaning: (isSpared: (name: string) => boolean) => string[];
  /** Hears of each file that the handover writes in its place. */
  onWritten: (asset: string, file: string, content: Buffer) => Promise<void>;
}

/** Moves the output folder from the last good release to the next, or leaves it at the last. */
export class Handover {
  readonly #lastFiles: ReadonlySet<string>;
  readonly #postponed: string[];
  /** Assets that would overwrite a file of the last release, and so wait for the verdict. */
  readonly #held = new Map<string, () => Buffer>();
  /** The last release's pages, in case a plugin fails the build after the bundler has written. */
  readonly #backups = new Map<string, Buffer>();

  constructor(
    readonly writer: Writer,
    readonly folder: OutputFolder,
    readonly share: FolderShare,
    readonly last: Manifest | undefined,
    readonly release: Release | undefined,
    /** The output folder is the one now deployed. */
    readonly inPlace: boolean,
  ) {
    this.#lastFiles = filesOf(last);
    const spared = new Set([MANIFEST_FILE, ...this.#lastFiles, ...(release?.carried.keys() ?? [])]);
    const isSpared = (name: string): boolean =>
      spared.has(name) ||
      share.isSiblingsFile(name) ||
      (share.hasSiblings && name.includes(TEMPORARY));
    this.#postponed = writer.postponeCleaning(isSpared);
  }

  /** Returns the assets that the bundler must leave for `finish` to write. */
  async beforeWriting(): Promise<string[]> {
    const { writer, folder, last, inPlace } = this;
    // A developer wants to see the broken build, and fast.
    if (writer.development) return [];
    const mustWait = inPlace || writer.hasFailed();

    await mapInParallel(writer.assets(), async ({ name: asset, content }) => {
      const name = fileNameOf(asset);
      const isHashed = this.release?.manifest.assets[name]?.immutable;
      if (isHashed) {
        // webpack trusts a hashed file that exists, even one that an interrupted build cut short.
        if (await folder.read(name)) await folder.write(name, content());
      } else if (mustWait && this.#lastFiles.has(name)) {
        this.#held.set(asset, content);
      } else if (last?.assets[name.replace(/\.(br|gz)$/, '')]?.as === 'document') {
        const page = await folder.read(name);
        if (page && !writer.watching) this.#backups.set(name, page);
      }
    });
    return [...this.#held.keys()];
  }

  async finish(): Promise<void> {
    const { folder, release } = this;
    if (!release || this.writer.hasFailed()) {
      await mapInParallel([...this.#backups], ([name, page]) => folder.write(name, page));
      return;
    }

    await mapInParallel([...release.carried], ([name, content]) => this.#write(name, content));
    await mapInParallel([...this.#held], ([name, content]) => this.#write(name, content()));
    await folder.exclusively(() => this.#replaceManifest(release));
  }

  async #replaceManifest(release: Release): Promise<void> {
    const { folder, share } = this;
    // Another config may have published since this one began to write.
    const last = await folder.readManifest();
    const postponed = this.#postponed.filter((name) => !name.includes(TEMPORARY));
    const { manifest, toClean } = await share.join(folder, last, release, postponed);
    await this.#write(MANIFEST_FILE, Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`));

    const current = new Set([MANIFEST_FILE, ...filesOf(manifest)]);
    const stale = [...toClean, ...(last ? staleFiles(last, manifest, this.inPlace) : [])].filter(
      (name) => !current.has(name) && !share.isSiblingsFile(name),
    );
    await mapInParallel(stale, (name) => folder.remove(name));
  }

  async #write(asset: string, content: Buffer): Promise<void> {
    const { writer, folder } = this;
    const name = this.#held.has(asset) ? fileNameOf(asset) : asset;
    if (await folder.write(name, content))
      await writer.onWritten(asset, folder.pathOf(name), content);
  }
}
