import { posix } from 'node:path';
import type { Chunk, Compilation, Compiler, Entrypoint } from 'webpack';
import { PLUGIN_NAME, type PerBuild } from '../shared/diagnostics';
import { HASHED_NAME, hashFileNames, namesByContent, templateOf } from '../shared/file-names';
import type { UserConfig } from '../shared/user-config';

/** An entry that may be loaded by a URL written by hand keeps the name that webpack gives it. */
export function nameFiles(
  compiler: Compiler,
  user: UserConfig,
  withWrittenTags: PerBuild<Entrypoint[]>,
): void {
  const plain = hashFileNames(compiler, user);
  if (!plain) return;

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const keepPlainNames = (): void => {
      const free = new Set(withWrittenTags(compilation).flatMap(({ chunks }) => chunks));
      for (const chunk of compilation.chunks) {
        if (!chunk.canBeInitial() || free.has(chunk)) continue;
        chunk.filenameTemplate ??= plain.script;
        chunk.cssFilenameTemplate ??= plain.style;
      }
    };
    // The split asks what an entry's file is called, and cache groups then add chunks.
    compilation.hooks.afterChunks.tap({ name: PLUGIN_NAME, stage: 1 }, keepPlainNames);
    compilation.hooks.afterOptimizeChunks.tap(PLUGIN_NAME, keepPlainNames);
  });
}

/** For a file cut from `entry`, where `output.filename` is not fit to name it. */
export function templateForPart(compilation: Compilation, entry: Chunk): string | undefined {
  if (namesByContent(compilation.outputOptions.filename)) return undefined;
  const template = templateOf(compilation, entry).replace(/[?#].*/, '');
  const folder = posix.dirname(template).replace(/[^/]*\[.*/, '');
  return posix.join(folder, HASHED_NAME + posix.extname(template));
}
