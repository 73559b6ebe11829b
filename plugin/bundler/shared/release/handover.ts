import type { Asset, Compilation, Compiler } from 'webpack';
import type { Handover, Writer } from '../../../release/handover';
import { readAsset, readAssets } from '../assets';
import { PLUGIN_NAME } from '../diagnostics';
import { postponeCleaning } from './clean';

/** Lets a handover act before and after every other plugin's part in the writing. */
export function handOver(
  compiler: Compiler,
  start: (compilation: Compilation) => Promise<Handover>,
): void {
  const first = { name: PLUGIN_NAME, stage: -Infinity };
  const last = { name: PLUGIN_NAME, stage: Infinity };
  let handover: Handover | undefined;
  let held: Asset[] = [];

  compiler.hooks.emit.tapPromise(first, async (compilation) => {
    handover = await start(compilation);
  });
  compiler.hooks.emit.tapPromise(last, async (compilation) => {
    const names = new Set(await handover?.beforeWriting());
    held = [...names].map((name) => readAsset(compilation, name)!);
    const written = Object.entries(compilation.assets).filter(([name]) => !names.has(name));
    if (held.length > 0) compilation.assets = Object.fromEntries(written);
  });
  compiler.hooks.afterEmit.tap(first, (compilation) => {
    for (const { name, source } of held.splice(0)) compilation.assets[name] = source;
  });
  compiler.hooks.afterEmit.tapPromise(last, async () => {
    await handover?.finish();
    handover = undefined;
  });
}

export function writerOf(compilation: Compilation, outputPath: string): Writer {
  const { hooks, webpack, watchMode } = compilation.compiler;
  return {
    development: compilation.options.mode === 'development',
    watching: watchMode,
    hasFailed: () => compilation.getStats().hasErrors(),
    assets: () =>
      readAssets(compilation).map(({ name, source }) => ({ name, content: () => source.buffer() })),
    postponeCleaning: (isSpared) => postponeCleaning(compilation, outputPath, isSpared),

    // As webpack would announce it: that is how a dev server's `writeToDisk` sees the file.
    async onWritten(asset, targetPath, content) {
      compilation.emittedAssets.add(asset);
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
