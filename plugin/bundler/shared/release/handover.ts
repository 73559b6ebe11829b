import type { Asset, Compilation, Compiler } from 'webpack';
import type { Handover, Writer } from '../../../release/handover';
import { readAsset, readAssets } from '../assets';
import { PLUGIN_NAME } from '../diagnostics';

/** How a bundler writes its files. */
export interface Emitter {
  /** Runs `task` once a build's files are final, and before the output folder is cleaned. */
  beforeCleaning: (task: (compilation: Compilation) => Promise<void>) => void;
  /**
   * `output.clean` deletes before the bundler writes, so a build that then fails would leave neither
   * release whole. This spares some files, and fills the returned list with those that it was about
   * to delete, for the caller to delete once the new manifest is in place.
   */
  postponeCleaning: (
    compilation: Compilation,
    folder: string,
    isSpared: (name: string) => boolean,
  ) => string[];
  /** Takes these out of `compilation.assets`. */
  withhold: (compilation: Compilation, names: ReadonlySet<string>) => void;
}

/** Lets a handover act before and after every other plugin's part in the writing. */
export function handOver(
  compiler: Compiler,
  emitter: Emitter,
  start: (compilation: Compilation) => Promise<Handover>,
): void {
  const first = { name: PLUGIN_NAME, stage: -Infinity };
  const last = { name: PLUGIN_NAME, stage: Infinity };
  let handover: Handover | undefined;
  let held: Pick<Asset, 'name' | 'source'>[] = [];

  emitter.beforeCleaning(async (compilation) => {
    handover = await start(compilation);
  });
  compiler.hooks.emit.tapPromise(last, async (compilation) => {
    const names = new Set(await handover?.beforeWriting());
    held = [...names].map((name) => ({ name, source: readAsset(compilation, name)!.source }));
    if (held.length > 0) emitter.withhold(compilation, names);
  });
  compiler.hooks.afterEmit.tap(first, (compilation) => {
    for (const { name, source } of held.splice(0)) compilation.assets[name] = source;
  });
  compiler.hooks.afterEmit.tapPromise(last, async () => {
    await handover?.finish();
    handover = undefined;
  });
}

export function writerOf(compilation: Compilation, emitter: Emitter, outputPath: string): Writer {
  const { hooks, webpack, watchMode } = compilation.compiler;
  return {
    development: compilation.options.mode === 'development',
    watching: watchMode,
    hasFailed: () => compilation.getStats().hasErrors(),
    assets: () =>
      readAssets(compilation).map((it) => ({ name: it.name, content: () => it.source.buffer() })),
    postponeCleaning: (isSpared) => emitter.postponeCleaning(compilation, outputPath, isSpared),

    // As webpack would announce it: that is how a dev server's `writeToDisk` sees the file.
    async onWritten(asset, targetPath, content) {
      compilation.emittedAssets?.add(asset);
      const source = new webpack.sources.RawSource(content);
      await hooks.assetEmitted.promise(asset, {
        content,
        source,
        compilation,
        outputPath,
        targetPath,
      });
    },
  };
}
