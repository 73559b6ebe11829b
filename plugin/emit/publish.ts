import type { Compilation, sources } from 'webpack';
import { MANIFEST_FILE, type Manifest } from '../../manifest/types';
import { readAssets } from '../bundler/webpack/assets';
import { PLUGIN_NAME, type PerBuild } from '../bundler/webpack/diagnostics';
import { postponeCleaning } from './clean';
import { fileNameOf } from './files';
import { filesOf, leftovers } from './leftovers';
import { OutputFolder, TEMPORARY } from './output-folder';
import { mapInParallel } from './parallel';
import type { Release } from './release';
import type { FolderShare } from './shared-folder';

/** Moves the output folder from the last good release to the next, or leaves it at the last. */
export function publish(
  share: FolderShare,
  releaseOf: PerBuild<Release | undefined>,
  previous: string | undefined,
): void {
  const { compiler } = share;
  const first = { name: PLUGIN_NAME, stage: -Infinity };
  const last = { name: PLUGIN_NAME, stage: Infinity };
  let handover: Handover | undefined;

  compiler.hooks.emit.tapPromise(first, async (compilation) => {
    const folder = new OutputFolder(compilation);
    const [release, lastGood] = [releaseOf(compilation), await folder.readManifest()];
    const inPlace = await folder.is(previous);
    handover = new Handover(compilation, folder, share, lastGood, release, inPlace);
  });
  compiler.hooks.emit.tapPromise(last, async () => handover?.beforeWebpackWrites());
  compiler.hooks.afterEmit.tap(first, () => handover?.afterWebpackWrites());
  compiler.hooks.afterEmit.tapPromise(last, async () => {
    await handover?.finish();
    handover = undefined;
  });
}

class Handover {
  readonly #lastFiles: ReadonlySet<string>;
  readonly #postponed: string[];
  /** Assets that would overwrite a file of the last release, and so wait for the verdict. */
  readonly #held = new Map<string, sources.Source>();
  /** The last release's pages, in case a plugin fails the build after webpack has written. */
  readonly #backups = new Map<string, Buffer>();

  constructor(
    readonly compilation: Compilation,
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
    this.#postponed = postponeCleaning(compilation, folder.path, isSpared);
  }

  async beforeWebpackWrites(): Promise<void> {
    const { compilation, folder, last, inPlace } = this;
    // A developer wants to see the broken build, and fast.
    if (compilation.options.mode === 'development') return;
    const mustWait = inPlace || this.#hasFailed();

    await mapInParallel(readAssets(compilation), async ({ name: asset, source }) => {
      const name = fileNameOf(asset);
      const isHashed = this.release?.manifest.assets[name]?.immutable;
      if (isHashed) {
        // webpack trusts a hashed file that exists, even one that an interrupted build cut short.
        if (await folder.read(name)) await folder.write(name, source.buffer());
      } else if (mustWait && this.#lastFiles.has(name)) {
        this.#held.set(asset, source);
      } else if (last?.assets[name.replace(/\.(br|gz)$/, '')]?.as === 'document') {
        const page = await folder.read(name);
        if (page && !compilation.compiler.watchMode) this.#backups.set(name, page);
      }
    });
    const written = Object.entries(compilation.assets).filter(([name]) => !this.#held.has(name));
    if (this.#held.size > 0) compilation.assets = Object.fromEntries(written);
  }

  afterWebpackWrites(): void {
    Object.assign(this.compilation.assets, Object.fromEntries(this.#held));
  }

  async finish(): Promise<void> {
    const { folder, release } = this;
    if (!release || this.#hasFailed()) {
      await mapInParallel([...this.#backups], ([name, page]) => folder.write(name, page));
      return;
    }

    await mapInParallel([...release.carried], ([name, content]) => this.#write(name, content));
    await mapInParallel([...this.#held], ([name, source]) => this.#write(name, source.buffer()));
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
    const stale = [...toClean, ...(last ? leftovers(last, manifest, this.inPlace) : [])].filter(
      (name) => !current.has(name) && !share.isSiblingsFile(name),
    );
    await mapInParallel(stale, (name) => folder.remove(name));
  }

  /** Announces the file as webpack would: that is how a dev server's `writeToDisk` sees it. */
  async #write(asset: string, content: Buffer): Promise<void> {
    const { compilation, folder } = this;
    const { hooks, webpack } = compilation.compiler;
    const name = this.#held.has(asset) ? fileNameOf(asset) : asset;
    if (!(await folder.write(name, content))) return;
    compilation.emittedAssets.add(asset);
    await hooks.assetEmitted.promise(asset, {
      content,
      source: new webpack.sources.RawSource(content),
      compilation,
      outputPath: folder.path,
      targetPath: folder.pathOf(name),
    });
  }

  #hasFailed(): boolean {
    return this.compilation.getStats().hasErrors();
  }
}
