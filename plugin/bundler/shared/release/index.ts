import type { Compilation, Compiler } from 'webpack';
import type { Description } from '../../../describe/types';
import type { ReleaseStage } from '../../../release';
import type { OutputFolder } from '../../../release/output-folder';
import type { FolderShare } from '../../../release/shared-folder';
import type { EncodedCopy, Release } from '../../../release/types';
import { buildOf } from '../build';
import { PLUGIN_NAME, type PerBuild } from '../diagnostics';
import { isProduction } from '../user-config';
import { withPromises } from './file-system';
import { handOver, writerOf, type Emitter } from './handover';

export const ONCE_BYTES_ARE_FINAL = { name: PLUGIN_NAME, stage: Infinity };

interface Prepared {
  description: Description;
  release: Release;
}

export interface Releases {
  share: FolderShare;
  folder: PerBuild<OutputFolder>;
  /** Nothing, for a build with errors. */
  prepared: PerBuild<Prepared | undefined>;
}

export function releaseBuilds(
  compiler: Compiler,
  stage: ReleaseStage,
  describe: PerBuild<Description>,
  emitter: Emitter,
): Releases {
  const publisher = stage({
    context: compiler.context,
    outputPath: () => compiler.outputPath,
    production: isProduction(compiler.options),
    isWatching: () => compiler.watchMode,
    cleans: () => Boolean(compiler.options.output.clean),
  });
  const prepared = new WeakMap<Compilation, Prepared>();
  const folderOf: PerBuild<OutputFolder> = (compilation) =>
    publisher.openFolder(
      compilation.getPath(compiler.outputPath, {}),
      withPromises(compiler.outputFileSystem!),
    );

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    compilation.hooks.processAssets.tapPromise(ONCE_BYTES_ARE_FINAL, async () => {
      const build = buildOf(compilation);
      const deployed = await publisher.readPrevious(build.log);
      if (compilation.getStats().hasErrors()) return;
      const description = describe(compilation);
      const release = await publisher.prepare(build, description, deployed, folderOf(compilation));
      for (const copy of release.copies) emitCopy(compilation, copy);
      prepared.set(compilation, { description, release });
    });
  });

  handOver(compiler, emitter, (compilation) => {
    const folder = folderOf(compilation);
    const release = prepared.get(compilation)?.release;
    return publisher.startHandover(writerOf(compilation, emitter, folder.path), folder, release);
  });
  // Watch mode keeps the last compilation, and with it this release's buffers.
  compiler.hooks.done.tap(PLUGIN_NAME, ({ compilation }) => void prepared.delete(compilation));

  return { share: publisher.share, folder: folderOf, prepared: (it) => prepared.get(it) };
}

/** webpack's stats then fold the copy into the line of its original. */
function emitCopy(compilation: Compilation, { original, name, content }: EncodedCopy): void {
  const { RawSource } = compilation.compiler.webpack.sources;
  // The flags keep minifiers and other compressors, which watch for late assets, away from it.
  compilation.emitAsset(name, new RawSource(content), { minimized: true, compressed: true });
  compilation.updateAsset(
    original.assetName,
    (source) => source,
    (info = {}) => {
      const compressed = [info.related?.compressed ?? [], name].flat();
      return { ...info, related: { ...info.related, compressed } };
    },
  );
}
